/**
 * UTF-8 for short strings, from JavaScript string to JavaScript string. It saves the typed arrays and
 * the objects of the general way, which cost ten times as much as converting a word or a line.
 */
import { isNarrowChar } from '../../object/character.ts';
import { sequenceLength } from '../../object/utf8.ts';

export const LONGEST_SHORT = 1024;

const scratch: number[] = [];

function flush(length: number): string {
  scratch.length = length;
  return String.fromCharCode.apply(null, scratch);
}

/** The bytes of narrow `units`, one in each unit. */
export function encodeShortUtf8(units: string): string {
  let length = 0;
  for (let at = 0; at < units.length; at++) {
    const char = units.charCodeAt(at);
    if (char >= 0x800) scratch[length++] = 0xe0 | (char >> 12);
    if (char >= 0x80) scratch[length++] = (char >= 0x800 ? 0x80 : 0xc0) | ((char >> 6) & 0x3f);
    scratch[length++] = char >= 0x80 ? 0x80 | (char & 0x3f) : char;
  }
  return flush(length);
}

/** The narrow string that `bytes` spell, or `null` if they spell anything else. */
export function decodeShortUtf8(bytes: string): string | null {
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    let char = bytes.charCodeAt(at++);
    if (char >= 0x80) {
      const size = sequenceLength(char);
      if (size === 1 || size > 3 || at + size - 1 > bytes.length) return null;
      char &= 0x7f >> size;
      for (let left = size - 1; left > 0; left--) {
        const payload = bytes.charCodeAt(at++) ^ 0x80;
        if (payload > 0x3f) return null;
        char = (char << 6) | payload;
      }
      if (char < (size === 2 ? 0x80 : 0x800) || !isNarrowChar(char)) return null;
    }
    scratch[length++] = char;
  }
  return flush(length);
}
