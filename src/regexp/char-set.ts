/** Sets of characters. A program holds a set's ASCII members as bits, and asks it about the others. */
import { isRawByte, RAW_BYTE_BASE } from '../object/character.ts';
import { asciiMembers, type CharClass } from './char-class.ts';
import { Lookahead } from './lookahead.ts';
import { type CaseFolding, rules } from './rules.ts';

export interface CharSet {
  /** Whether none, some or all of the characters beyond ASCII are members. */
  readonly wide: 'none' | 'some' | 'all';
  /** What makes the ASCII members vary after compiling. With `anything`, the set is always asked. */
  readonly varies: 'never' | 'syntax' | 'anything';
  /** The ASCII members as things stand, and whether there may be others. */
  summary(): Lookahead;
  has(char: number): boolean;
}

/** The upper-case letters among the 32 characters from `@`, and the lower-case ones from the grave accent. */
const LETTER_BITS = 0x07fffffe;

function summarize(set: CharSet, bits: readonly number[]): Lookahead {
  return new Lookahead(bits[0], bits[1], bits[2], bits[3], set.wide !== 'none', false);
}

function summarizeByAsking(set: CharSet): Lookahead {
  const bits = [0, 0, 0, 0];
  for (let char = 0; char < 0x80; char++) if (set.has(char)) bits[char >> 5] |= 1 << char;
  return summarize(set, bits);
}

/** A character alternative: `[a-z[:digit:]]`. */
export class Alternative implements CharSet {
  /** The first and the last character of each range. */
  private readonly ranges: number[] = [];
  private readonly classes: CharClass[] = [];
  private readonly isNegated: boolean;
  private readonly folding: CaseFolding | null;
  /** Recent answers by the low bits of the character: its code plus one, negated for a refusal. */
  private answers: Int32Array | null = null;
  private isCacheable = true;

  constructor(isNegated: boolean, folding: CaseFolding | null) {
    this.isNegated = isNegated;
    this.folding = folding;
  }

  /** A range that ends in a raw byte has only ASCII and raw bytes in it. */
  addRange(first: number, last: number): void {
    if (first > last) return;
    if (!isRawByte(last) || isRawByte(first)) this.ranges.push(first, last);
    else if (first < 0x80) this.ranges.push(first, 0x7f, RAW_BYTE_BASE + 0x80, last);
  }

  addClass(charClass: CharClass): void {
    this.classes.push(charClass);
    if (charClass.dependsOn === 'syntax' || charClass.wideDependsOnSyntax === true) this.isCacheable = false;
  }

  get wide(): CharSet['wide'] {
    const isAscii =
      this.folding?.isPlainInAscii !== false &&
      this.ranges.every((char) => char < 0x80) &&
      this.classes.every((charClass) => charClass.isAscii === true);
    if (!isAscii) return 'some';
    return this.isNegated ? 'all' : 'none';
  }

  get varies(): CharSet['varies'] {
    return this.classes.some((charClass) => charClass.dependsOn === 'syntax') ? 'syntax' : 'never';
  }

  summary(): Lookahead {
    const { ranges, folding } = this;
    if (folding?.isPlainInAscii === false) return summarizeByAsking(this);
    const bits = [0, 0, 0, 0];
    for (let at = 0; at < ranges.length; at += 2) {
      const last = Math.min(ranges[at + 1], 0x7f);
      for (let char = ranges[at]; char <= last; char++) bits[char >> 5] |= 1 << char;
    }
    for (const charClass of this.classes) {
      const members = asciiMembers(charClass);
      for (let word = 0; word < 4; word++) bits[word] |= members[word];
    }
    if (folding !== null) {
      const letters = (bits[2] | bits[3]) & LETTER_BITS;
      bits[2] |= letters;
      bits[3] |= letters;
    }
    return summarize(this, this.isNegated ? bits.map((word) => ~word) : bits);
  }

  has(char: number): boolean {
    if (!this.isCacheable) return this.decide(char);
    const answers = (this.answers ??= new Int32Array(0x100));
    const key = char + 1;
    if (Math.abs(answers[char & 0xff]) !== key) answers[char & 0xff] = this.decide(char) ? key : -key;
    return answers[char & 0xff] > 0;
  }

  private decide(char: number): boolean {
    if (this.folding === null) return this.lists(char) !== this.isNegated;
    for (const variant of this.folding.equivalents(char)) if (this.lists(variant)) return !this.isNegated;
    return this.isNegated;
  }

  private lists(char: number): boolean {
    const { ranges } = this;
    for (let at = 0; at < ranges.length; at += 2) if (char >= ranges[at] && char <= ranges[at + 1]) return true;
    if (isRawByte(char)) return false;
    for (const charClass of this.classes) {
      if (charClass.has(char)) return true;
      if (this.folding !== null && charClass.dependsOn === 'case') {
        if (rules.isLowerCase(char) || rules.isUpperCase(char)) return true;
      }
    }
    return false;
  }
}

/** `\cg` and `\Cg`. */
export class CategorySet implements CharSet {
  readonly wide = 'some';
  readonly varies = 'anything';
  private readonly category: number;
  private readonly isNegated: boolean;

  constructor(category: number, isNegated: boolean) {
    this.category = category;
    this.isNegated = isNegated;
  }

  summary(): Lookahead {
    return summarizeByAsking(this);
  }

  has(char: number): boolean {
    return rules.hasCategory(char, this.category) !== this.isNegated;
  }
}

/** Alternatives of one character each, such as `.\|\n`, which then need no backtracking. */
export class UnionSet implements CharSet {
  readonly wide: CharSet['wide'];
  readonly varies: CharSet['varies'];
  private readonly parts: readonly CharSet[];

  /** No part may vary with `anything`. */
  constructor(parts: readonly CharSet[]) {
    this.parts = parts;
    const widths = parts.map((part) => part.wide);
    this.wide = (['all', 'some'] as const).find((wide) => widths.includes(wide)) ?? 'none';
    this.varies = parts.some((part) => part.varies === 'syntax') ? 'syntax' : 'never';
  }

  summary(): Lookahead {
    return this.parts.map((part) => part.summary()).reduce((all, part) => all.union(part));
  }

  has(char: number): boolean {
    return this.parts.some((part) => part.has(char));
  }
}

export function setOf(chars: readonly number[], isNegated = false): CharSet {
  const set = new Alternative(isNegated, null);
  for (const char of chars) set.addRange(char, char);
  return set;
}
