/**
 * Emacs's internal encoding: UTF-8, extended to five bytes for characters beyond Unicode, with a
 * raw byte spelled in two (0xC0 or 0xC1, then a continuation). Bytes that spell nothing are read as
 * raw bytes, so that any bytes survive decoding and encoding.
 */
import { type CharArray, RAW_BYTE_BASE, textToChars, unitsToString, writeUnits } from './character.ts';
import { passing } from './pool.ts';
import { asciiEnd, copyElements } from './stretches.ts';
import { LispString, stringFromElements } from './string.ts';

const FIRST_RAW_BYTE = RAW_BYTE_BASE + 0x80;

/**
 * `internal` is how Emacs holds multibyte text. `external` has each raw byte as itself, as in a file,
 * and no surrogates. `lenient` is `external` with surrogates.
 */
export type Spelling = 'internal' | 'external' | 'lenient';

/** How many bytes a sequence that starts with `lead` has, or 1 if none does. */
export function sequenceLength(lead: number): number {
  if (lead < 0xc0 || lead > 0xf8) return 1;
  if (lead < 0xe0) return 2;
  if (lead < 0xf0) return 3;
  return lead < 0xf8 ? 4 : 5;
}

const LEAST_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000, 0x200000];

/** The character of the `sequenceLength` bytes at `at`, whose first is not ASCII, or -1 if they spell none. */
export function sequenceAt(bytes: Uint8Array, at: number, end: number, spelling: Spelling): number {
  const lead = bytes[at];
  const length = sequenceLength(lead);
  if (length === 1 || at + length > end) return -1;
  let char = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const payload = bytes[at + index] ^ 0x80;
    if (payload > 0x3f) return -1;
    char = (char << 6) | payload;
  }
  if (lead < 0xc2) return spelling === 'internal' ? FIRST_RAW_BYTE + char : -1;
  if (char < LEAST_OF_LENGTH[length] || char >= FIRST_RAW_BYTE) return -1;
  return spelling === 'external' && char >= 0xd800 && char <= 0xdfff ? -1 : char;
}

/** The characters of the bytes from `start` to `end`. */
export function decodeUtf8(bytes: Uint8Array, spelling: Spelling, start = 0, end = bytes.length): Uint32Array {
  const chars = new Uint32Array(end - start);
  let count = 0;
  for (let at = start; at < end;) {
    const lead = bytes[at];
    const char = lead < 0x80 ? lead : sequenceAt(bytes, at, end, spelling);
    chars[count++] = char < 0 ? RAW_BYTE_BASE + lead : char;
    at += char < 0x80 ? 1 : sequenceLength(lead);
  }
  return chars.subarray(0, count);
}

/** A multibyte string of the bytes from `start` to `end`. */
export function utf8ToString(bytes: Uint8Array, spelling: Spelling, start = 0, end = bytes.length): LispString {
  if (asciiEnd(bytes, start, end) === end) return new LispString(unitsToString(bytes, start, end), true);
  return stringFromElements(decodeUtf8(bytes, spelling, start, end), true);
}

/** How many bytes the characters from `start` to `end` take. */
export function utf8Length(chars: CharArray, spelling: Spelling, start = 0, end = chars.length): number {
  const rawExtra = spelling === 'internal' ? 1 : 0;
  let length = end - start;
  for (let at = asciiEnd(chars, start, end); at < end; at = asciiEnd(chars, at + 1, end)) {
    const char = chars[at];
    if (char < 0x10000) length += char < 0x800 ? 1 : 2;
    else if (char < FIRST_RAW_BYTE) length += char < 0x200000 ? 3 : 4;
    else length += rawExtra;
  }
  return length;
}

/** Writes `char` at `start`, where there must be room for it, and returns the index after it. */
export function putUtf8(bytes: Uint8Array, start: number, char: number, spelling: Spelling): number {
  let at = start;
  if (char < 0x80 || (char >= FIRST_RAW_BYTE && spelling !== 'internal')) {
    bytes[at] = char;
    return at + 1;
  }
  if (char < 0x800) {
    bytes[at++] = 0xc0 | (char >> 6);
  } else if (char >= FIRST_RAW_BYTE) {
    bytes[at++] = 0xc0 | ((char >> 6) & 1);
  } else {
    if (char < 0x10000) {
      bytes[at++] = 0xe0 | (char >> 12);
    } else {
      if (char >= 0x200000) bytes[at++] = 0xf8;
      bytes[at++] = (char >= 0x200000 ? 0x80 : 0xf0) | (char >> 18);
      bytes[at++] = 0x80 | ((char >> 12) & 0x3f);
    }
    bytes[at++] = 0x80 | ((char >> 6) & 0x3f);
  }
  bytes[at] = 0x80 | (char & 0x3f);
  return at + 1;
}

/** Writes the characters from `start` to `end` at `index`, where there must be room, and returns the index after them. */
export function writeUtf8(
  chars: CharArray,
  spelling: Spelling,
  start: number,
  end: number,
  bytes: Uint8Array,
  index: number,
): number {
  let size = index;
  for (let at = start; at < end;) {
    const stop = asciiEnd(chars, at, end);
    size = copyElements(chars, at, stop, bytes, size);
    for (at = stop; at < end && chars[at] >= 0x80; at++) size = putUtf8(bytes, size, chars[at], spelling);
  }
  return size;
}

/** The bytes of the characters from `start` to `end`, in a new array. */
export function encodeUtf8(chars: CharArray, spelling: Spelling, start = 0, end = chars.length): Uint8Array {
  const bytes = passing.bytes(utf8Length(chars, spelling, start, end));
  writeUtf8(chars, spelling, start, end, bytes, 0);
  return bytes;
}

/** The bytes of `string`: a unibyte string's own, or the spelling of a multibyte string's characters. */
export function stringToUtf8(string: LispString, spelling: Spelling): Uint8Array {
  const units = string.multibyte && !string.isAscii() ? null : string.narrow();
  if (units === null) return encodeUtf8(string.elements(), spelling);
  const bytes = passing.bytes(units.length);
  writeUnits(units, bytes, 0);
  return bytes;
}

/** The bytes of a unibyte string, or those that stand for a multibyte one in Emacs's internal encoding. */
export function internalBytes(string: LispString): Uint8Array {
  return stringToUtf8(string, 'internal');
}

/** A unibyte string of `bytes`. */
export function bytesToString(bytes: Uint8Array): LispString {
  return new LispString(unitsToString(bytes, 0, bytes.length), false);
}

/** External bytes as lossless text (see `character.ts`). */
export function utf8ToText(bytes: Uint8Array): string {
  return utf8ToString(bytes, 'external').text;
}

/** Lossless text as external bytes. */
export function textToUtf8(text: string): Uint8Array {
  return encodeUtf8(textToChars(text), 'external');
}
