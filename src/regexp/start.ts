/**
 * Finding the positions where a match can start, which is where most searches spend their time.
 * These loops serve all patterns and both tiers, so they are optimized once.
 */
import { unitAt } from '../object/character.ts';
import { lasting } from '../object/pool.ts';
import type { Lookahead } from './lookahead.ts';
import { type Matcher, TextKind } from './matcher.ts';
import type { Prefix } from './prefix.ts';

/** Over a shorter stretch of text, tables are not worth making. */
const LONG_STRETCH = 32;

export class StartFinder {
  private readonly first: Lookahead;
  private readonly needsLineStart: boolean;
  /** If not 0, a match starts only between a character in these syntax classes and one outside them. */
  private readonly boundaryMask: number;
  private readonly prefix: Prefix | null;
  /** Whether `first` admits each ASCII character, and at 128 any other. */
  private table: Uint8Array | null = null;

  constructor(first: Lookahead, needsLineStart: boolean, boundaryMask: number, prefix: Prefix | null) {
    this.first = first;
    this.needsLineStart = needsLineStart;
    this.boundaryMask = boundaryMask;
    this.prefix = prefix;
  }

  private admits(matcher: Matcher, position: number): boolean {
    if (this.needsLineStart && position > matcher.begin && matcher.at(position - 1) !== 0x0a) return false;
    return position < matcher.limit ? this.first.admits(matcher.at(position)) : this.first.atLimit;
  }

  /** The last position from `from` down to `to` that is worth an attempt, or -1. */
  previous(matcher: Matcher, from: number, to: number): number {
    if (from - to <= LONG_STRETCH) {
      for (let position = from; position >= to; position--) if (this.admits(matcher, position)) return position;
      return -1;
    }
    if (this.prefix !== null) return this.prefix.findLast(matcher, from, to);
    if (this.admits(matcher, from)) return from;
    const table = this.needsLineStart ? null : (this.table ?? this.makeTable());
    for (let position = from - 1; position >= to; position--) {
      if (table === null) {
        while (position > to && matcher.at(position - 1) !== 0x0a) position--;
      } else {
        while (position > to && table[Math.min(matcher.at(position), 0x80)] === 0) position--;
      }
      if (this.admits(matcher, position)) return position;
    }
    return -1;
  }

  private makeTable(): Uint8Array {
    const table = lasting.bytes(0x81);
    for (let char = 0; char < table.length; char++) table[char] = this.first.admits(char) ? 1 : 0;
    return (this.table = table);
  }

  /** The first position from `from` up to `to` that is worth an attempt, or -1. */
  next(matcher: Matcher, from: number, to: number): number {
    let position = from;
    if (to - from > LONG_STRETCH && this.prefix !== null) return this.prefix.find(matcher, from, to);
    if (matcher.kind === TextKind.string) position = skipInString(matcher.units, this.first, from, to);
    else if (to - from > LONG_STRETCH) position = this.skipInArray(matcher, from, to);
    for (; position <= to; position++) if (this.admits(matcher, position)) return position;
    return -1;
  }

  /** A position up to `to` such that no match starts from `from` up to it. */
  private skipInArray(matcher: Matcher, from: number, to: number): number {
    const { gap, shift } = matcher;
    for (let position = from; ;) {
      const stop = position < gap && gap < to ? gap : to;
      position = this.skip(matcher, position, stop, position < gap ? -1 : shift);
      if (position < stop || stop === to) return position;
    }
  }

  /** Within one side of the gap, where `offset` makes an index of a position. */
  private skip(matcher: Matcher, from: number, to: number, offset: number): number {
    const table = this.table ?? this.makeTable();
    if (this.needsLineStart) return skipToLine(matcher, table, from, to, offset);
    if (this.boundaryMask !== 0) return skipToBoundary(matcher, table, this.boundaryMask, from, to, offset);
    const { array } = matcher;
    let index = from + offset;
    for (const stop = to + offset; index < stop; index++) {
      const element = array[index];
      if (table[element < 0x80 ? element : 0x80] !== 0) break;
    }
    return index - offset;
  }
}

function skipInString(units: string, first: Lookahead, from: number, to: number): number {
  let position = from;
  while (position < to && !first.admits(unitAt(units, position))) position++;
  return position;
}

function skipToLine(matcher: Matcher, table: Uint8Array, from: number, to: number, offset: number): number {
  const { array } = matcher;
  let previous = from > matcher.begin ? matcher.at(from - 1) : 0x0a;
  let index = from + offset;
  for (const stop = to + offset; index < stop; index++) {
    const element = array[index];
    if (previous === 0x0a && table[element < 0x80 ? element : 0x80] !== 0) break;
    previous = element;
  }
  return index - offset;
}

/** It only rules out places between ASCII characters whose syntax is at hand. */
function skipToBoundary(
  matcher: Matcher,
  table: Uint8Array,
  mask: number,
  from: number,
  to: number,
  offset: number,
): number {
  const { array, syntax } = matcher;
  const { codes } = syntax;
  const knownEnd = syntax.end + offset;
  const knownStart = syntax.start + offset;
  let previous = from > matcher.begin ? matcher.at(from - 1) : 0x80;
  let index = from + offset;
  for (const stop = to + offset; index < stop; index++) {
    const element = array[index];
    if (table[element < 0x80 ? element : 0x80] !== 0) {
      if ((previous | element) >= 0x80 || index <= knownStart || index >= knownEnd) break;
      if ((((mask >> codes[previous]) ^ (mask >> codes[element])) & 1) !== 0) break;
    }
    previous = element;
  }
  return index - offset;
}
