/** Echoing the keys of an unfinished command: after a pause, or at once after a prompt or an earlier echo. */
import { echoed } from '../../display/redisplay/mini-window.ts';
import { minibufferUse } from '../../display/window/selection.ts';
import { checkString } from '../../object/check.ts';
import { LispFloat } from '../../object/number.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { echo } from '../../system/message/message.ts';
import { invoke, invokeIfDefined, valueOf } from '../invoke.ts';
import { keymapPrompt } from '../keymap/keymap.ts';
import { menuItemsOf } from '../menu/items.ts';
import { isHelpEvent } from './events.ts';
import { commandKeys } from './records.ts';

export const keyEcho = {
  /** Whether a key sequence is being read, and its prompt. */
  isReading: false,
  prompt: nil as Value,
  /** The keymap that the keys so far lead to, if any. */
  keymap: nil as Value,
  /** Whether the keys of this command have been echoed, so that the next ones are without a pause. */
  isImmediate: false,
};

/** A keymap that has a prompt shows that, with the characters that it has named items for. */
function keymapMenu(): LispString | null {
  const { keymap } = keyEcho;
  const title = keymap === nil || valueOf('menu-prompting') === nil ? nil : keymapPrompt(keymap);
  if (!(title instanceof LispString)) return null;
  const entries = menuItemsOf([keymap]).flatMap(({ event, label: { text } }) => {
    if (typeof event !== 'number') return [];
    const key = checkString(invoke('single-key-description', event)).text;
    return text.charAt(0).toLowerCase() === key.toLowerCase() ? text : `${key} = ${text}`;
  });
  return makeString(`${title.text}: ${entries.join(', ')}`);
}

function echoText(): LispString | null {
  const { prompt } = keyEcho;
  const prefix = keyEcho.isReading && prompt === nil ? invokeIfDefined('internal-echo-keystrokes-prefix') : nil;
  const events = commandKeys.events.slice(commandKeys.sequenceStart);
  const keys = checkString(invoke('key-description', new LispVector(events))).text;
  const typed = [prefix instanceof LispString ? prefix.text : '', keys].filter(Boolean).join(' ');
  if (typed === '') return prompt instanceof LispString ? prompt : null;

  if (events.length === 1 && prefix === nil && isHelpEvent(events[0])) {
    return checkString(
      invoke(
        'substitute-command-keys',
        makeString(`${typed} (Type \\\`?' for further options, \\\`C-q' for quick help)-`),
      ),
    );
  }
  const text = checkString(invoke('concat', prompt, makeString(`${prompt === nil ? '' : ' '}${typed}-`)));
  const offersHelp = valueOf('echo-keystrokes-help') !== nil;
  const helped = offersHelp ? invokeIfDefined('help--append-keystrokes-help', text) : nil;
  return helped instanceof LispString ? helped : text;
}

/** The milliseconds of waiting after which `echoKeys` is due. */
export function echoDelay(): number {
  if (!keyEcho.isReading) return Infinity;
  if (keyEcho.prompt !== nil || keymapMenu() !== null) return 0;
  const seconds = valueOf('echo-keystrokes');
  const delay = seconds instanceof LispFloat ? seconds.value : typeof seconds === 'number' ? seconds : 0;
  if (delay <= 0 || minibufferUse.depth > 0 || echoed.message !== null) return Infinity;
  return keyEcho.isImmediate ? 0 : 1000 * delay;
}

export function echoKeys(): void {
  const text = keymapMenu() ?? echoText();
  keyEcho.isImmediate = text !== null && keyEcho.prompt === nil;
  if (text !== null) echo(text);
}
