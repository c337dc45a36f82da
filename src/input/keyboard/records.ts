/** What is remembered of events: the keys of this command, the lossage and the dribble file. */
import { printToText } from '../../data/printer/printer.ts';
import { defun } from '../../eval/define.ts';
import type { OpenFile } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { META_BIT } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { signal } from '../../object/signal.ts';
import { stringFromElements } from '../../object/string.ts';
import { textToUtf8 } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { reporting } from '../../system/file/errors.ts';
import { expandAsFile, plainPath } from '../../system/file/expand.ts';

const SMALLEST_LOSSAGE = 100;
const META_X = 0xf8;

export const commandKeys = {
  /** The events of this command, with those of its prefix argument. */
  events: [] as Value[],
  /** Where in `events` the last key sequence starts. */
  sequenceStart: 0,
  /** The last key sequence before any translation. */
  raw: [] as Value[],
};

let lossage: Value[] = [];
let lossageLimit = 300;
let dribble: OpenFile | null = null;

export function clearCommandKeys(): void {
  commandKeys.events = [];
  commandKeys.sequenceStart = 0;
}

/** `events` as a string if each fits in a byte with meta as its high bit, and else as a vector. */
export function keyArray(events: readonly Value[]): Value {
  const bytes: number[] = [];
  for (const event of events) {
    if (typeof event !== 'number' || (event & ~META_BIT) >= 0x80 || event < 0) return new LispVector([...events]);
    bytes.push(event >= META_BIT ? event - META_BIT + 0x80 : event);
  }
  return stringFromElements(bytes, false);
}

function remember(item: Value): void {
  if (lossage.push(item) > lossageLimit) lossage.shift();
}

/** Notes an event that did not come from a keyboard macro. */
export function recordTypedEvent(event: Value): void {
  remember(event);
  const file = dribble;
  if (file === null) return;
  const name =
    typeof event === 'number'
      ? ` 0x${event.toString(16)}`
      : `<${printToText(event instanceof Cons ? event.car : event, false)}>`;
  const bytes = typeof event === 'number' && event < 0x100 ? Uint8Array.of(event) : textToUtf8(name);
  reporting('Writing dribble', [], () => {
    file.write(bytes, null);
  });
}

export function recordCommand(command: Value): void {
  remember(cons(nil, command));
}

defun('this-command-keys', { min: 0, max: 0 }, () => keyArray(commandKeys.events));
defun('this-command-keys-vector', { min: 0, max: 0 }, () => new LispVector([...commandKeys.events]));
defun('this-single-command-raw-keys', { min: 0, max: 0 }, () => new LispVector([...commandKeys.raw]));

defun('this-single-command-keys', { min: 0, max: 0 }, () => {
  return new LispVector(commandKeys.events.slice(commandKeys.sequenceStart));
});

defun('set--this-command-keys', { min: 1, max: 1 }, (keys) => {
  const chars = [...checkString(keys).elements()];
  clearCommandKeys();
  // `execute-extended-command` passes its M-x as the character with the high bit set.
  commandKeys.events = chars.map((char, at) =>
    at === 0 && (char & 0xff) === META_X ? META_BIT | (char & 0x7f) : char,
  );
  return nil;
});

defun('clear-this-command-keys', { min: 0, max: 1 }, (keepsRecord) => {
  clearCommandKeys();
  if (keepsRecord === nil) lossage = [];
  return nil;
});

defun('recent-keys', { min: 0, max: 1 }, (includesCommands) => {
  return new LispVector(
    lossage.filter((item) => includesCommands !== nil || !(item instanceof Cons && item.car === nil)),
  );
});

defun(
  'lossage-size',
  { min: 0, max: 1, interactive: '(list (read-number "Set maximum keystrokes to: " (lossage-size)))' },
  (size) => {
    if (size === nil) return lossageLimit;
    if (typeof size !== 'number' || size < 0) return signal('user-error', 'Value must be a positive integer');
    if (size < SMALLEST_LOSSAGE) signal('user-error', `Value must be >= ${SMALLEST_LOSSAGE}`);
    lossage = lossage.slice(-size);
    return (lossageLimit = size);
  },
);

defun('open-dribble-file', { min: 1, max: 1, interactive: 'FOpen dribble file: ' }, (file) => {
  dribble?.close();
  dribble = null;
  if (file === nil) return nil;
  const name = expandAsFile(file);
  dribble = reporting('Opening dribble', [name], () => host.files.open(plainPath(name), 'replace', 0o600));
  return nil;
});
