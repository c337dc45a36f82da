/** Reading one event: from those that were unread, else from the running keyboard macro, else from the terminal. */
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import type { Variable } from '../../eval/defvar.ts';
import { inhibitQuit } from '../../eval/poll.ts';
import { host } from '../../host/host.ts';
import { CharTable } from '../../object/char-table.ts';
import { isCharacter, META_BIT } from '../../object/character.ts';
import { checkNumber } from '../../object/check.ts';
import { car, carSafe, cdr, Cons, cons } from '../../object/cons.ts';
import { getProperty, list, listToArray } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { definingKbdMacro, executingKbdMacro, executingKbdMacroIndex } from '../command/variables.ts';
import { parseModifiers } from '../event/modifiers.ts';
import { invoke } from '../invoke.ts';
import { findKeymap } from '../keymap/keymap.ts';
import { Lookup, lookupEvent } from '../keymap/lookup.ts';
import { recorder, storeMacroEvent } from './recorder.ts';
import { commandKeys, recordTypedEvent } from './records.ts';
import { terminal } from './terminal.ts';
import * as variables from './variables.ts';

const noRecord = intern('no-record');

const SPACE = 32;
const DELETE = 127;

/** How many events have been read, by which a caller can tell that the user was asked for something. */
export let eventCount = 0;
/** Whether the event that is being read was unread with `no-record`. */
let isOffRecord = false;

export function checkInteractionAllowed(): void {
  if (variables.inhibitInteraction.isSet) signal('inhibited-interaction');
}

export function hasUnreadEvents(): boolean {
  const { unreadCommandEvents, unreadPostInputMethodEvents, unreadInputMethodEvents } = variables;
  return [unreadCommandEvents, unreadPostInputMethodEvents, unreadInputMethodEvents].some(
    (queue) => queue.value instanceof Cons,
  );
}

/** Whether a keyboard macro is running and has no event left. Lisp ends one early by setting it to t. */
export function isAtEndOfMacro(): boolean {
  const macro = executingKbdMacro.value;
  const index = executingKbdMacroIndex.integerOr(0);
  if (macro instanceof LispString) return index >= macro.length;
  return macro instanceof LispVector ? index >= macro.items.length : macro !== nil;
}

function nextMacroEvent(): Value | undefined {
  const macro = executingKbdMacro.value;
  if (macro === nil || isAtEndOfMacro()) return undefined;
  const index = executingKbdMacroIndex.integerOr(0);
  const event = invoke('aref', macro, index);
  executingKbdMacroIndex.value = index + 1;
  variables.lastEventFrame.value = intern('macro');
  const isMeta = macro instanceof LispString && typeof event === 'number' && event >= 0x80 && event <= 0xff;
  return isMeta ? (event - 0x80) | META_BIT : event;
}

function take(queue: Variable): Value | undefined {
  const events = queue.value;
  if (!(events instanceof Cons)) return undefined;
  queue.value = events.cdr;
  return events.car;
}

export function unreadEvent(event: Value): void {
  variables.unreadCommandEvents.value = cons(event, variables.unreadCommandEvents.value);
}

function record(event: Value): void {
  if (variables.inhibitRecordChar.isSet || executingKbdMacro.isSet) return;
  variables.numNonmacroInputEvents.value = variables.numNonmacroInputEvents.integerOr(0) + 1;
  recordTypedEvent(event);
  storeMacroEvent(event);
}

/** Runs the command that `special-event-map` has for `event`, and says whether there was one. */
function handleSpecial(event: Value): boolean {
  const keymap = findKeymap(variables.specialEventMap.value, true);
  const command = keymap === null ? nil : lookupEvent(keymap, event, Lookup.autoload);
  if (command === nil) return false;
  variables.lastInputEvent.value = event;
  invoke('command-execute', command, nil, new LispVector([event]), t);
  return true;
}

function translated(event: Value): Value {
  const table = variables.keyboardTranslateTable.value;
  if (!isCharacter(event)) return event;
  if (table instanceof CharTable) return table.get(event) ?? event;
  if (table instanceof LispString) return event < table.length ? table.at(event) : event;
  return table instanceof LispVector ? (table.items[event] ?? event) : event;
}

/** The first event that the input method makes of `event`, if any. The others are left to be read next. */
function throughInputMethod(event: Value): Value | undefined {
  const method = variables.inputMethodFunction.value;
  const isPrinting = typeof event === 'number' && event >= SPACE && event < 0x100 && event !== DELETE;
  if (method === nil || method === intern('list') || !isPrinting) return event;
  const { events, sequenceStart } = commandKeys;
  commandKeys.events = [];
  const results = call1(method, event);
  Object.assign(commandKeys, { events, sequenceStart });
  if (!(results instanceof Cons)) return undefined;
  const queue = variables.unreadPostInputMethodEvents;
  queue.value = invoke('nconc', results.cdr, queue.value);
  return results.car;
}

/** An event of `unread-command-events`, without the wrapper that says how to record it. */
function unwrap(item: Value): Value {
  const isWrapped = item instanceof Cons && (item.car === t || item.car === noRecord);
  const event = isWrapped ? item.cdr : item;
  isOffRecord = carSafe(item) === noRecord;
  if (!isOffRecord) record(event);
  return event;
}

/** The next event that needs no waiting, or `undefined`. */
function pendingEvent(usesInputMethod: boolean): Value | undefined {
  for (;;) {
    const converted = take(variables.unreadPostInputMethodEvents);
    if (converted !== undefined) return converted;
    const item = take(variables.unreadCommandEvents) ?? take(variables.unreadInputMethodEvents);
    const event = item === undefined ? nextMacroEvent() : unwrap(item);
    if (event === undefined || !usesInputMethod) return event;
    const result = throughInputMethod(event);
    if (result !== undefined) return result;
  }
}

function awaitEvent(usesInputMethod: boolean, seconds: number): Value | undefined {
  const deadline = host.clock.monotonic() / 1000 + seconds;
  for (let remaining = seconds, isFirst = true; ; isFirst = false) {
    const event = pendingEvent(usesInputMethod);
    if (event !== undefined || (remaining <= 0 && !isFirst)) return event;
    const typed = terminal.nextEvent(Math.max(0, remaining));
    if (typed !== undefined && !handleSpecial(typed)) unreadEvent(translated(typed));
    remaining = deadline - host.clock.monotonic() / 1000;
  }
}

export function isHelpEvent(event: Value): boolean {
  return event === variables.helpChar.value || listToArray(variables.helpEventList.value).includes(event);
}

/** The next event, or `undefined` if none comes within `seconds`. */
export function readEvent(usesInputMethod: boolean, seconds = Infinity): Value | undefined {
  for (;;) {
    const event = awaitEvent(usesInputMethod, seconds);
    if (event === undefined) return undefined;
    if (!isOffRecord) commandKeys.events.push(event);
    isOffRecord = false;
    variables.lastInputEvent.value = event;
    eventCount++;
    if (!variables.helpForm.isSet || !isHelpEvent(event) || !usesInputMethod) return event;
    invoke('help-form-show');
  }
}

/** The character that a function key such as `return` stands for, or else `event`. */
function asCharacter(event: Value): Value {
  if (!(event instanceof LispSymbol)) return event;
  const { base, modifiers } = parseModifiers(event);
  const char = getProperty(base, intern('ascii-character'));
  return typeof char === 'number' ? char | modifiers : event;
}

/** Reads events until `accept` makes something of one. */
function readFiltered(
  prompt: Value,
  inheritsMethod: Value,
  limit: Value,
  accept: (event: Value) => Value | undefined,
): Value {
  checkInteractionAllowed();
  if (prompt !== nil) invoke('message', new LispString('%s', false), prompt);
  const seconds = limit instanceof LispFloat ? limit.value : Number(limit === nil ? Infinity : checkNumber(limit));
  const deadline = host.clock.monotonic() / 1000 + seconds;
  for (;;) {
    const event = readEvent(inheritsMethod !== nil, deadline - host.clock.monotonic() / 1000);
    if (terminal.isDevice && event === terminal.modes.quitChar && !inhibitQuit.isSet && !executingKbdMacro.isSet)
      signal('quit');
    const result = event === undefined ? nil : accept(event);
    if (result !== undefined) return result;
  }
}

function resolvedCharacter(event: Value): Value | undefined {
  const char = asCharacter(event);
  return typeof char === 'number' ? invoke('char-resolve-modifiers', char) : undefined;
}

defun('read-event', { min: 0, max: 3 }, (prompt, inheritsMethod, seconds) =>
  readFiltered(prompt, inheritsMethod, seconds, (event) => event),
);

defun('read-char-exclusive', { min: 0, max: 3 }, (prompt, inheritsMethod, seconds) =>
  readFiltered(prompt, inheritsMethod, seconds, resolvedCharacter),
);

defun('read-char', { min: 0, max: 3 }, (prompt, inheritsMethod, seconds) =>
  readFiltered(prompt, inheritsMethod, seconds, (event) => {
    const char = resolvedCharacter(event);
    if (char !== undefined) return char;
    variables.unreadCommandEvents.value = list(event);
    return error('Non-character input-event');
  }),
);

defun('input-pending-p', { min: 0, max: 1 }, (runsTimers) => {
  if (hasUnreadEvents()) return t;
  const typed = runsTimers === nil ? undefined : terminal.nextEvent(0);
  if (typed !== undefined && !handleSpecial(typed)) unreadEvent(translated(typed));
  return truth(hasUnreadEvents() || terminal.hasInput());
});

defun('discard-input', { min: 0, max: 0 }, () => {
  if (definingKbdMacro.isSet) {
    recorder.events.length = recorder.finished;
    invoke('end-kbd-macro');
  }
  variables.unreadCommandEvents.value = nil;
  terminal.discardInput();
  return nil;
});

defun('internal--track-mouse', { min: 1, max: 1 }, (body) =>
  withUnwinding(() => {
    specbind(variables.trackMouse.symbol, t);
    return invoke('funcall', body);
  }),
);

defun('internal-handle-focus-in', { min: 1, max: 1 }, (event) => {
  const frame = carSafe(event) === intern('focus-in') ? car(cdr(event)) : nil;
  if (invoke('framep', frame) === nil) error('invalid focus-in event');
  variables.lastEventFrame.value = frame;
  return nil;
});

defun('posn-at-point', { min: 0, max: 2 }, (position, window) => {
  const place = invoke('pos-visible-in-window-p', position, window, t);
  return place === nil ? nil : invoke('posn-at-x-y', car(place), car(cdr(place)), window);
});
