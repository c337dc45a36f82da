/** Symbols and numbers. */
import { charToText, unitsToString } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { type Integer, normalizeInteger } from '../../object/number.ts';
import { initialObarray, type Obarray } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { type LispSymbol, symbolAsValue } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { parseNumber } from '../number/text.ts';
import { Char, digitValue, endsToken, isDigit, isNumberToken, mayStartNumber } from './lexical.ts';
import type { Source } from './source.ts';

const CACHE_SIZE = 1 << 13;
const MOST_SAFE_DIGITS = 15;

/** Symbols of the initial obarray by a hash of their names, which saves making a string to look one up. */
let recentSymbols: (LispSymbol | null)[] | undefined;

function internWindow(source: Source, start: number, end: number, hash: number): LispSymbol {
  const { elements } = source;
  const cache = (recentSymbols ??= new Array<LispSymbol | null>(CACHE_SIZE).fill(null));
  const slot = (hash ^ (hash >>> 13)) & (CACHE_SIZE - 1);
  const cached = cache[slot];
  if (cached !== null && cached.name.length === end - start && cached.home === 'initial') {
    const { name } = cached;
    let at = start;
    while (at < end && elements[at] === name.charCodeAt(at - start)) at++;
    if (at === end) return cached;
  }
  return (cache[slot] = initialObarray.intern(unitsToString(elements, start, end)));
}

/**
 * Reads a small integer or an ASCII symbol of the initial obarray straight from the window. Its first
 * character has been read. For any other token it reads nothing more.
 */
export function readSimpleToken(source: Source): Value | undefined {
  const { elements, end } = source;
  const start = source.at - 1;
  let hash = 0;
  let at = start;
  for (; ; at++) {
    if (at >= end) return undefined;
    const char = elements[at];
    if (char >= 0x80 || char === Char.backslash) return undefined;
    if (endsToken(char)) break;
    hash = (Math.imul(hash, 31) + char) | 0;
  }
  if (mayStartNumber(elements[start]) && (at > start + 1 || isDigit(elements[start]))) {
    let value = 0;
    let index = start;
    while (index < at && isDigit(elements[index])) value = value * 10 + elements[index++] - Char.zero;
    if (index < at || at - start > MOST_SAFE_DIGITS) return undefined;
    source.at = at;
    return value;
  }
  source.at = at;
  return symbolAsValue(internWindow(source, start, at, hash));
}

export interface Token {
  readonly text: string;
  readonly hasEscape: boolean;
}

/** Reads the token that starts with `first`, which is empty if that ends a token. */
export function readToken(source: Source, first: number): Token {
  let text = '';
  let hasEscape = false;
  let char = first;
  for (; !endsToken(char); char = source.next()) {
    if (char === Char.backslash) {
      hasEscape = true;
      char = source.expect();
    }
    text += charToText(char);
  }
  source.unread(char);
  return { text, hasEscape };
}

const ONLY_PUNCTUATION = /^[\^*+\-/<=>_|]*$/;

function expandShorthand(name: string, shorthands: Value): string {
  if (!(shorthands instanceof Cons) || ONLY_PUNCTUATION.test(name)) return name;
  for (const entry of listToArray(shorthands)) {
    if (!(entry instanceof Cons && entry.car instanceof LispString && entry.cdr instanceof LispString)) continue;
    const prefix = entry.car.text;
    if (name.startsWith(prefix)) return entry.cdr.text + name.slice(prefix.length);
  }
  return name;
}

export function tokenValue({ text, hasEscape }: Token, obarray: Obarray, shorthands: Value): Value {
  if (!hasEscape && isNumberToken(text)) return parseNumber(text, 10) ?? 0;
  return symbolAsValue(obarray.intern(expandShorthand(text, shorthands)));
}

/** Reads what follows `#x`, `#24r` and the like. */
export function readInteger(source: Source, radix: number): Integer {
  let char = source.next();
  const isNegative = char === Char.minus;
  if (isNegative || char === Char.plus) char = source.next();
  const digits: number[] = [];
  for (; digitValue(char) >= 0; char = source.next()) digits.push(digitValue(char));
  source.unread(char);
  if (digits.length === 0 || digits.some((digit) => digit >= radix)) source.invalid(`integer, radix ${radix}`);
  const small = digits.reduce((value, digit) => value * radix + digit, 0);
  if (Number.isSafeInteger(small)) return isNegative ? 0 - small : small;
  const large = digits.reduce((value, digit) => value * BigInt(radix) + BigInt(digit), 0n);
  return normalizeInteger(isNegative ? -large : large);
}
