/** Finding the text that all matches begin with, by Horspool's method, which skips most characters. */
import { lasting } from '../object/pool.ts';
import type { Matcher } from './matcher.ts';
import type { CharNode } from './tree.ts';

const SHORTEST = 4;
const LONGEST = 0xff;

function makeShifts(chars: readonly CharNode[]): Uint8Array {
  const { length } = chars;
  const shifts = lasting.bytes(0x100).fill(length);
  for (let at = 0; at < length - 1; at++) {
    const { char, other } = chars[at];
    shifts[char & 0xff] = shifts[other & 0xff] = length - 1 - at;
  }
  return shifts;
}

export class Prefix {
  private readonly chars: readonly CharNode[];
  /** How far the window can move, by the low bits of its last character. */
  private shifts: Uint8Array | null = null;
  /** The same for moving backwards, by its first character. */
  private backShifts: Uint8Array | null = null;

  private constructor(chars: readonly CharNode[]) {
    this.chars = chars;
  }

  /** `null` if `chars`, which are no raw bytes, are too few to be worth it. Beyond ASCII, nothing else skips. */
  static of(chars: readonly CharNode[]): Prefix | null {
    const isWorthIt = chars.length >= SHORTEST || chars.some(({ char }) => char >= 0x80);
    return isWorthIt ? new Prefix(chars.slice(0, LONGEST)) : null;
  }

  /** The first position from `from` to `to` where the prefix is, or -1. */
  find(matcher: Matcher, from: number, to: number): number {
    const { chars } = this;
    const shifts = (this.shifts ??= makeShifts(chars));
    const reach = chars.length - 1;
    const { char: lastChar, other: lastOther } = chars[reach];
    const stop = Math.min(to + reach, matcher.limit - 1);
    for (let end = from + reach; end <= stop;) {
      const found = matcher.at(end);
      if ((found === lastChar || found === lastOther) && this.isAt(matcher, end - reach)) return end - reach;
      end += shifts[found & 0xff];
    }
    return -1;
  }

  /** The last position from `from` down to `to` where the prefix is, or -1. */
  findLast(matcher: Matcher, from: number, to: number): number {
    const { chars } = this;
    const shifts = (this.backShifts ??= makeShifts(chars.toReversed()));
    const { char: firstChar, other: firstOther } = chars[0];
    for (let start = Math.min(from, matcher.limit - chars.length); start >= to;) {
      const found = matcher.at(start);
      if ((found === firstChar || found === firstOther) && this.isAt(matcher, start)) return start;
      start -= shifts[found & 0xff];
    }
    return -1;
  }

  private isAt(matcher: Matcher, start: number): boolean {
    const { chars } = this;
    for (let at = chars.length - 1; at >= 0; at--) {
      const found = matcher.at(start + at);
      if (found !== chars[at].char && found !== chars[at].other) return false;
    }
    return true;
  }
}
