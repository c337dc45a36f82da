/**
 * Running totals over a gap buffer, such as bytes or newlines. The total is remembered at the end of
 * every block that has been asked about, and an edit only costs the blocks from there on.
 */
import { type CharArray, charByteLength } from '../../object/character.ts';
import type { GapBuffer } from './gap.ts';

const BLOCK_BITS = 9;
const BLOCK_SIZE = 1 << BLOCK_BITS;

/** The total for a stretch of an array. */
type Measure = (chars: CharArray, start: number, end: number) => number;

export const countBytes: Measure = (chars, start, end) => {
  let bytes = end - start;
  for (let at = start; at < end; at++) if (chars[at] > 0x7f) bytes += charByteLength(chars[at]) - 1;
  return bytes;
};

export const countNewlines: Measure = (chars, start, end) => {
  let lines = 0;
  for (let at = start; at < end; at++) if (chars[at] === 10) lines++;
  return lines;
};

export class Tally {
  private readonly text: GapBuffer;
  private readonly measure: Measure;
  /** The total before each block, of which the first `known` are valid. */
  private readonly totals = [0];
  private known = 1;

  constructor(text: GapBuffer, measure: Measure) {
    this.text = text;
    this.measure = measure;
  }

  /** The index up to which the totals are known. */
  get reach(): number {
    return (this.known - 1) * BLOCK_SIZE;
  }

  /** Forgets what depends on the elements from `index` on. */
  invalidate(index: number): void {
    this.known = Math.min(this.known, (index >>> BLOCK_BITS) + 1);
  }

  /** The total of the elements in a range. */
  between(start: number, end: number): number {
    return end - start <= 2 * BLOCK_SIZE ? this.scan(start, end) : this.before(end) - this.before(start);
  }

  /** The total of the elements below `index`. */
  before(index: number): number {
    const block = index >>> BLOCK_BITS;
    while (this.known <= block) this.learnBlock();
    return this.totals[block] + this.scan(block * BLOCK_SIZE, index);
  }

  /** The last index before which the total is at most `total`. */
  lastIndexWithin(total: number): number {
    const { text, totals } = this;
    while (totals[this.known - 1] <= total && this.known * BLOCK_SIZE <= text.length) this.learnBlock();
    let low = 0;
    for (let high = this.known; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (totals[middle] <= total) low = middle;
      else high = middle;
    }
    let index = low * BLOCK_SIZE;
    let rest = total - totals[low];
    for (let step = BLOCK_SIZE >> 1; step > 0; step >>= 1) {
      if (index + step > text.length) continue;
      const part = this.scan(index, index + step);
      if (part > rest) continue;
      rest -= part;
      index += step;
    }
    return index;
  }

  private learnBlock(): void {
    const end = this.known * BLOCK_SIZE;
    this.totals[this.known] = this.totals[this.known - 1] + this.scan(end - BLOCK_SIZE, end);
    this.known++;
  }

  private scan(start: number, end: number): number {
    const { chars, gapStart, gapSize } = this.text;
    const split = Math.min(Math.max(gapStart, start), end);
    return this.measure(chars, start, split) + this.measure(chars, split + gapSize, end + gapSize);
  }
}
