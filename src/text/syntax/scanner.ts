/** Reading the current buffer's characters with their syntax, straight from its storage. */
import { maybeQuit } from '../../eval/poll.ts';
import { type CharArray, RAW_BYTE_BASE } from '../../object/character.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';
import { isAmong, QUOTING_CLASSES } from './code.ts';
import { SyntaxCursor } from './cursor.ts';

/** How many characters count as one step towards the next poll, as a power of two. */
const STEP_BITS = 4;

/** Valid until the buffer's text changes or its gap moves. */
export class Scanner {
  readonly buffer: LispBuffer;
  readonly begin: number;
  readonly end: number;
  private readonly cursor: SyntaxCursor;
  /** Position `p` is at index `p - 1` up to `gap`, and at `p + shift` after it. */
  private readonly array: CharArray;
  private readonly gap: number;
  private readonly shift: number;
  private readonly wideBase: number;

  constructor() {
    const buffer = currentBuffer;
    const { text } = buffer;
    this.buffer = buffer;
    this.begin = buffer.begin;
    this.end = buffer.end;
    this.cursor = new SyntaxCursor(buffer, null);
    this.array = text.chars;
    this.gap = text.gapStart;
    this.shift = text.gapSize - 1;
    this.wideBase = buffer.multibyte ? 0 : RAW_BYTE_BASE;
  }

  charAt(position: number): number {
    const element = this.array[position <= this.gap ? position - 1 : position + this.shift];
    return element < 0x80 ? element : element + this.wideBase;
  }

  codeAt(position: number): number {
    const char = this.charAt(position);
    const { cursor } = this;
    const isAtHand = char < 0x80 && position >= cursor.start && position < cursor.end;
    return isAtHand ? cursor.codes[char] : cursor.codeAt(position, char);
  }

  /** The first position from `from` on whose character has one of `classes` or of `flags`, or else `stop`. */
  find(from: number, stop: number, classes: number, flags: number): number {
    const { array, gap, shift, cursor } = this;
    let position = from;
    while (position < stop) {
      if (position < cursor.start || position >= cursor.end) cursor.moveTo(position);
      const { codes } = cursor;
      for (const end = stop < cursor.end ? stop : cursor.end; position < end; position++) {
        const element = array[position <= gap ? position - 1 : position + shift];
        const code = element < 0x80 ? codes[element] : cursor.codeAt(position, element + this.wideBase);
        if ((((classes >> code) & 1) | (code & flags)) !== 0) return position;
      }
    }
    return position;
  }

  /** Like `find`, but backwards: the position after the character, or else `stop`. */
  findBackward(from: number, stop: number, classes: number, flags: number): number {
    const { array, gap, shift, cursor } = this;
    let position = from - 1;
    while (position >= stop) {
      if (position < cursor.start || position >= cursor.end) cursor.moveTo(position);
      const { codes } = cursor;
      for (const start = stop > cursor.start ? stop : cursor.start; position >= start; position--) {
        const element = array[position <= gap ? position - 1 : position + shift];
        const code = element < 0x80 ? codes[element] : cursor.codeAt(position, element + this.wideBase);
        if ((((classes >> code) & 1) | (code & flags)) !== 0) return position + 1;
      }
    }
    return position + 1;
  }

  /** Whether an odd number of escapes come just before `position`. */
  isQuoted(position: number): boolean {
    let start = position;
    while (start > this.begin && isAmong(this.codeAt(start - 1), QUOTING_CLASSES)) start--;
    return ((position - start) & 1) !== 0;
  }
}

/** Counts a finished scan towards the next poll. No Lisp may run in the middle of one, and each is linear. */
export function chargeScan(from: number, to: number): void {
  maybeQuit(Math.abs(to - from) >> STEP_BITS);
}
