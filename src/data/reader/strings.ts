/** String literals. One is multibyte only if it has a character that is neither ASCII nor a raw byte. */
import {
  byteToChar,
  CONTROL_BIT,
  isRawByte,
  META_BIT,
  MODIFIER_BITS,
  SHIFT_BIT,
  unitsToString,
} from '../../object/character.ts';
import { sharedIfEmpty } from '../../object/empty.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { readEscape } from './escapes.ts';
import { Char, digitValue, isOctalDigit, namedEscape } from './lexical.ts';
import type { Source } from './source.ts';

const LETTER_S = 0x73;
const SCRATCH_SIZE = 1 << 14;

let scratch: Uint8Array | undefined;

/**
 * Reads a string of ASCII and the commonest escapes straight from the window, as byte code and most
 * docstrings are. For any other string it reads nothing.
 */
function readSimpleString(source: Source): LispString | undefined {
  const bytes = (scratch ??= new Uint8Array(SCRATCH_SIZE));
  const { elements } = source;
  const end = Math.min(source.end, source.at + SCRATCH_SIZE);
  let count = 0;
  for (let at = source.at; at < end;) {
    let char = elements[at++];
    if (char === Char.doubleQuote) {
      source.at = at;
      return new LispString(unitsToString(bytes, 0, count), false);
    }
    if (char >= 0x80) break;
    if (char === Char.backslash) {
      if (at + 3 > end) break;
      char = elements[at++];
      if (isOctalDigit(char)) {
        char -= Char.zero;
        if (isOctalDigit(elements[at])) char = char * 8 + elements[at++] - Char.zero;
        if (isOctalDigit(elements[at])) char = char * 8 + elements[at++] - Char.zero;
        if (char > 0xff) break;
      } else if (char === Char.newline) {
        continue;
      } else if (char <= Char.space || (char >= Char.at && char !== Char.backslash)) {
        char = namedEscape(char);
        if (char < 0) break;
      }
    }
    bytes[count++] = char;
  }
  return undefined;
}

/** The character for an escape's `code`: a string can hold only the modifiers that ASCII can express. */
function withoutModifiers(source: Source, code: number): number {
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

function readAnyString(source: Source): LispString {
  const chars: number[] = [];
  let multibyte = false;
  for (let char = source.expect(); char !== Char.doubleQuote; char = source.expect()) {
    if (char === Char.backslash) {
      const first = source.expect();
      if (first === Char.space || first === Char.newline) continue;
      char = first === LETTER_S ? Char.space : withoutModifiers(source, readEscape(source, first));
    }
    if (char >= 0x80 && !isRawByte(char)) multibyte = true;
    chars.push(char);
  }
  return stringFromElements(multibyte ? chars : chars.map((char) => char & 0xff), multibyte);
}

/** Reads what follows an opening double quote. */
export function readString(source: Source): LispString {
  return sharedIfEmpty(readSimpleString(source) ?? readAnyString(source));
}
