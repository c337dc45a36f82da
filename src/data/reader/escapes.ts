/** Backslash escapes, and the character literals that are made of them. This file needs no runtime. */
import {
  ALT_BIT,
  byteToChar,
  charToText,
  CONTROL_BIT,
  HYPER_BIT,
  isRawByte,
  MAX_UNICODE_CHAR,
  META_BIT,
  MODIFIER_BITS,
  SHIFT_BIT,
  SUPER_BIT,
} from '../../object/character.ts';
import { Char, digitValue, END_OF_INPUT, isOctalDigit, mayFollowCharacter, namedEscape } from './lexical.ts';

/** What escapes are read from. */
export interface CharacterSource {
  next(): number;
  peek(): number;
  /** Like `next`, where the input may not end. */
  expect(): number;
  unread(char: number): void;
  /** Rejects the syntax `what`. */
  invalid(what: string): never;
  fail(message: string): never;
  /** The character with the Unicode name `name`. */
  named(name: string): number | undefined;
}

const LARGEST_CODE = META_BIT | (META_BIT - 1);
const LONGEST_NAME = 200;
const LETTER_S = 0x73;

function malformed(source: CharacterSource, reason: string): never {
  return source.fail(`Invalid escape char syntax: \\${reason}`);
}

function hexValue(char: number): number {
  const value = digitValue(char);
  return value < 16 ? value : -1;
}

function readOctal(source: CharacterSource, first: number): number {
  let code = first - Char.zero;
  for (let count = 1; count < 3; count++) {
    const char = source.next();
    if (!isOctalDigit(char)) {
      source.unread(char);
      break;
    }
    code = code * 8 + char - Char.zero;
  }
  return code < 0x100 ? byteToChar(code) : code;
}

function readHex(source: CharacterSource): number {
  let code = 0;
  let count = 0;
  let char = source.next();
  for (; hexValue(char) >= 0; char = source.next()) {
    code = code * 16 + hexValue(char);
    if (code > LARGEST_CODE) source.fail(`Hex character out of range: \\x${code.toString(16)}...`);
    count++;
  }
  source.unread(char);
  if (count === 0) malformed(source, 'x not followed by hex digit');
  return count < 3 ? byteToChar(code) : code;
}

function readUnicode(source: CharacterSource, letter: string, digits: number): number {
  let code = 0;
  for (let count = 0; count < digits; count++) {
    const char = source.next();
    if (char === END_OF_INPUT) source.fail(`Malformed Unicode escape: \\${letter}${code.toString(16)}`);
    if (hexValue(char) < 0) source.fail(`Non-hex character used for Unicode escape: ${charToText(char)} (${char})`);
    code = code * 16 + hexValue(char);
  }
  return code > MAX_UNICODE_CHAR ? source.fail(`Non-Unicode character: 0x${code.toString(16)}`) : code;
}

function readNamed(source: CharacterSource): number {
  if (source.next() !== Char.openBrace) source.invalid('Expected opening brace after \\N');
  let spelling = '';
  for (let char = source.expect(); char !== Char.closeBrace; char = source.expect()) {
    if (char === 0 || char >= 0x80) {
      source.invalid(`Invalid character U+${char.toString(16).toUpperCase().padStart(4, '0')} in character name`);
    }
    spelling += String.fromCharCode(char);
  }
  const name = spelling.replace(/\s+/g, ' ');
  if (name === '') source.invalid('Empty character name');
  if (name.length > LONGEST_NAME) source.invalid('Character name too long');
  const code = name.startsWith('U+') ? Number(`0x${name.slice(2)}`) : source.named(name);
  const isScalar = typeof code === 'number' && code <= MAX_UNICODE_CHAR && (code < 0xd800 || code > 0xdfff);
  return isScalar ? code : source.invalid(`\\N{${name}}`);
}

/** The character of an escape that is not a modifier. */
function readPlainEscape(source: CharacterSource, first: number): number {
  if (namedEscape(first) >= 0) return namedEscape(first);
  if (isOctalDigit(first)) return readOctal(source, first);
  switch (charToText(first)) {
    case '\n':
      return malformed(source, '<newline>');
    case 's':
      return Char.space;
    case 'x':
      return readHex(source);
    case 'u':
      return readUnicode(source, 'u', 4);
    case 'U':
      return readUnicode(source, 'U', 8);
    case 'N':
      return readNamed(source);
    default:
      return first;
  }
}

const MODIFIER_LETTERS = 'AsHSCM';
const MODIFIERS = [ALT_BIT, SUPER_BIT, HYPER_BIT, SHIFT_BIT, CONTROL_BIT, META_BIT];

/** Reads the rest of a modifier that starts with `letter` and gives its bit, or gives 0. */
function readModifier(source: CharacterSource, letter: number): number {
  if (letter === Char.caret) return CONTROL_BIT;
  const index = MODIFIER_LETTERS.indexOf(charToText(letter));
  if (index < 0) return 0;
  const char = source.next();
  if (char === Char.minus) return MODIFIERS[index];
  if (MODIFIERS[index] !== SUPER_BIT) malformed(source, `${MODIFIER_LETTERS[index]} not followed by -`);
  source.unread(char);
  return 0;
}

function withControl(code: number): number {
  const base = code & ~MODIFIER_BITS;
  if (base === Char.question) return code | Char.delete;
  const hasControlForm = (base >= Char.at && base <= Char.underscore) || digitValue(base) >= 10;
  return hasControlForm ? code & ~0x60 : code | CONTROL_BIT;
}

/** The code, with modifier bits, of the escape whose backslash and `first` character have been read. */
export function readEscape(source: CharacterSource, first: number): number {
  let modifiers = 0;
  let controls = 0;
  let code = first;
  for (;;) {
    const modifier = readModifier(source, code);
    if (modifier === 0) {
      code = readPlainEscape(source, code);
      break;
    }
    if (modifier === CONTROL_BIT) controls++;
    else modifiers |= modifier;
    code = source.expect();
    if (code !== Char.backslash) break;
    code = source.expect();
  }
  for (; controls > 0; controls--) code = withControl(code);
  return code | modifiers;
}

/** The character whose question mark and `first` character have been read. */
export function readCharacter(source: CharacterSource, first: number): number {
  if (first === Char.space || first === Char.tab) return first;
  const code = first === Char.backslash ? readEscape(source, source.expect()) : first;
  if (!mayFollowCharacter(source.peek())) source.invalid('?');
  return isRawByte(code & ~MODIFIER_BITS) ? code & (MODIFIER_BITS | 0xff) : code;
}

/** The character for an escape's `code`: a string can hold only the modifiers that ASCII can express. */
function withoutModifiers(source: CharacterSource, code: number): number {
  let modifiers = code & MODIFIER_BITS;
  let char = code & ~MODIFIER_BITS;
  if (char < 0x80) {
    if (modifiers === CONTROL_BIT && char === Char.space) return 0;
    if ((modifiers & SHIFT_BIT) !== 0 && digitValue(char) >= 10) {
      char &= ~0x20;
      modifiers &= ~SHIFT_BIT;
    }
    if (modifiers === META_BIT) return byteToChar(char | 0x80);
  }
  return modifiers === 0 ? char : source.invalid('Invalid modifier in string');
}

/** Reads what follows a backslash in a string, and gives its character, or -1 if it stands for none. */
export function readStringEscape(source: CharacterSource): number {
  const first = source.expect();
  if (first === Char.space || first === Char.newline) return -1;
  return first === LETTER_S ? Char.space : withoutModifiers(source, readEscape(source, first));
}
