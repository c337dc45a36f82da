/** Joining and cutting strings. */
import { defun } from '../../eval/define.ts';
import { BULK, reserveBulk } from '../../object/allocation.ts';
import { isRawByte } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkString } from '../../object/check.ts';
import { isList } from '../../object/cons.ts';
import { emptyString, sharedIfEmpty, vectorOf } from '../../object/empty.ts';
import { copyStringProperties } from '../../object/interval/string.ts';
import { lasting, passing } from '../../object/pool.ts';
import { error, outOfRange, wrongType } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { LONGEST_STRING, sequenceItems } from '../sequence/items.ts';

export function checkStringLength(length: number): void {
  if (length > LONGEST_STRING) error('Maximum string size exceeded');
}

/** The array for a string of `length` characters that do not fit a JavaScript string. */
export function wideElements(length: number): Uint32Array {
  if (length > BULK) reserveBulk(Uint32Array.BYTES_PER_ELEMENT * length, true);
  return lasting.codes(length);
}

/** A list or vector of characters as a string, which is unibyte if they are all ASCII or raw bytes. */
function charsToString(sequence: Value): LispString {
  if (!isList(sequence) && !(sequence instanceof LispVector)) wrongType('sequencep', sequence);
  const items = sequenceItems(sequence);
  const chars = passing.codes(items.length);
  let multibyte = false;
  for (let at = 0; at < items.length; at++) {
    const char = (chars[at] = checkCharacter(items[at]));
    if (char >= 0x80 && !isRawByte(char)) multibyte = true;
  }
  if (!multibyte) for (let at = 0; at < chars.length; at++) chars[at] &= 0xff;
  return stringFromElements(chars, multibyte);
}

function joinWide(parts: readonly LispString[], length: number): LispString {
  const chars = wideElements(length);
  let offset = 0;
  for (const part of parts) {
    if (part.multibyte) chars.set(part.elements(), offset);
    else for (let at = 0; at < part.length; at++) chars[offset + at] = part.charAt(at);
    offset += part.length;
  }
  return new LispString(chars, true);
}

function joinElements(parts: readonly LispString[], length: number, multibyte: boolean): LispString {
  let text = '';
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    const units = part.narrow();
    if (units === null || (multibyte && !part.multibyte && !part.isAscii())) return joinWide(parts, length);
    text += units;
  }
  return new LispString(text, multibyte, length);
}

/** A new string of `parts`, with their text properties. */
export function joinStrings(parts: readonly LispString[]): LispString {
  let length = 0;
  let multibyte = false;
  let hasProperties = false;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    length += part.length;
    multibyte ||= part.multibyte;
    hasProperties ||= part.intervals !== null;
  }
  if (length === 0) return emptyString(multibyte);
  checkStringLength(length);
  const result = joinElements(parts, length, multibyte);
  if (hasProperties) {
    let offset = 0;
    for (const part of parts) {
      copyStringProperties(part, 0, part.length, result, offset);
      offset += part.length;
    }
  }
  return result;
}

function areStrings(values: readonly Value[]): values is readonly LispString[] {
  for (let at = 0; at < values.length; at++) if (!(values[at] instanceof LispString)) return false;
  return true;
}

export const concat = defun('concat', { min: 0, max: 'many' }, (values: readonly Value[]): LispString => {
  if (areStrings(values)) return joinStrings(values);
  const parts: LispString[] = [];
  for (const value of values) {
    if (value !== nil) parts.push(value instanceof LispString ? value : charsToString(value));
  }
  return joinStrings(parts);
});

function boundOf(bound: Value, length: number, otherwise: number): number {
  if (bound === nil) return otherwise;
  const index = checkFixnum(bound, 'integerp');
  return index < 0 ? index + length : index;
}

/** The indices for `from` and `to`, which count from the end if negative and stand for an end if nil. */
export function checkSubrange(array: Value, length: number, from: Value, to: Value): { start: number; end: number } {
  const start = boundOf(from, length, 0);
  const end = boundOf(to, length, length);
  if (start < 0 || start > end || end > length) outOfRange(array, from, to);
  return { start, end };
}

/** Part of a string with its text properties. The indices must be in range. */
export function sliceString(string: LispString, start: number, end: number): LispString {
  if (start === end) return emptyString(string.multibyte);
  const part = string.slice(start, end);
  if (string.intervals !== null) copyStringProperties(string, start, end, part, 0);
  return part;
}

export function substring(array: LispString, from?: Value, to?: Value): LispString;
export function substring(array: Value, from?: Value, to?: Value): Value;
export function substring(array: Value, from: Value = nil, to: Value = nil): Value {
  if (!(array instanceof LispString || array instanceof LispVector)) return wrongType('arrayp', array);
  const length = array instanceof LispString ? array.length : array.items.length;
  const { start, end } = checkSubrange(array, length, from, to);
  return array instanceof LispString ? sliceString(array, start, end) : vectorOf(array.items.slice(start, end));
}

defun('substring', { min: 1, max: 3 }, substring);

defun('substring-no-properties', { min: 1, max: 3 }, (value, from, to) => {
  const string = checkString(value);
  const { start, end } = checkSubrange(string, string.length, from, to);
  return sharedIfEmpty(string.slice(start, end));
});

/** `copy-sequence` of a string. */
export function copyString(string: LispString): LispString {
  if (string.length === 0) return emptyString(string.multibyte);
  const copy = string.slice(0, string.length);
  copy.intervals = string.intervals?.copy() ?? null;
  return copy;
}
