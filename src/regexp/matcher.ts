/**
 * The text that is being searched and the state of the machine, with the steps that both tiers share.
 * One matcher serves search after search; Lisp that runs in the middle of one gets another.
 */
import { poll } from '../eval/poll.ts';
import { type CharArray, RAW_BYTE_BASE, unitAt } from '../object/character.ts';
import { error } from '../object/signal.ts';
import type { LispString } from '../object/string.ts';
import { type Program, Rest } from './program.ts';
import { rules, SYMBOL_MASK, type SyntaxSource, WORD_MASK } from './rules.ts';
import { Assertion } from './tree.ts';

/** How the elements are held. Compiled code is specific to one. */
export const TextKind = { string: 0, bytes: 1, units: 2, codes: 3 } as const;

/** How many steps of work there are between two polls. */
const FUEL = 100_000;
const SMALL_STACK = 3 << 10;
const LARGEST_KEPT_STACK = 3 << 18;
const LARGEST_STACK = 3 << 25;

const NO_ELEMENTS = new Uint8Array(0);
const NO_SYNTAX: SyntaxSource = {
  codes: new Int32Array(0),
  start: 0,
  end: 0,
  codeAt: (_position, char) => rules.syntaxClass(char),
};

export class Matcher {
  kind: number = TextKind.string;
  units = '';
  /** Position `p` is at index `p - 1` before `gap`, and at `p + shift` from there on. */
  array: CharArray = NO_ELEMENTS;
  gap = 0;
  shift = 0;
  /** What makes a character of an element beyond ASCII. */
  wideBase = 0;
  /** The text that assertions see. A match consumes nothing from `limit` on. */
  begin = 0;
  end = 0;
  limit = 0;
  point = -1;
  /** Only programs that say so use it. */
  syntax: SyntaxSource = NO_SYNTAX;

  program: Program | null = null;
  /** After a match, the bounds of each group, or -1. */
  registers = new Int32Array(16);
  stack: Int32Array = new Int32Array(0);
  fuel = FUEL;
  /** Where the program's leading run ended in the last attempt. */
  leadingRunEnd = 0;

  setString(string: LispString): void {
    const units = string.narrow();
    if (units === null) {
      this.setArray(string.elements(), 0, 0, string.multibyte);
    } else {
      this.kind = TextKind.string;
      this.units = units;
      this.wideBase = string.multibyte ? 0 : RAW_BYTE_BASE;
    }
    this.begin = 0;
    this.end = this.limit = string.length;
    this.point = -1;
  }

  /** The caller sets the bounds and point. */
  setArray(array: CharArray, gap: number, shift: number, multibyte: boolean): void {
    this.kind = Math.min(array.BYTES_PER_ELEMENT, TextKind.codes);
    this.array = array;
    this.gap = gap;
    this.shift = shift;
    this.wideBase = multibyte ? 0 : RAW_BYTE_BASE;
  }

  prepare(program: Program): void {
    const count = program.registerCount;
    this.program = program;
    program.bindSyntax();
    if (this.registers.length < count) this.registers = new Int32Array(2 * count);
    const { registers } = this;
    for (let register = 0; register < count; register++) registers[register] = -1;
    const { length } = this.stack;
    if (length <= program.headroom || length > LARGEST_KEPT_STACK) {
      this.stack = new Int32Array(SMALL_STACK + program.headroom);
    }
  }

  /** The stack, with room for `size` numbers, which doubling it must be enough for. */
  stackWithRoom(size: number): Int32Array {
    return size <= this.stack.length ? this.stack : this.growStack();
  }

  private growStack(): Int32Array {
    if (this.stack.length >= LARGEST_STACK) error('Stack overflow in regexp matcher');
    const stack = new Int32Array(2 * this.stack.length);
    stack.set(this.stack);
    return (this.stack = stack);
  }

  /** Counts `steps` of work, and polls when it is time. */
  spend(steps: number): void {
    if ((this.fuel -= steps) < 0) this.refuel();
  }

  private refuel(): void {
    this.fuel = FUEL;
    outsideMatcher(poll);
  }

  /** The element at `position`, which is a byte in unibyte text. */
  at(position: number): number {
    if (this.kind === TextKind.string) return unitAt(this.units, position);
    return this.array[position < this.gap ? position - 1 : position + this.shift];
  }

  charAt(position: number): number {
    const element = this.at(position);
    return element < 0x80 ? element : element + this.wideBase;
  }

  /** The syntax code of `element`, which is at `position`. */
  syntaxOf(position: number, element: number): number {
    const { syntax } = this;
    if (element >= 0x80) return syntax.codeAt(position, element + this.wideBase);
    return position >= syntax.start && position < syntax.end ? syntax.codes[element] : syntax.codeAt(position, element);
  }

  /** Whether the `Rest` of a test admits `element`, which is at `position`. */
  restAdmits(program: Program, rest: number, position: number, element: number): boolean {
    if (rest >= 0) {
      if (element < 0x80 || rest === Rest.refuse) return false;
      return rest === Rest.admitWide || program.sets[rest - Rest.firstSet].has(element + this.wideBase);
    }
    if (rest <= Rest.askAlways) return program.sets[Rest.askAlways - rest].has(this.charAt(position));
    return (((Rest.syntax - rest) >> this.syntaxOf(position, element)) & 1) !== 0;
  }

  private hasSyntax(position: number, mask: number): boolean {
    return ((mask >> this.syntaxOf(position, this.at(position))) & 1) !== 0;
  }

  /** Whether the word constituents on the two sides of `position` belong to different words. */
  splitsWord(position: number): boolean {
    const before = this.charAt(position - 1);
    const after = this.charAt(position);
    return (before | after) > 0xff && rules.separatesWords(before, after);
  }

  private isWordBoundary(position: number): boolean {
    if (position === this.begin || position === this.end) return true;
    const isAfterWord = this.hasSyntax(position - 1, WORD_MASK);
    return isAfterWord !== this.hasSyntax(position, WORD_MASK) || (isAfterWord && this.splitsWord(position));
  }

  private isStart(position: number, mask: number): boolean {
    if (position >= this.limit || !this.hasSyntax(position, mask)) return false;
    if (position === this.begin || !this.hasSyntax(position - 1, mask)) return true;
    return mask === WORD_MASK && this.splitsWord(position);
  }

  private isEnd(position: number, mask: number): boolean {
    if (position === this.begin || !this.hasSyntax(position - 1, mask)) return false;
    if (position === this.end || !this.hasSyntax(position, mask)) return true;
    return mask === WORD_MASK && this.splitsWord(position);
  }

  holds(assertion: number, position: number): boolean {
    switch (assertion) {
      case Assertion.lineStart:
        return position === this.begin || this.at(position - 1) === 0x0a;
      case Assertion.lineEnd:
        return position === this.end || this.at(position) === 0x0a;
      case Assertion.textStart:
        return position === this.begin;
      case Assertion.textEnd:
        return position === this.end;
      case Assertion.point:
        return position === this.point;
      case Assertion.wordBoundary:
      case Assertion.notWordBoundary:
        return this.isWordBoundary(position) === (assertion === Assertion.wordBoundary);
      case Assertion.wordStart:
      case Assertion.symbolStart:
        return this.isStart(position, assertion === Assertion.wordStart ? WORD_MASK : SYMBOL_MASK);
      default:
        return this.isEnd(position, assertion === Assertion.wordEnd ? WORD_MASK : SYMBOL_MASK);
    }
  }

  /** Where the text from `start` to `end` ends if it comes again at `position`, or -1. */
  repeatedText({ folding }: Program, start: number, end: number, position: number): number {
    const length = end - start;
    if (start < 0 || end < 0 || position + length > this.limit) return -1;
    this.fuel -= length;
    for (let offset = 0; offset < length; offset++) {
      const wanted = this.charAt(start + offset);
      const found = this.charAt(position + offset);
      if (wanted !== found && (folding === null || folding.canonical(wanted) !== folding.canonical(found))) return -1;
    }
    return position + length;
  }
}

/** The matcher that is free for a new search. */
export let matcher = new Matcher();
const spareMatchers: Matcher[] = [];

/** Runs `body`, which may search, in the middle of a search. If it does not return, neither does that search. */
export function outsideMatcher(body: () => void): void {
  const interrupted = matcher;
  matcher = spareMatchers.pop() ?? new Matcher();
  body();
  spareMatchers.push(matcher);
  matcher = interrupted;
  interrupted.program?.bindSyntax();
}
