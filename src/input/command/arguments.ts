/** Getting the arguments that the code letters of an `interactive` string ask for. */
import { formatMessage } from '../../data/string/format.ts';
import { defun } from '../../eval/define.ts';
import { runHook } from '../../eval/hooks.ts';
import { quoted, requote } from '../../eval/quoting.ts';
import { charToText, isRawByte, textToChars } from '../../object/character.ts';
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { isFixnum } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { bufferReadOnly, defaultDirectory, markActive, transientMarkMode } from '../../text/buffer/variables.ts';
import { DOWN_BIT, parseModifiers } from '../event/modifiers.ts';
import { invoke, valueOf } from '../invoke.ts';
import { inhibitMouseEventCheck, markEvenIfInactive, mouseLeaveBufferHook } from './variables.ts';

export const prefixNumericValue = defun('prefix-numeric-value', { min: 1, max: 1 }, (raw): Value => {
  if (raw === intern('-')) return -1;
  const number = raw instanceof Cons ? raw.car : raw;
  return isFixnum(number) ? number : 1;
});

function markPosition(forRegion: boolean): number {
  const { mark } = currentBuffer;
  if (mark.buffer === null)
    error(forRegion ? 'The mark is not set now, so there is no region' : 'The mark is not set now');
  if (transientMarkMode.isSet && !markEvenIfInactive.isSet && !markActive.isSet) signal('mark-inactive');
  return mark.position;
}

function readFileName(prompt: Value, fallback: Value, mustMatch: Value, initial: Value, predicate: Value): Value {
  return invoke('read-file-name', prompt, nil, fallback, mustMatch, initial, predicate);
}

function readSymbolName(prompt: Value, predicate: string): Value {
  return invoke('completing-read', prompt, valueOf('obarray'), intern(predicate), t, nil, nil, nil, nil);
}

/** How to ask the user, for the letters that need nothing but a prompt. */
function ask(letter: string, prompt: Value): Value | undefined {
  switch (letter) {
    case 'b': {
      const isInMinibuffer = invoke('window-minibuffer-p') !== nil;
      return invoke(
        'read-buffer',
        prompt,
        isInMinibuffer ? invoke('other-buffer', currentBuffer) : currentBuffer,
        t,
        nil,
      );
    }
    case 'B':
      return invoke('read-buffer', prompt, invoke('other-buffer', currentBuffer), nil, nil);
    case 'D':
      return readFileName(prompt, defaultDirectory.value, intern('lambda'), nil, intern('file-directory-p'));
    case 'f':
      return readFileName(prompt, nil, intern('lambda'), nil, nil);
    case 'F':
      return readFileName(prompt, nil, nil, nil, nil);
    case 'G':
      return readFileName(prompt, nil, nil, makeString(''), nil);
    case 'M':
      return invoke('read-string', prompt, nil, nil, nil, t);
    case 's':
      return invoke('read-string', prompt, nil, nil, nil, nil);
    case 'n':
    case 'N':
      return invoke('read-number', prompt);
    case 'v':
      return invoke('read-variable', prompt, nil);
    case 'x':
      return invoke('read-minibuffer', prompt);
    case 'X':
      return invoke('eval-minibuffer', prompt);
    case 'z':
      return invoke('read-coding-system', prompt, nil);
    case 'Z':
      return invoke('read-non-nil-coding-system', prompt);
    default:
      return undefined;
  }
}

export class ArgumentReader {
  readonly values: Value[] = [];
  /** For each value, the form that `command-history` gets in its place, if any. */
  readonly forms: (Value | undefined)[] = [];
  /** Whether the user typed any of the arguments in the minibuffer. */
  wasTyped = false;
  /** How each value appears in later prompts. */
  private readonly labels: Value[] = [];
  private readonly command: Value;
  private readonly prefix: Value;
  private readonly events: Value[];
  private upEvent: Value = nil;

  constructor(command: Value, prefix: Value, keys: readonly Value[]) {
    this.command = command;
    this.prefix = prefix;
    this.events = keys.filter((event) =>
      inhibitMouseEventCheck.isSet ? event instanceof Cons : cdrSafe(event) instanceof Cons,
    );
  }

  read(specification: string): void {
    const flags = /^[*@^-]*/.exec(specification)?.[0] ?? '';
    for (const flag of flags) this.obey(flag);
    const lines = specification.slice(flags.length).split('\n');
    if (lines.at(-1) === '') lines.pop();
    for (const line of lines) {
      const [letter = '\n'] = line;
      this.readArgument(letter, () => formatMessage([makeString(line.slice(letter.length)), ...this.labels]));
    }
  }

  private obey(flag: string): void {
    if (flag === '*' && bufferReadOnly.isSet) invoke('barf-if-buffer-read-only');
    if (flag === '^') invoke('handle-shift-selection');
    const window = flag === '@' ? carSafe(carSafe(cdrSafe(this.events.at(0) ?? nil))) : nil;
    if (window === nil || invoke('windowp', window) === nil) return;
    if (invoke('window-minibuffer-p', window) !== nil && window !== invoke('active-minibuffer-window')) {
      error('Attempt to select inactive minibuffer window');
    }
    runHook(mouseLeaveBufferHook.symbol);
    invoke('select-window', window);
  }

  private add(value: Value, form?: string, label = value): void {
    this.values.push(value);
    this.forms.push(form === undefined ? undefined : list(intern(form)));
    this.labels.push(label);
  }

  private addTyped(value: Value, label = value): void {
    this.add(value, undefined, label);
    this.wasTyped = true;
  }

  private readArgument(letter: string, prompt: () => Value): void {
    const { prefix } = this;
    if (letter === 'i' || (letter === 'Z' && prefix === nil)) this.add(nil);
    else if (letter === 'P') this.add(prefix);
    else if (letter === 'p' || (letter === 'N' && prefix !== nil)) this.add(prefixNumericValue(prefix));
    else if (letter === 'd') this.add(currentBuffer.point, 'point');
    else if (letter === 'm') this.add(markPosition(false), 'mark');
    else if (letter === 'r') this.addRegion();
    else if (letter === 'e') this.addEvent();
    else if (letter === 'U') this.addUpEvent();
    else this.askFor(letter, prompt());
  }

  private askFor(letter: string, prompt: Value): void {
    if (letter === 'c') {
      const char = invoke('read-char', invoke('propertize', prompt, intern('face'), intern('minibuffer-prompt')));
      if (invoke('characterp', char) === nil) error('Non-character input-event');
      this.add(char, undefined, invoke('char-to-string', char));
    } else if (letter === 'k' || letter === 'K') {
      this.addKey(
        letter === 'k' ? invoke('read-key-sequence', prompt) : invoke('read-key-sequence-vector', prompt, nil, t),
      );
    } else if (letter === 'a' || letter === 'C' || letter === 'S') {
      const name = letter === 'S' ? ask('s', prompt) : readSymbolName(prompt, letter === 'a' ? 'fboundp' : 'commandp');
      this.addTyped(invoke('intern', name ?? nil), name);
    } else {
      const value = ask(letter, prompt);
      this.addTyped(value === undefined ? invalidLetter(letter) : value);
    }
  }

  private addRegion(): void {
    const mark = markPosition(true);
    this.add(Math.min(mark, currentBuffer.point), 'region-beginning');
    this.add(Math.max(mark, currentBuffer.point), 'region-end');
  }

  private addEvent(): void {
    const name = this.command instanceof LispSymbol ? this.command.name : 'command';
    this.add(this.events.shift() ?? error(`${name} must be bound to an event with parameters`));
  }

  /** A key that ends by pressing a button is followed by its release, which `U` may ask for. */
  private addKey(key: Value): void {
    this.add(key, undefined, invoke('key-description', key));
    const head = key instanceof LispVector ? carSafe(key.items.at(-1) ?? nil) : nil;
    const isPress = head instanceof LispSymbol && (parseModifiers(head).modifiers & DOWN_BIT) !== 0;
    this.upEvent = isPress ? invoke('read-event') : nil;
  }

  private addUpEvent(): void {
    this.add(this.upEvent === nil ? nil : new LispVector([this.upEvent]));
    this.upEvent = nil;
  }
}

function invalidLetter(letter: string): never {
  if (letter === '+') error(requote("`+' is not used in `interactive' for ordinary commands"));
  const [char] = textToChars(letter);
  const code = isRawByte(char) ? char & 0xff : char;
  const spellings = `#o${code.toString(8).padStart(3, '0')}, #x${code.toString(16).padStart(4, '0')}`;
  return error(`Invalid control letter ${quoted(charToText(code))} (${spellings}) in interactive calling string`);
}
