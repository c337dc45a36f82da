/** The named classes of `[[:alpha:]]`, which `skip-chars-forward` has too. */
import { rules, WHITESPACE_MASK, WORD_MASK } from './rules.ts';

export interface CharClass {
  /** Which table decides for ASCII characters, if any does. */
  readonly dependsOn?: 'syntax' | 'case';
  /** Whether the syntax table decides for the other characters, though not for ASCII. */
  readonly wideDependsOnSyntax?: boolean;
  /** Whether no character beyond ASCII belongs. */
  readonly isAscii?: boolean;
  has(char: number): boolean;
}

const LETTER = /^(?:L.|M.|Nl)$/;
const INVISIBLE = /^(?:C[csn])?$/;

function isBetween(char: number, first: number, last: number): boolean {
  return char >= first && char <= last;
}

function isDigit(char: number): boolean {
  return isBetween(char, 0x30, 0x39);
}

function isLetter(char: number): boolean {
  return char < 0x80 ? isBetween(char | 0x20, 0x61, 0x7a) : LETTER.test(rules.generalCategory(char));
}

function isAlphanumeric(char: number): boolean {
  return isLetter(char) || (char < 0x80 ? isDigit(char) : rules.generalCategory(char) === 'Nd');
}

function isPrinting(char: number): boolean {
  return char < 0x80 ? isBetween(char, 0x20, 0x7e) : !INVISIBLE.test(rules.generalCategory(char));
}

function isGraphic(char: number): boolean {
  return isPrinting(char) && (char < 0x80 ? char !== 0x20 : !rules.generalCategory(char).startsWith('Z'));
}

function isBlank(char: number): boolean {
  return char < 0x80 ? char === 0x20 || char === 0x09 : rules.generalCategory(char) === 'Zs';
}

function hasSyntax(char: number, mask: number): boolean {
  return ((mask >> rules.syntaxClass(char)) & 1) !== 0;
}

function isPunctuation(char: number): boolean {
  return char < 0x80 ? isGraphic(char) && !isAlphanumeric(char) : !hasSyntax(char, WORD_MASK);
}

const CLASSES = new Map<string, CharClass>([
  ['alnum', { has: isAlphanumeric }],
  ['alpha', { has: isLetter }],
  ['ascii', { isAscii: true, has: (char) => char < 0x80 }],
  ['blank', { has: isBlank }],
  ['cntrl', { isAscii: true, has: (char) => char < 0x20 }],
  ['digit', { isAscii: true, has: isDigit }],
  ['graph', { has: isGraphic }],
  ['lower', { dependsOn: 'case', has: (char) => rules.isLowerCase(char) }],
  ['multibyte', { has: (char) => char >= 0x80 }],
  ['nonascii', { has: (char) => char >= 0x80 }],
  ['print', { has: isPrinting }],
  ['punct', { wideDependsOnSyntax: true, has: isPunctuation }],
  ['space', { dependsOn: 'syntax', has: (char) => hasSyntax(char, WHITESPACE_MASK) }],
  ['unibyte', { isAscii: true, has: (char) => char < 0x80 }],
  ['upper', { dependsOn: 'case', has: (char) => rules.isUpperCase(char) }],
  ['word', { dependsOn: 'syntax', has: (char) => hasSyntax(char, WORD_MASK) }],
  ['xdigit', { isAscii: true, has: (char) => isDigit(char) || (char < 0x80 && isBetween(char | 0x20, 0x61, 0x66)) }],
]);

const fixedMembers = new Map<CharClass, number[]>();

/** The ASCII members of `charClass`, as four words of bits. */
export function asciiMembers(charClass: CharClass): readonly number[] {
  let bits = fixedMembers.get(charClass);
  if (bits !== undefined) return bits;
  bits = [0, 0, 0, 0];
  for (let char = 0; char < 0x80; char++) if (charClass.has(char)) bits[char >> 5] |= 1 << char;
  if (charClass.dependsOn === undefined) fixedMembers.set(charClass, bits);
  return bits;
}

export function charClassNamed(name: string): CharClass | undefined {
  return CLASSES.get(name);
}

/** The name between `[:` at `start` and the next `:]`, or `undefined` if there is no such pair. */
export function classNameAt(chars: ArrayLike<number>, start: number): string | undefined {
  if (start + 3 >= chars.length || chars[start] !== 0x5b || chars[start + 1] !== 0x3a) return undefined;
  let name = '';
  for (let at = start + 2; at + 1 < chars.length; at++) {
    if (chars[at] === 0x3a && chars[at + 1] === 0x5d) return name;
    name += String.fromCharCode(Math.min(chars[at], 0x80));
  }
  return undefined;
}
