/** The lexical rules of Emacs Lisp, over character codes. This file needs no runtime. */

export const END_OF_INPUT = -1;

export const Char = {
  tab: 9,
  newline: 10,
  unitSeparator: 31,
  space: 32,
  bang: 33,
  doubleQuote: 34,
  hash: 35,
  dollar: 36,
  ampersand: 38,
  quote: 39,
  openParen: 40,
  closeParen: 41,
  plus: 43,
  comma: 44,
  minus: 45,
  dot: 46,
  zero: 48,
  colon: 58,
  semicolon: 59,
  equals: 61,
  question: 63,
  at: 64,
  openBracket: 91,
  backslash: 92,
  closeBracket: 93,
  caret: 94,
  underscore: 95,
  backquote: 96,
  openBrace: 123,
  closeBrace: 125,
  delete: 127,
  noBreakSpace: 160,
} as const;

/** Whether `char` separates tokens and means nothing else. The end of input is not blank. */
export function isBlank(char: number): boolean {
  return (char <= Char.space && char >= 0) || char === Char.noBreakSpace;
}

/** Bit N stands for the character 32 + N: space and `"#'(),;`. */
const DELIMITING_PUNCTUATION = 0x0800138d;

/** Whether `char`, unless it is escaped, ends a symbol or a number. */
export function endsToken(char: number): boolean {
  if (char >= 0x61) return char === Char.noBreakSpace;
  if (char >= 0x40) return char === Char.openBracket || char === Char.closeBracket || char === Char.backquote;
  return char < Char.space || ((DELIMITING_PUNCTUATION >> (char - Char.space)) & 1) !== 0;
}

/** Whether `char` may come directly after a character literal. */
export function mayFollowCharacter(char: number): boolean {
  return char === Char.question || char === Char.dot || (char !== Char.noBreakSpace && endsToken(char));
}

/** Whether a dot before `char` is the dot of a pair, rather than the start of a token. */
export function makesDotStandAlone(char: number): boolean {
  return char === Char.question || (endsToken(char) && char !== Char.closeParen && char !== Char.closeBracket);
}

export function isDigit(char: number): boolean {
  return char >= Char.zero && char <= Char.zero + 9;
}

export function isOctalDigit(char: number): boolean {
  return (char & ~7) === Char.zero;
}

/** The value of `char` as a digit in any radix up to 36, or -1. */
export function digitValue(char: number): number {
  if (isDigit(char)) return char - Char.zero;
  const letter = char | 0x20;
  return letter >= 0x61 && letter <= 0x7a ? letter - 0x61 + 10 : -1;
}

/** Whether a token that starts with `char` could be a number. */
export function mayStartNumber(char: number): boolean {
  return isDigit(char) || char === Char.minus || char === Char.plus || char === Char.dot;
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE](?:[+-]?\d+|\+INF|\+NaN))?$/;

/** Whether `token`, which has no escapes, is a number rather than a symbol. */
export function isNumberToken(token: string): boolean {
  return mayStartNumber(token.charCodeAt(0)) && NUMBER.test(token);
}

/** Whether `?` directly before `char` is the deprecated spelling that lacks a backslash. */
export function needsEscapeAsCharacter(char: number): boolean {
  return char < 0x80 && '()[]";'.includes(String.fromCharCode(char));
}

/** The character that a backslash and `letter` stand for, or -1 if that takes more than the letter. */
export function namedEscape(letter: number): number {
  switch (letter) {
    case 0x61: // a
      return 7;
    case 0x62: // b
      return 8;
    case 0x64: // d
      return Char.delete;
    case 0x65: // e
      return 27;
    case 0x66: // f
      return 12;
    case 0x6e: // n
      return Char.newline;
    case 0x72: // r
      return 13;
    case 0x74: // t
      return Char.tab;
    case 0x76: // v
      return 11;
    default:
      return -1;
  }
}

const FIRST_LINE_SETTINGS = /-\*-(.*?)(?:-\*-|$)/;
const SETTING = /[ \t]*([^:]*?)[ \t]*:[ \t]*([^;]*?)[ \t]*(?:;|$)/gy;

/** Whether the first line of `start`, or the second after `#!`, turns `lexical-binding` on. */
export function asksForLexicalBinding(start: string): boolean {
  const line = start.split('\n', 2).at(start.startsWith('#!') ? 1 : 0) ?? '';
  const settings = line.startsWith(';') ? (FIRST_LINE_SETTINGS.exec(line)?.[1] ?? '') : '';
  for (const [, name, value] of settings.matchAll(SETTING)) {
    if (name === 'lexical-binding') return value !== 'nil';
  }
  return false;
}
