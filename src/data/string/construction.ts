/** Strings from characters and bytes, and back. */
import { defun } from '../../eval/define.ts';
import { charByteLength, isNarrowChar, MAX_CHAR, MAX_UNICODE_CHAR } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkInteger, checkString, checkWholeNumber } from '../../object/check.ts';
import { sharedIfEmpty } from '../../object/empty.ts';
import { error, outOfRange } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { checkStringLength, wideElements } from './concat.ts';

export function repeatElement(element: number, count: number, multibyte: boolean): LispString {
  checkStringLength(count);
  if (!isNarrowChar(element)) return new LispString(wideElements(count).fill(element), multibyte);
  return new LispString(String.fromCharCode(element).repeat(count), multibyte);
}

/** A string of one character, which is multibyte unless that is ASCII. */
export function charToString(char: number): LispString {
  return new LispString(isNarrowChar(char) ? String.fromCharCode(char) : Uint32Array.of(char), char >= 0x80);
}

/** `string-bytes`. */
export function stringByteLength(string: LispString): number {
  if (!string.multibyte || string.isAscii()) return string.length;
  let bytes = 0;
  for (let at = 0; at < string.length; at++) bytes += charByteLength(string.at(at));
  return bytes;
}

defun('string-bytes', { min: 1, max: 1 }, (string) => stringByteLength(checkString(string)));

defun('make-string', { min: 2, max: 3 }, (length, initial, multibyte) => {
  const count = checkWholeNumber(length);
  const char = checkCharacter(initial);
  return sharedIfEmpty(repeatElement(char, count, char >= 0x80 || multibyte !== nil));
});

defun('string', { min: 0, max: 'many' }, (values) => {
  if (values.length === 1) return charToString(checkCharacter(values[0]));
  const chars = values.map((value) => checkCharacter(value));
  const multibyte = chars.some((char) => char >= 0x80);
  return sharedIfEmpty(stringFromElements(chars, multibyte));
});

defun('unibyte-string', { min: 0, max: 'many' }, (values) => {
  const bytes = values.map((value) => {
    const byte = checkInteger(value);
    return byte >= 0 && byte <= 0xff ? Number(byte) : outOfRange(value, 0, 0xff);
  });
  return sharedIfEmpty(stringFromElements(bytes, false));
});

defun('char-to-string', { min: 1, max: 1 }, (char) => charToString(checkCharacter(char)));

defun('byte-to-string', { min: 1, max: 1 }, (value) => {
  const byte = checkFixnum(value);
  return byte >= 0 && byte <= 0xff ? new LispString(String.fromCharCode(byte), false) : error('Invalid byte');
});

defun('string-to-char', { min: 1, max: 1 }, (value) => {
  const string = checkString(value);
  return string.length === 0 ? 0 : string.at(0);
});

defun('max-char', { min: 0, max: 1 }, (unicode) => (unicode === nil ? MAX_CHAR : MAX_UNICODE_CHAR));

defun('clear-string', { min: 1, max: 1 }, (value) => {
  const string = checkString(value);
  if (string.length === 0) return nil;
  string.assign(repeatElement(0, stringByteLength(string), false));
  string.intervals = null;
  return nil;
});
