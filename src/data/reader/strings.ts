/** String literals. One is multibyte only if it has a character that is neither ASCII nor a raw byte. */
import { isRawByte, unitsToString } from '../../object/character.ts';
import { sharedIfEmpty } from '../../object/empty.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { readStringEscape } from './escapes.ts';
import { Char, isOctalDigit, namedEscape } from './lexical.ts';
import type { Source } from './source.ts';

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

function readAnyString(source: Source): LispString {
  const chars: number[] = [];
  let multibyte = false;
  for (let char = source.expect(); char !== Char.doubleQuote; char = source.expect()) {
    if (char === Char.backslash) char = readStringEscape(source);
    if (char < 0) continue;
    if (char >= 0x80 && !isRawByte(char)) multibyte = true;
    chars.push(char);
  }
  return stringFromElements(multibyte ? chars : chars.map((char) => char & 0xff), multibyte);
}

/** Reads what follows an opening double quote. */
export function readString(source: Source): LispString {
  return sharedIfEmpty(readSimpleString(source) ?? readAnyString(source));
}
