/** Syntax codes: the class and the flags in the car of a raw syntax descriptor. */
import { Cons } from '../../object/cons.ts';
import type { Value } from '../../object/value.ts';

export const SyntaxClass = {
  whitespace: 0,
  punctuation: 1,
  word: 2,
  symbol: 3,
  open: 4,
  close: 5,
  prefix: 6,
  string: 7,
  pairedDelimiter: 8,
  escape: 9,
  charQuote: 10,
  commentStart: 11,
  commentEnd: 12,
  inherit: 13,
  commentFence: 14,
  stringFence: 15,
} as const;

export const CLASS_BITS = 0xf;

/** The flags that are written `1`, `2`, `3`, `4`, `p`, `b`, `n` and `c`. */
export const STARTER_FIRST = 1 << 16;
const STARTER_SECOND = 1 << 17;
export const ENDER_FIRST = 1 << 18;
export const ENDER_SECOND = 1 << 19;
export const PREFIX_FLAG = 1 << 20;
const STYLE_B = 1 << 21;
const NESTS = 1 << 22;
const STYLE_C = 1 << 23;
export const FLAG_LETTERS = '1234pbnc';
const FLAG_BITS = 0xff << 16;

/** Sets of classes, with a bit for each. Testing one is a shift by the whole code. */
export const QUOTING_CLASSES = (1 << SyntaxClass.escape) | (1 << SyntaxClass.charQuote);
export const NAME_CLASSES = (1 << SyntaxClass.word) | (1 << SyntaxClass.symbol);
/** What continues a symbol that has begun, quoted characters aside. */
export const SYMBOL_BODY_CLASSES = NAME_CLASSES | (1 << SyntaxClass.prefix);

export function isAmong(code: number, classes: number): boolean {
  return ((classes >> code) & 1) !== 0;
}

/** Anything but a raw descriptor counts as whitespace. */
export function codeOfEntry(entry: Value): number {
  return entry instanceof Cons && typeof entry.car === 'number' ? entry.car & (FLAG_BITS | CLASS_BITS) : 0;
}

/** The style of comments between generic delimiters. The others are from 0 to 3. */
export const FENCE_STYLE = 257;

/** The style of a comment delimiter. `inner` is its character next to the comment's text; `outer` is 0 if that is all. */
export function commentStyle(inner: number, outer: number): number {
  return ((inner & STYLE_B) !== 0 ? 1 : 0) | (((inner | outer) & STYLE_C) !== 0 ? 2 : 0);
}

export function isStarterPair(first: number, second: number): boolean {
  return (first & STARTER_FIRST) !== 0 && (second & STARTER_SECOND) !== 0;
}

export function isEnderPair(first: number, second: number): boolean {
  return (first & ENDER_FIRST) !== 0 && (second & ENDER_SECOND) !== 0;
}

/** Whether a comment delimiter with the flags of `codes` nests. */
export function nests(codes: number): boolean {
  return (codes & NESTS) !== 0;
}
