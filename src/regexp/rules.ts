/** What the engine asks about characters. The text layer answers from the current buffer's tables. */

/** The syntax classes that the engine knows by name, as bits of a mask of classes. */
export const WHITESPACE_MASK = 1 << 0;
export const WORD_MASK = 1 << 2;
export const SYMBOL_MASK = WORD_MASK | (1 << 3);
export const ALL_CLASSES_MASK = 0xffff;

/** The designator of each syntax class, in the order of their codes. */
const SYNTAX_DESIGNATORS = ' .w_()\'"$\\/<>@!|';

export function syntaxDesignator(syntaxClass: number): number {
  return SYNTAX_DESIGNATORS.charCodeAt(syntaxClass);
}

/** The class that `char` stands for, or -1. */
export function designatedClass(char: number): number {
  if (char >= 0x80) return -1;
  return char === 0x2d ? 0 : SYNTAX_DESIGNATORS.indexOf(String.fromCharCode(char));
}

/**
 * The syntax of a text, which may differ from place to place. A code has its class in its low five
 * bits and zeros in the next few, so `(mask >> code) & 1` tests the class.
 */
export interface SyntaxSource {
  /** The codes of ASCII characters at the positions from `start` up to `end`. */
  readonly codes: Int32Array;
  readonly start: number;
  readonly end: number;
  /** The code of `char` at any position. It may change the fields above. */
  codeAt(position: number, char: number): number;
}

/** One state of a case table. Compiled patterns depend on it, so a change makes a new object. */
export interface CaseFolding {
  canonical(char: number): number;
  /** The characters that are the same as `char` but for case, itself included. */
  equivalents(char: number): readonly number[];
  /** Whether every ASCII character has just the equivalents that English gives it. */
  readonly isPlainInAscii: boolean;
}

export interface CharacterRules {
  /** The syntax table's codes for ASCII. The same array comes back until one of them changes. */
  asciiSyntax(): Int32Array;
  syntaxClass(char: number): number;
  hasCategory(char: number, category: number): boolean;
  /** Whether a word ends between two word constituents. */
  separatesWords(before: number, after: number): boolean;
  isUpperCase(char: number): boolean;
  isLowerCase(char: number): boolean;
  /** Unicode's two-letter general category, or '' if it is not known. */
  generalCategory(char: number): string;
}

export let rules: CharacterRules;

export function setCharacterRules(implementation: CharacterRules): void {
  rules = implementation;
}
