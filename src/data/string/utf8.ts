/** Plain UTF-8, for formats that prescribe it. Bytes are held in a JavaScript string, one a unit. */
import { byteToChar, charToText } from '../../object/character.ts';
import type { LispString } from '../../object/string.ts';

const NON_ASCII_RUN = /[^\0-\x7f]+/g;
const ESCAPED_BYTE = /%(..)/g;
/** A well-formed sequence, or else one high byte. */
const SEQUENCE = new RegExp(
  [
    '[\xc2-\xdf][\x80-\xbf]',
    '(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]',
    '(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}',
    '[\x80-\xff]',
  ].join('|'),
  'g',
);

/** `text` must hold Unicode characters only. */
export function encodeUtf8(text: string): string {
  return text.replace(NON_ASCII_RUN, (run) =>
    encodeURIComponent(run).replace(ESCAPED_BYTE, (_, digits: string) => String.fromCharCode(parseInt(digits, 16))),
  );
}

function decodeSequence(bytes: string): string {
  if (bytes.length === 1) return charToText(byteToChar(bytes.charCodeAt(0)));
  let char = bytes.charCodeAt(0) & (0x7f >> bytes.length);
  for (let at = 1; at < bytes.length; at++) char = (char << 6) | (bytes.charCodeAt(at) & 0x3f);
  return String.fromCodePoint(char);
}

/** The text of a string, reading a unibyte one as UTF-8. A stray byte stays a raw byte. */
export function unicodeText(string: LispString): string {
  return string.multibyte ? string.text : (string.narrow() ?? '').replace(SEQUENCE, decodeSequence);
}
