/** Strings as bytes. */
import { charByteLength, isRawByte } from '../../object/character.ts';
import type { LispString } from '../../object/string.ts';
import { stringByteLength } from './construction.ts';

/** The bytes of a unibyte string, or those that stand for a multibyte one in Emacs's internal encoding. */
export function internalBytes(string: LispString): Uint8Array {
  const bytes = new Uint8Array(stringByteLength(string));
  for (let at = 0, end = 0; at < string.length; at++) {
    const element = string.at(at);
    if (element < 0x80 || !string.multibyte) {
      bytes[end++] = element;
      continue;
    }
    const length = charByteLength(element);
    const code = isRawByte(element) ? element & 0x7f : element;
    bytes[end++] = (0xff00 >> length) | (code >> (6 * (length - 1)));
    for (let rest = length - 2; rest >= 0; rest--) bytes[end++] = 0x80 | ((code >> (6 * rest)) & 0x3f);
  }
  return bytes;
}
