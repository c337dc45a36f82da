/** Conversions between unibyte and multibyte strings. A string that is made anew has no properties. */
import { defun } from '../../eval/define.ts';
import { byteToChar, isRawByte } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { bytesToString, stringToUtf8, utf8ToString } from '../../object/utf8.ts';

function asciiCopy(string: LispString, multibyte: boolean): LispString | null {
  return string.isAscii() ? new LispString(string.narrow() ?? '', multibyte) : null;
}

/** Each high byte becomes a raw-byte character. */
export function toMultibyte(string: LispString): LispString {
  if (string.multibyte) return string;
  const ascii = asciiCopy(string, true);
  if (ascii !== null) return ascii;
  const chars = new Uint32Array(string.length);
  for (let at = 0; at < chars.length; at++) chars[at] = byteToChar(string.at(at));
  return new LispString(chars, true);
}

/** Each character becomes its low eight bits. */
export function truncateToBytes(string: LispString): LispString {
  if (!string.multibyte) return string;
  return asciiCopy(string, false) ?? bytesToString(new Uint8Array(string.elements()));
}

defun('string-to-multibyte', { min: 1, max: 1 }, (string) => toMultibyte(checkString(string)));

defun('string-make-multibyte', { min: 1, max: 1 }, (value) => {
  const string = checkString(value);
  return string.isAscii() ? string : toMultibyte(string);
});

defun('string-make-unibyte', { min: 1, max: 1 }, (string) => truncateToBytes(checkString(string)));

defun('string-to-unibyte', { min: 1, max: 1 }, (value) => {
  const string = checkString(value);
  if (string.multibyte && !string.isAscii()) {
    const index = string.elements().findIndex((char) => char >= 0x80 && !isRawByte(char));
    if (index >= 0) error(`Cannot convert character at index ${index} to unibyte`);
  }
  return truncateToBytes(string);
});

defun('string-as-unibyte', { min: 1, max: 1 }, (value) => {
  const string = checkString(value);
  if (!string.multibyte) return string;
  return asciiCopy(string, false) ?? bytesToString(stringToUtf8(string, 'external'));
});

defun('string-as-multibyte', { min: 1, max: 1 }, (value) => {
  const string = checkString(value);
  if (string.multibyte) return string;
  return asciiCopy(string, true) ?? utf8ToString(stringToUtf8(string, 'external'), 'lenient');
});
