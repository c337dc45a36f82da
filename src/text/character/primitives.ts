/** Primitives on single characters, and on the width of text. */
import { defun } from '../../eval/define.ts';
import { byteToChar, CONTROL_BIT, isRawByte, MODIFIER_BITS, SHIFT_BIT } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkPosition, checkString, checkWholeNumber } from '../../object/check.ts';
import { error, outOfRange } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../buffer/current.ts';
import { currentDisplayTable, displayedWidth, stringWidth } from './width.ts';

/** Two indices into `string`, as `substring` takes them. */
export function checkSubstring(string: LispString, from: Value, to: Value): [start: number, end: number] {
  const resolve = (index: Value, fallback: number): number => {
    const number = index === nil ? fallback : checkFixnum(index, 'integerp');
    return number < 0 ? number + string.length : number;
  };
  const start = resolve(from, 0);
  const end = resolve(to, string.length);
  return start >= 0 && start <= end && end <= string.length ? [start, end] : outOfRange(string, from, to);
}

function isLetter(char: number): boolean {
  return (char | 0x20) >= 0x61 && (char | 0x20) <= 0x7a;
}

/** Folds the shift and control modifiers into an ASCII character, where it has such a form. */
export function resolveModifiers(event: number): number {
  let char = event & ~MODIFIER_BITS;
  let modifiers = event & MODIFIER_BITS;
  if (char < 0 || char > 0x7f) return event;
  if ((modifiers & SHIFT_BIT) !== 0 && (isLetter(char) || char <= 0x20)) {
    if (isLetter(char)) char &= ~0x20;
    modifiers &= ~SHIFT_BIT;
  }
  if ((modifiers & CONTROL_BIT) !== 0) {
    const hasControlForm = char === 0x20 || (char >= 0x3f && char <= 0x5f) || isLetter(char);
    if (hasControlForm) return (char === 0x3f ? 0x7f : char & 0x1f) | (modifiers & ~CONTROL_BIT);
  }
  return char | modifiers;
}

defun('char-resolve-modifiers', { min: 1, max: 1 }, (char) => resolveModifiers(checkFixnum(char)));

defun('char-width', { min: 1, max: 1 }, (char) => displayedWidth(checkCharacter(char), currentDisplayTable()));

defun('string-width', { min: 1, max: 3 }, (value, from, to) => {
  const string = checkString(value);
  return from === nil && to === nil ? stringWidth(string) : stringWidth(string, ...checkSubstring(string, from, to));
});

defun('unibyte-char-to-multibyte', { min: 1, max: 1 }, (value) => {
  const byte = checkCharacter(value);
  return byte <= 0xff ? byteToChar(byte) : error(`Not a unibyte character: ${byte}`);
});

defun('multibyte-char-to-unibyte', { min: 1, max: 1 }, (value) => {
  const char = checkCharacter(value);
  return char <= 0xff || isRawByte(char) ? char & 0xff : -1;
});

function charInString(string: LispString, index: Value): number {
  if (index === nil) return string.length === 0 ? 0 : string.charAt(0);
  const at = checkWholeNumber(index);
  return at < string.length ? string.charAt(at) : outOfRange(string, index);
}

function charInBuffer(position: Value): number {
  const { begin, end, point, limit } = currentBuffer;
  if (position === nil) return point < limit ? currentBuffer.multibyteCharAt(point) : 0;
  const at = checkPosition(position);
  return at >= begin && at < end ? currentBuffer.multibyteCharAt(at) : outOfRange(position, begin, end);
}

defun('get-byte', { min: 0, max: 2 }, (position, string) => {
  const char = string === nil ? charInBuffer(position) : charInString(checkString(string), position);
  return char < 0x80 || isRawByte(char) ? char & 0xff : error(`Not an ASCII nor an 8-bit character: ${char}`);
});
