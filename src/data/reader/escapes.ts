/** Backslash escapes, and the character literals that are made of them. */
import { call2 } from '../../eval/call.ts';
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
import { cons } from '../../object/cons.ts';
import { memq } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import {
  Char,
  digitValue,
  END_OF_INPUT,
  isOctalDigit,
  mayFollowCharacter,
  namedEscape,
  needsEscapeAsCharacter,
} from './lexical.ts';
import type { Source } from './source.ts';
import { loadFileName, unescapedCharacterLiterals } from './variables.ts';

const LARGEST_CODE = META_BIT | (META_BIT - 1);
const LONGEST_NAME = 200;

function malformed(reason: string): never {
  return error(`Invalid escape char syntax: \\${reason}`);
}

function hexValue(char: number): number {
  const value = digitValue(char);
  return value < 16 ? value : -1;
}

function readOctal(source: Source, first: number): number {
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

function readHex(source: Source): number {
  let code = 0;
  let count = 0;
  let char = source.next();
  for (; hexValue(char) >= 0; char = source.next()) {
    code = code * 16 + hexValue(char);
    if (code > LARGEST_CODE) error(`Hex character out of range: \\x${code.toString(16)}...`);
    count++;
  }
  source.unread(char);
  if (count === 0) malformed('x not followed by hex digit');
  return count < 3 ? byteToChar(code) : code;
}

function readUnicode(source: Source, letter: string, digits: number): number {
  let code = 0;
  for (let count = 0; count < digits; count++) {
    const char = source.next();
    if (char === END_OF_INPUT) error(`Malformed Unicode escape: \\${letter}${code.toString(16)}`);
    if (hexValue(char) < 0) error(`Non-hex character used for Unicode escape: ${charToText(char)} (${char})`);
    code = code * 16 + hexValue(char);
  }
  return code > MAX_UNICODE_CHAR ? error(`Non-Unicode character: 0x${code.toString(16)}`) : code;
}

function readNamed(source: Source): number {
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
  const code = name.startsWith('U+')
    ? Number(`0x${name.slice(2)}`)
    : call2(intern('char-from-name'), makeString(name), t);
  const isScalar = typeof code === 'number' && code <= MAX_UNICODE_CHAR && (code < 0xd800 || code > 0xdfff);
  return isScalar ? code : source.invalid(`\\N{${name}}`);
}

/** The character of an escape that is not a modifier. */
function readPlainEscape(source: Source, first: number): number {
  if (namedEscape(first) >= 0) return namedEscape(first);
  if (isOctalDigit(first)) return readOctal(source, first);
  switch (charToText(first)) {
    case '\n':
      return malformed('<newline>');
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
function readModifier(source: Source, letter: number): number {
  if (letter === Char.caret) return CONTROL_BIT;
  const index = MODIFIER_LETTERS.indexOf(charToText(letter));
  if (index < 0) return 0;
  const char = source.next();
  if (char === Char.minus) return MODIFIERS[index];
  if (MODIFIERS[index] !== SUPER_BIT) malformed(`${MODIFIER_LETTERS[index]} not followed by -`);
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
export function readEscape(source: Source, first: number): number {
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

function noteUnescaped(char: number): void {
  const seen = unescapedCharacterLiterals.value;
  if (loadFileName.isSet && memq(char, seen) === nil) unescapedCharacterLiterals.value = cons(char, seen);
}

/** Reads what follows a question mark. */
export function readCharacter(source: Source): number {
  const first = source.expect();
  if (first === Char.space || first === Char.tab) return first;
  if (needsEscapeAsCharacter(first)) noteUnescaped(first);
  const code = first === Char.backslash ? readEscape(source, source.expect()) : first;
  if (!mayFollowCharacter(source.peek())) source.invalid('?');
  return isRawByte(code & ~MODIFIER_BITS) ? code & (MODIFIER_BITS | 0xff) : code;
}
