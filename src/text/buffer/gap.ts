/**
 * The gap buffer: a sequence of elements in one typed array, with a hole where the last edit was.
 *
 * Indices count from 0. Element `i` is `chars[i]` if `i < gapStart`, else `chars[i + gapSize]`.
 * Scanners may read the fields, but any edit can move the gap and replace the array. A 16-bit array
 * holds no surrogate's code, so whatever is not in a 32-bit array is a narrow string's content.
 */
import { BULK, reserveBulk, WORD } from '../../object/allocation.ts';
import { type CharArray, isNarrowChar, unitsToString, writeUnits } from '../../object/character.ts';
import { lasting, passing, SMALL_BYTES } from '../../object/pool.ts';
import { areNarrow, asciiEnd, copyElements, forEachBeyondAscii } from '../../object/stretches.ts';

const NO_CHARS = new Uint8Array(0);
const SMALLEST_CAPACITY = SMALL_BYTES;
const SMALLEST_GROWTH = 1024;
/** Below this many elements a loop beats a call of `copyWithin`. */
const SHORT_COPY = 24;
/** From this many units on, a `RegExp` looks through a string faster than a loop. */
const LONG_TEXT = 32;
/** An array of more elements than this is given back once it is mostly gap. */
const LARGE_CAPACITY = 1 << 20;
/** Up to this size the array doubles: outgrown arrays hold their memory until V8 gets round to them. */
const DOUBLING_LIMIT = 1 << 24;
const NON_ASCII = /[^\0-\x7f]/;
const NON_LATIN_1 = /[^\0-\xff]/;

/** The size in bytes of the narrowest array element for `element`. */
function sizeFor(element: number): number {
  if (element <= 0xff) return 1;
  return isNarrowChar(element) ? 2 : 4;
}

function allocate(size: number, capacity: number, pool = lasting): CharArray {
  if (capacity > WORD * BULK) reserveBulk(size * capacity, true);
  return pool.elements(size, capacity);
}

function withRoomBehind(elements: CharArray): CharArray {
  if (elements instanceof Uint8Array) return new Uint8Array(elements.buffer);
  return elements instanceof Uint16Array ? new Uint16Array(elements.buffer) : new Uint32Array(elements.buffer);
}

export class GapBuffer {
  chars: CharArray = NO_CHARS;
  gapStart = 0;
  gapSize = 0;
  length = 0;
  /** If true, every element is below 128. False promises nothing. */
  isAscii = true;
  /** No element below this index has changed since a cache last reset it. */
  unchanged = 0;

  /** The index in `chars` of the first element after the gap. */
  get gapEnd(): number {
    return this.gapStart + this.gapSize;
  }

  /** The element at `index`, which must be in range. */
  at(index: number): number {
    return this.chars[index < this.gapStart ? index : index + this.gapSize];
  }

  setAt(index: number, element: number): void {
    if (element > 0x7f) this.admit(sizeFor(element));
    this.chars[index < this.gapStart ? index : index + this.gapSize] = element;
    if (index < this.unchanged) this.unchanged = index;
  }

  moveGap(index: number): void {
    const { chars, gapStart, gapSize } = this;
    if (index < gapStart) {
      if (gapStart - index > SHORT_COPY) chars.copyWithin(index + gapSize, index, gapStart);
      else for (let at = gapStart - 1; at >= index; at--) chars[at + gapSize] = chars[at];
    } else if (index - gapStart > SHORT_COPY) {
      chars.copyWithin(gapStart, gapStart + gapSize, index + gapSize);
    } else {
      for (let at = gapStart; at < index; at++) chars[at] = chars[at + gapSize];
    }
    this.gapStart = index;
  }

  /** Moves the gap out of the range, and returns what to add to its indices to index `chars`. */
  makeContiguous(start: number, end: number): number {
    const { gapStart } = this;
    if (start < gapStart && gapStart < end) this.moveGap(gapStart - start < end - gapStart ? start : end);
    return start < this.gapStart ? 0 : this.gapSize;
  }

  /** The range as an array that shares the storage. It is valid until the gap next moves. */
  view(start: number, end: number): CharArray {
    const offset = this.makeContiguous(start, end);
    return this.chars.subarray(start + offset, end + offset);
  }

  /** Copies the range into `target` from `at` on, and leaves the gap where it is. */
  copyTo(start: number, end: number, target: CharArray, at: number): void {
    const { chars, gapSize } = this;
    const split = Math.min(Math.max(this.gapStart, start), end);
    copyElements(chars, start, split, target, at);
    copyElements(chars, split + gapSize, end + gapSize, target, at + split - start);
  }

  /** A copy of the range. */
  slice(start: number, end: number): CharArray {
    const result = allocate(this.chars.BYTES_PER_ELEMENT, end - start, passing);
    this.copyTo(start, end, result, 0);
    return result;
  }

  /** The range in the form that a Lisp string is made from. */
  stringElements(start: number, end: number): string | Uint32Array {
    const offset = this.makeContiguous(start, end);
    const { chars } = this;
    if (chars instanceof Uint32Array && !areNarrow(chars, start + offset, end + offset)) {
      return chars.slice(start + offset, end + offset);
    }
    return unitsToString(chars, start + offset, end + offset);
  }

  /** Inserts `count` times `element`. */
  insertRepeated(index: number, element: number, count: number): void {
    this.open(index, count, element > 0x7f ? sizeFor(element) : 0);
    if (count === 1) this.chars[index] = element;
    else this.chars.fill(element, index, index + count);
  }

  /** Inserts the units of a string that has no surrogates, and says whether they were all ASCII. */
  insertUnits(index: number, units: string): boolean {
    const count = units.length;
    let size = 0;
    if (count >= LONG_TEXT) {
      size = NON_ASCII.test(units) ? 1 + Number(NON_LATIN_1.test(units)) : 0;
    } else {
      let bits = 0;
      for (let at = 0; at < count; at++) bits |= units.charCodeAt(at);
      if (bits > 0x7f) size = bits > 0xff ? 2 : 1;
    }
    this.open(index, count, size);
    writeUnits(units, this.chars, index);
    return size === 0;
  }

  /** Inserts elements of `source`, which must not share this buffer's storage. */
  insertElements(index: number, source: CharArray, start = 0, end = source.length): void {
    let size = 0;
    forEachBeyondAscii(source, (element) => (size = Math.max(size, sizeFor(element))), start, end);
    this.open(index, end - start, size);
    copyElements(source, start, end, this.chars, index);
  }

  /**
   * Takes `elements` as the storage of an empty buffer, which saves a copy. In 16 bits, none may be a
   * surrogate. The room behind a large array becomes the gap, which saves another at the first edit.
   */
  adopt(elements: CharArray): void {
    const isLarge = elements.length > LARGE_CAPACITY && elements.byteOffset === 0;
    this.chars = isLarge ? withRoomBehind(elements) : elements;
    this.gapStart = this.length = elements.length;
    this.gapSize = this.chars.length - elements.length;
    this.unchanged = 0;
    this.isAscii = asciiEnd(elements) === elements.length;
  }

  delete(start: number, end: number): void {
    if (start > this.gapStart) this.moveGap(start);
    else if (end < this.gapStart) this.moveGap(end);
    this.gapStart = start;
    this.gapSize += end - start;
    this.length -= end - start;
    if (start < this.unchanged) this.unchanged = start;
    if (this.length === 0) this.isAscii = true;
    if (this.gapSize > LARGE_CAPACITY && this.gapSize > 8 * this.length) {
      this.reallocate(this.length === 0 ? 1 : this.chars.BYTES_PER_ELEMENT, start, 2 * this.length + SMALLEST_GROWTH);
    }
  }

  /** Drops the content and its storage. */
  clear(): void {
    this.chars = NO_CHARS;
    this.gapStart = this.gapSize = this.length = this.unchanged = 0;
    this.isAscii = true;
  }

  /** The first index of `element` in the range, or -1. */
  indexOf(element: number, start: number, end: number): number {
    const { chars, gapStart, gapSize } = this;
    let at = start;
    for (const stop = Math.min(end, gapStart); at < stop; at++) if (chars[at] === element) return at;
    at += gapSize;
    for (const stop = end + gapSize; at < stop; at++) if (chars[at] === element) return at - gapSize;
    return -1;
  }

  /** The last index of `element` in the range, or -1. */
  lastIndexOf(element: number, start: number, end: number): number {
    const { chars, gapStart, gapSize } = this;
    let at = end - 1 + gapSize;
    for (const stop = Math.max(start, gapStart) + gapSize; at >= stop; at--) {
      if (chars[at] === element) return at - gapSize;
    }
    for (at -= gapSize; at >= start; at--) if (chars[at] === element) return at;
    return -1;
  }

  /** Prepares for an element that is not ASCII and takes `size` bytes. */
  private admit(size: number): void {
    this.isAscii = false;
    if (size > this.chars.BYTES_PER_ELEMENT) this.reallocate(size, this.gapStart, this.length + this.gapSize);
  }

  /** Adds `count` undefined elements at `index`, just before the gap. `size` is 0 if they will be ASCII. */
  private open(index: number, count: number, size: number): void {
    if (count > this.gapSize) {
      const needed = this.length + count;
      const spare = Math.max(SMALLEST_GROWTH, needed < DOUBLING_LIMIT ? needed : needed >>> 2);
      const capacity = needed <= SMALLEST_CAPACITY ? SMALLEST_CAPACITY : needed + spare;
      this.reallocate(Math.max(size, this.chars.BYTES_PER_ELEMENT), index, capacity);
    } else if (index !== this.gapStart) {
      this.moveGap(index);
    }
    if (size > 0) this.admit(size);
    this.gapStart += count;
    this.gapSize -= count;
    this.length += count;
    if (index < this.unchanged) this.unchanged = index;
  }

  private reallocate(size: number, gapStart: number, capacity: number): void {
    const chars = allocate(size, capacity);
    const gapSize = capacity - this.length;
    this.copyTo(0, gapStart, chars, 0);
    this.copyTo(gapStart, this.length, chars, gapStart + gapSize);
    this.chars = chars;
    this.gapStart = gapStart;
    this.gapSize = gapSize;
  }
}
