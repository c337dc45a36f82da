/**
 * Lisp strings. An element is a character in a multibyte string and a byte in a unibyte one.
 *
 * The elements are held as a JavaScript string with one unit each ("narrow": no surrogates), or in
 * a typed array, or both. The array exists once an element needs it or `setAt` has been called.
 */
import { allocated, BULK, reserveBulk, WORD } from './allocation.ts';
import {
  byteToChar,
  type CharArray,
  charToText,
  isNarrowChar,
  textToChars,
  unitAt,
  unitsToString,
  writeUnits,
} from './character.ts';
import type { IntervalTree } from './interval/tree.ts';
import { lasting, passing } from './pool.ts';
import { areNarrow } from './stretches.ts';

const NON_ASCII = /[^\0-\x7f]/;
const HIGH_BYTES = /[\x80-\xff]/g;
const SURROGATE = /[\ud800-\udfff]/;

/** The text of strings that have no narrow form, until that is next looked for. Regexps are looked up by it. */
const wideTexts = new WeakMap<LispString, string>();

export class LispString {
  /** The narrow form; `undefined` when it is not known, and `null` when there is none. */
  private units: string | null | undefined;
  private codes: Uint32Array | null;
  length: number;
  multibyte: boolean;
  /** Text properties, with positions counted from 0. */
  intervals: IntervalTree | null;

  /** A string as `elements` must be narrow. An array becomes the string's own. Giving `length` saves asking for it. */
  constructor(elements: string | Uint32Array, multibyte: boolean, length = elements.length) {
    const isNarrow = typeof elements === 'string';
    if (length > WORD * BULK) reserveBulk(length, !isNarrow);
    this.units = isNarrow ? elements : undefined;
    this.codes = isNarrow ? null : elements;
    this.length = length;
    this.multibyte = multibyte;
    this.intervals = null;
    allocated.strings++;
    allocated.stringChars += length;
  }

  /** The element at `index`, which must be in range. */
  at(index: number): number {
    const { codes, units } = this;
    return codes !== null ? codes[index] : unitAt(units ?? '', index);
  }

  /** Like `at`, but a unibyte string's high byte comes back as a raw-byte character. */
  charAt(index: number): number {
    return this.multibyte ? this.at(index) : byteToChar(this.at(index));
  }

  setAt(index: number, element: number): void {
    this.codes ??= this.writtenTo(lasting.codes(this.length));
    this.codes[index] = element;
    this.units = undefined;
  }

  /** Takes over the elements of `other`, and keeps this string's identity and properties. */
  assign(other: LispString): void {
    this.units = other.units ?? undefined;
    this.codes = other.codes?.slice() ?? null;
    this.length = other.length;
    this.multibyte = other.multibyte;
  }

  /** The elements, one unit each, or `null` if one does not fit. A unibyte string always fits. */
  narrow(): string | null {
    if (this.units !== undefined) return this.units;
    const codes = this.elements();
    this.units = areNarrow(codes) ? unitsToString(codes, 0, codes.length) : null;
    if (this.units === null) wideTexts.delete(this);
    return this.units;
  }

  /** The elements in an array, for reading only. It is made anew for a string that has none. */
  elements(): Uint32Array {
    return this.codes ?? this.writtenTo(passing.codes(this.length));
  }

  private writtenTo(codes: Uint32Array): Uint32Array {
    writeUnits(this.units ?? '', codes, 0);
    return codes;
  }

  /** The characters as lossless text (see `character.ts`). High bytes count as raw bytes. */
  get text(): string {
    const units = this.narrow();
    if (units === null) return this.wideText();
    if (this.multibyte || !NON_ASCII.test(units)) return units;
    return units.replace(HIGH_BYTES, (byte) => charToText(byteToChar(byte.charCodeAt(0))));
  }

  private wideText(): string {
    let text = wideTexts.get(this);
    if (text !== undefined) return text;
    text = '';
    for (const char of this.elements()) text += charToText(char);
    wideTexts.set(this, text);
    return text;
  }

  isAscii(): boolean {
    const units = this.narrow();
    return units !== null && !NON_ASCII.test(units);
  }

  /** A new string of the elements from `start` to `end`, without properties. */
  slice(start: number, end: number): LispString {
    const { units } = this;
    const elements = typeof units === 'string' ? units.slice(start, end) : this.elements().slice(start, end);
    return new LispString(elements, this.multibyte, end - start);
  }
}

/** A string of `text`, which is multibyte unless it is all ASCII. */
export function makeString(text: string): LispString {
  return NON_ASCII.test(text) ? makeMultibyteString(text) : new LispString(text, false);
}

export function makeMultibyteString(text: string): LispString {
  return new LispString(SURROGATE.test(text) ? textToChars(text) : text, true);
}

/** A string of a copy of the elements from `start` to `end`. */
export function stringFromElements(
  elements: CharArray | readonly number[],
  multibyte: boolean,
  start = 0,
  end = elements.length,
): LispString {
  let isNarrow = true;
  if (ArrayBuffer.isView(elements)) isNarrow = areNarrow(elements, start, end);
  else for (let at = start; at < end && isNarrow; at++) isNarrow = isNarrowChar(elements[at]);
  if (isNarrow) return new LispString(unitsToString(elements, start, end), multibyte);
  const codes = lasting.codes(end - start);
  for (let at = start; at < end; at++) codes[at - start] = elements[at];
  return new LispString(codes, multibyte);
}
