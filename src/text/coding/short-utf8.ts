/**
 * UTF-8 for short strings, from JavaScript string to JavaScript string. It saves the typed arrays and
 * the objects of the general way, which cost ten times as much as converting a word or a line.
 */
import { isNarrowChar } from '../../object/character.ts';
import { sequenceLength } from '../../object/utf8.ts';

export const LONGEST_SHORT = 512;

/** The bytes of narrow `units`, one in each unit. */
export function encodeShortUtf8(units: string): string {
  let bytes = '';
  let asciiStart = 0;
  for (let at = 0; at < units.length; at++) {
    const char = units.charCodeAt(at);
    if (char < 0x80) continue;
    const last = 0x80 | (char & 0x3f);
    bytes += units.slice(asciiStart, at);
    if (char < 0x800) bytes += String.fromCharCode(0xc0 | (char >> 6), last);
    else bytes += String.fromCharCode(0xe0 | (char >> 12), 0x80 | ((char >> 6) & 0x3f), last);
    asciiStart = at + 1;
  }
  return bytes + units.slice(asciiStart);
}

/** The narrow string that `bytes` spell, or `null` if they spell anything else. */
export function decodeShortUtf8(bytes: string): string | null {
  let units = '';
  let asciiStart = 0;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes.charCodeAt(at);
    if (lead < 0x80) continue;
    const size = sequenceLength(lead);
    if (size === 1 || size > 3 || at + size > bytes.length) return null;
    units += bytes.slice(asciiStart, at);
    let char = lead & (0x7f >> size);
    for (let left = size - 1; left > 0; left--) {
      const payload = bytes.charCodeAt(++at) ^ 0x80;
      if (payload > 0x3f) return null;
      char = (char << 6) | payload;
    }
    if (char < (size === 2 ? 0x80 : 0x800) || !isNarrowChar(char)) return null;
    units += String.fromCharCode(char);
    asciiStart = at + 1;
  }
  return units + bytes.slice(asciiStart);
}
