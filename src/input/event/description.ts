/** The names of keys, as users read them. */
import { defun } from '../../eval/define.ts';
import { findValue } from '../../eval/variables.ts';
import { charToText, CONTROL_BIT, MAX_CHAR, META_BIT, MODIFIER_BITS } from '../../object/character.ts';
import { checkCharacter } from '../../object/check.ts';
import { Cons, isList } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString, makeMultibyteString, makeString } from '../../object/string.ts';
import { asSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { eventConvertList, isEventDescription, modifierPrefix } from './modifiers.ts';
import { isMetaChar, keyEvents } from './sequence.ts';

const TAB = 9;
const DELETE = 127;
const CHAR_NAMES: Readonly<Partial<Record<number, string>>> = { 9: 'TAB', 13: 'RET', 27: 'ESC', 32: 'SPC', 127: 'DEL' };
/** The modifiers that stay outside the angle brackets, if a name of two letters or more follows. */
const LEADING_MODIFIERS = /^(?:[ACHMSs]-(?=..))*/s;

const metaPrefixSymbol = intern('meta-prefix-char');

/** The event that stands for the meta modifier of the next character: usually ESC. */
export function metaPrefixChar(): Value {
  return findValue(metaPrefixSymbol) ?? nil;
}

function describeChar(event: number): string {
  const char = event & MAX_CHAR;
  const modifiers = event & MODIFIER_BITS;
  // Window managers take M-TAB, so that key goes by its other name.
  const name = char === TAB && (modifiers & META_BIT) !== 0 ? undefined : CHAR_NAMES[char];
  if (name !== undefined) return modifierPrefix(modifiers) + name;
  if (char >= 0x20) return modifierPrefix(modifiers) + charToText(char);
  return modifierPrefix(modifiers | CONTROL_BIT) + String.fromCharCode(char + 0x40).toLowerCase();
}

export const singleKeyDescription = defun('single-key-description', { min: 1, max: 2 }, (key, noAngles): LispString => {
  const event = isEventDescription(key) ? eventConvertList(key) : key;
  if (event instanceof Cons && typeof event.car === 'number' && typeof event.cdr === 'number') {
    return makeMultibyteString(`${describeChar(event.car)}..${describeChar(event.cdr)}`);
  }
  const head = event instanceof Cons ? event.car : event;
  if (typeof head === 'number') return makeMultibyteString(describeChar(head));
  if (head instanceof LispString) return head.slice(0, head.length);
  const { name } = asSymbol(head) ?? error('KEY must be an integer, cons, symbol, or string');
  if (noAngles !== nil) return makeString(name);
  const prefix = LEADING_MODIFIERS.exec(name)?.[0] ?? '';
  return makeString(`${prefix}<${name.slice(prefix.length)}>`);
});

/** Describes `events`, with ESC and the character after it as one meta character. */
export function describeEvents(events: readonly Value[]): LispString {
  const escape = metaPrefixChar();
  const parts: LispString[] = [];
  for (let at = 0; at < events.length; at++) {
    let event = events[at];
    const next = events[at + 1];
    if (event === escape && typeof next === 'number' && next !== escape && !isMetaChar(next)) {
      event = next | META_BIT;
      at++;
    }
    parts.push(singleKeyDescription(event, nil));
  }
  const text = parts.map((part) => part.text).join(' ');
  return parts.some((part) => part.multibyte) ? makeMultibyteString(text) : makeString(text);
}

function eventsOfSequence(keys: Value): readonly Value[] {
  if (isList(keys)) return listToArray(keys);
  return keys instanceof LispString || keys instanceof LispVector ? keyEvents(keys) : wrongType('sequencep', keys);
}

export const keyDescription = defun('key-description', { min: 1, max: 2 }, (keys, prefix) =>
  describeEvents([...eventsOfSequence(prefix), ...eventsOfSequence(keys)]),
);

defun('text-char-description', { min: 1, max: 1 }, (character) => {
  const char = checkCharacter(character);
  if (char > DELETE) return makeMultibyteString(charToText(char));
  const isControl = char < 0x20 || char === DELETE;
  return makeString(isControl ? `^${String.fromCharCode(char ^ 0x40)}` : String.fromCharCode(char));
});
