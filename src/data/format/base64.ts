/** Base 64 and its variant for URLs (RFC 4648). Both take and give bytes, not text. */
import { defun } from '../../eval/define.ts';
import { isRawByte } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { sharedIfEmpty } from '../../object/empty.ts';
import { passing } from '../../object/pool.ts';
import { error } from '../../object/signal.ts';
import { allBeyondAscii } from '../../object/stretches.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { stringToUtf8 } from '../../object/utf8.ts';
import { nil } from '../../object/value.ts';

const LETTERS_AND_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const BYTES_PER_LINE = 57;
const NEWLINE = 0x0a;
const PADDING = 0x3d;
const NO_DIGIT = -1;

interface Alphabet {
  readonly digits: Uint8Array;
  /** The value of each ASCII character as a digit. */
  readonly values: Int8Array;
}

const alphabets = new Map<boolean, Alphabet>();

function alphabet(isForUrl: boolean): Alphabet {
  let found = alphabets.get(isForUrl);
  if (found === undefined) {
    const digits = Uint8Array.from(LETTERS_AND_DIGITS + (isForUrl ? '-_' : '+/'), (digit) => digit.charCodeAt(0));
    const values = new Int8Array(0x80).fill(NO_DIGIT);
    digits.forEach((digit, value) => (values[digit] = value));
    alphabets.set(isForUrl, (found = { digits, values }));
  }
  return found;
}

export interface Base64Style {
  readonly isForUrl: boolean;
  readonly breaksLines: boolean;
  readonly pads: boolean;
}

function bytesOf(data: LispString): Uint8Array {
  if (data.multibyte && !data.isAscii() && !allBeyondAscii(data.elements(), isRawByte)) {
    error('Multibyte character in data for base64 encoding');
  }
  return stringToUtf8(data, 'external');
}

export function encodeBase64(data: LispString, { isForUrl, breaksLines, pads }: Base64Style): LispString {
  const { digits } = alphabet(isForUrl);
  const bytes = bytesOf(data);
  const { length } = bytes;
  const output = passing.bytes(4 * Math.ceil(length / 3) + Math.floor(length / BYTES_PER_LINE));
  let end = 0;
  for (let at = 0; at < length; at += 3) {
    if (breaksLines && at > 0 && at % BYTES_PER_LINE === 0) output[end++] = NEWLINE;
    const second = at + 1 < length ? bytes[at + 1] : 0;
    const group = (bytes[at] << 16) | (second << 8) | (at + 2 < length ? bytes[at + 2] : 0);
    output[end++] = digits[group >> 18];
    output[end++] = digits[(group >> 12) & 0x3f];
    output[end++] = digits[(group >> 6) & 0x3f];
    output[end++] = digits[group & 0x3f];
  }
  const missing = (3 - (length % 3)) % 3;
  if (pads) output.fill(PADDING, end - missing, end);
  else end -= missing;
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
  const { values } = alphabet(isForUrl);
  const output = passing.bytes(text.length);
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
    place = (place + 1) & 3;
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
