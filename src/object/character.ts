/**
 * Characters, and their lossless spelling as JavaScript text.
 *
 * "Text" is a JavaScript string that can hold any Emacs characters. Unicode is spelled as usual. A
 * raw byte is one lone surrogate, U+DC80 to U+DCFF. Any other character (a surrogate's code, or one
 * beyond Unicode) is three lone surrogates from U+DE00 up, a byte of its code in each.
 */
import { unitCodec, type UnitCodec } from '../host/units.ts';
import { lasting, passing } from './pool.ts';
import type { Value } from './value.ts';

export const MAX_CHAR = 0x3fffff;
export const MAX_UNICODE_CHAR = 0x10ffff;
/** Adding this to a byte from 128 to 255 gives the character that stands for that raw byte. */
export const RAW_BYTE_BASE = 0x3fff00;

export const ALT_BIT = 1 << 22;
export const SUPER_BIT = 1 << 23;
export const HYPER_BIT = 1 << 24;
export const SHIFT_BIT = 1 << 25;
export const CONTROL_BIT = 1 << 26;
export const META_BIT = 1 << 27;
export const MODIFIER_BITS = ALT_BIT | SUPER_BIT | HYPER_BIT | SHIFT_BIT | CONTROL_BIT | META_BIT;

export type CharArray = Uint8Array | Uint16Array | Uint32Array;

const RAW_BYTE_UNIT = 0xdc00;
const ESCAPE_UNIT = 0xde00;

// eslint-disable-next-line @typescript-eslint/unbound-method -- It is only used with `call`.
const { charCodeAt } = String.prototype;

/** V8 has a dozen kinds of string, and where it has met many, looking the method up costs more than its work. */
export function unitAt(text: string, index: number): number {
  return charCodeAt.call(text, index);
}

export function isCharacter(value: Value): value is number {
  return typeof value === 'number' && value >= 0 && value <= MAX_CHAR;
}

export function isRawByte(char: number): boolean {
  return char >= RAW_BYTE_BASE + 0x80;
}

/** The character that a byte of unibyte text becomes in multibyte text. */
export function byteToChar(byte: number): number {
  return byte < 0x80 ? byte : RAW_BYTE_BASE + byte;
}

/** Whether `char` is spelled as the one UTF-16 unit with its own code. */
export function isNarrowChar(char: number): boolean {
  return char < 0xd800 || (char > 0xdfff && char <= 0xffff);
}

/** How many bytes `char` takes in Emacs's internal encoding, which byte positions count. */
export function charByteLength(char: number): number {
  if (char < 0x80) return 1;
  if (char < 0x800 || isRawByte(char)) return 2;
  if (char < 0x10000) return 3;
  return char < 0x200000 ? 4 : 5;
}

export function charToText(char: number): string {
  if (isNarrowChar(char)) return String.fromCharCode(char);
  if (char > 0xffff && char <= MAX_UNICODE_CHAR) return String.fromCodePoint(char);
  if (isRawByte(char)) return String.fromCharCode(RAW_BYTE_UNIT + (char & 0xff));
  return String.fromCharCode(
    ESCAPE_UNIT + (char >> 16),
    ESCAPE_UNIT + ((char >> 8) & 0xff),
    ESCAPE_UNIT + (char & 0xff),
  );
}

function isEscapeUnit(unit: number): boolean {
  return unit >= ESCAPE_UNIT && unit <= ESCAPE_UNIT + 0xff;
}

export function textToChars(text: string): Uint32Array {
  const chars = passing.codes(text.length);
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    let char = unitAt(text, at);
    if (!isNarrowChar(char)) char = text.codePointAt(at) ?? 0;
    if (char > 0xffff) {
      at++;
    } else if (char >= RAW_BYTE_UNIT + 0x80 && char <= RAW_BYTE_UNIT + 0xff) {
      char = RAW_BYTE_BASE + (char & 0xff);
    } else if (char >= ESCAPE_UNIT && char <= ESCAPE_UNIT + (MAX_CHAR >> 16)) {
      const middle = text.charCodeAt(at + 1);
      const low = text.charCodeAt(at + 2);
      if (isEscapeUnit(middle) && isEscapeUnit(low)) {
        char = ((char & 0xff) << 16) | ((middle & 0xff) << 8) | (low & 0xff);
        at += 2;
      }
    }
    chars[count++] = char;
  }
  const exact = lasting.codes(count);
  for (let at = 0; at < count; at++) exact[at] = chars[at];
  return exact;
}

const SHORT_RUN = 12;
/** From so many elements on, the platform's conversion repays a call, and even a copy of the elements. */
const LONG_RUN = 100;
/** Arguments go on the stack, so long runs are converted in pieces. */
const LONGEST_CALL = 4096;

/** Latin-1 goes through bytes, since V8 keeps a string that is made of them in half the space. */
function decodeCodes(codec: UnitCodec, codes: Uint32Array, start: number, end: number): string {
  let bits = 0;
  for (let at = start; at < end; at++) bits |= codes[at];
  const units = bits > 0xff ? passing.units(end - start) : passing.bytes(end - start);
  units.set(end - start === codes.length ? codes : codes.subarray(start, end));
  return codec.decode(units, 0, end - start);
}

/** Joins the codes from `start` to `end`, all below 0x10000, into a string of those units. */
export function unitsToString(units: CharArray | readonly number[], start: number, end: number): string {
  if (unitCodec !== undefined) {
    if (end - start > 2 && units instanceof Uint8Array) return unitCodec.decode(units, start, end);
    if (end - start >= LONG_RUN && units instanceof Uint16Array) return unitCodec.decode(units, start, end);
    if (end - start > 2 * SHORT_RUN && units instanceof Uint32Array) return decodeCodes(unitCodec, units, start, end);
  }
  let result = '';
  if (end - start <= SHORT_RUN) {
    for (let at = start; at < end; at++) result += String.fromCharCode(units[at]);
    return result;
  }
  for (let at = start; at < end; at += LONGEST_CALL) {
    const stop = Math.min(end, at + LONGEST_CALL);
    const piece = ArrayBuffer.isView(units) ? units.subarray(at, stop) : units.slice(at, stop);
    result += Reflect.apply(String.fromCharCode, undefined, piece) as string;
  }
  return result;
}

/** Writes the units of `text` from `start` on, each cut to the size of the elements. */
export function writeUnits(text: string, elements: CharArray, start: number): void {
  const { length } = text;
  if (unitCodec === undefined || length < (elements instanceof Uint8Array ? SHORT_RUN : LONG_RUN)) {
    for (let at = 0; at < length; at++) elements[start + at] = unitAt(text, at);
  } else if (elements instanceof Uint32Array) {
    const units = passing.units(length);
    unitCodec.encode(text, units, 0);
    elements.set(units, start);
  } else {
    unitCodec.encode(text, elements, start);
  }
}
