/** Base 64 and its variant for URLs (RFC 4648). Both take and give bytes, not text. */
import { defun } from '../../eval/define.ts';
import { isRawByte } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { sharedIfEmpty } from '../../object/empty.ts';
import { error } from '../../object/signal.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { nil } from '../../object/value.ts';

const LETTERS_AND_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const BYTES_PER_LINE = 57;
const NEWLINE = 0x0a;
const PADDING = 0x3d;
const NO_DIGIT = -1;

function alphabet(isForUrl: boolean): string {
  return LETTERS_AND_DIGITS + (isForUrl ? '-_' : '+/');
}

export interface Base64Style {
  readonly isForUrl: boolean;
  readonly breaksLines: boolean;
  readonly pads: boolean;
}

function byteAt(data: LispString, index: number): number {
  if (index >= data.length) return 0;
  const char = data.charAt(index);
  return char < 0x80 || isRawByte(char) ? char & 0xff : error('Multibyte character in data for base64 encoding');
}

export function encodeBase64(data: LispString, { isForUrl, breaksLines, pads }: Base64Style): LispString {
  const digits = alphabet(isForUrl);
  const output = new Uint8Array(4 * Math.ceil(data.length / 3) + Math.floor(data.length / BYTES_PER_LINE));
  let end = 0;
  for (let at = 0; at < data.length; at += 3) {
    if (breaksLines && at > 0 && at % BYTES_PER_LINE === 0) output[end++] = NEWLINE;
    const group = (byteAt(data, at) << 16) | (byteAt(data, at + 1) << 8) | byteAt(data, at + 2);
    for (let place = 0; place < 4; place++) {
      if (place <= data.length - at) output[end++] = digits.charCodeAt((group >> (18 - 6 * place)) & 0x3f);
      else if (pads) output[end++] = PADDING;
    }
  }
  return sharedIfEmpty(stringFromElements(output, false, 0, end));
}

function isBlank(char: number): boolean {
  return char === 0x20 || char === 0x09 || char === NEWLINE || char === 0x0c || char === 0x0d;
}

function invalidData(): never {
  return error('Invalid base64 data');
}

/** Padding may end any group of four. It may be left out in the URL variant, or if faults are ignored. */
export function decodeBase64(text: LispString, isForUrl: boolean, ignoresFaults: boolean): LispString {
  const values = new Int8Array(0x80).fill(NO_DIGIT);
  const digits = alphabet(isForUrl);
  for (let value = 0; value < digits.length; value++) values[digits.charCodeAt(value)] = value;
  const output = new Uint8Array(text.length);
  let end = 0;
  let bits = 0;
  let place = 0;
  let isPadding = false;
  for (let at = 0; at < text.length; at++) {
    const char = text.at(at);
    const value = char < 0x80 ? values[char] : NO_DIGIT;
    if (value !== NO_DIGIT) {
      if (isPadding) invalidData();
      bits = (bits << 6) | value;
      if (place > 0) output[end++] = bits >> (6 - 2 * place);
    } else if (ignoresFaults || isBlank(char)) {
      continue;
    } else if (char !== PADDING || place < 2) {
      invalidData();
    }
    place = (place + 1) % 4;
    isPadding = char === PADDING && place !== 0;
  }
  if (place === 1 || isPadding || (place > 0 && !isForUrl && !ignoresFaults)) invalidData();
  return sharedIfEmpty(stringFromElements(output, false, 0, end));
}

defun('base64-encode-string', { min: 1, max: 2 }, (string, noLineBreak) =>
  encodeBase64(checkString(string), { isForUrl: false, breaksLines: noLineBreak === nil, pads: true }),
);

defun('base64url-encode-string', { min: 1, max: 2 }, (string, noPadding) =>
  encodeBase64(checkString(string), { isForUrl: true, breaksLines: false, pads: noPadding === nil }),
);

defun('base64-decode-string', { min: 1, max: 3 }, (string, isForUrl, ignoresFaults) =>
  decodeBase64(checkString(string), isForUrl !== nil, ignoresFaults !== nil),
);
