/** Characters as the terminal's coding system has them. */
import { bytesToHostText } from '../../host/bytes.ts';
import { MAX_UNICODE_CHAR } from '../../object/character.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { terminalCodings } from '../../text/coding/attributes.ts';
import { nameOf } from '../face/attributes.ts';
import { callSafely } from '../safely.ts';
import { tty } from './device.ts';

const SURROGATES = { first: 0xd800, last: 0xdfff };
const known = { coding: nil as Value, isUtf8: true, texts: new Map<number, string | undefined>() };

export function isUtf8Coding(coding: Value): boolean {
  return nameOf(coding).includes('utf-8');
}

function encode(char: number, coding: Value): string | undefined {
  const bytes = callSafely(intern('encode-coding-char'), char, coding);
  return bytes instanceof LispString ? bytesToHostText(Uint8Array.from(bytes.elements())) : undefined;
}

/** The host text that shows `char`, or `undefined` if the terminal has no such character. */
export function terminalText(char: number): string | undefined {
  if (char < 0x80) return String.fromCharCode(char);
  const coding = terminalCodings.value.output;
  if (coding !== known.coding) {
    known.coding = coding;
    known.isUtf8 = tty === null || isUtf8Coding(coding);
    known.texts.clear();
  }
  if (known.isUtf8) {
    const isValid = char <= MAX_UNICODE_CHAR && (char < SURROGATES.first || char > SURROGATES.last);
    return isValid ? String.fromCodePoint(char) : undefined;
  }
  if (!known.texts.has(char))
    known.texts.set(char, nameOf(coding).startsWith('undecided') ? undefined : encode(char, coding));
  return known.texts.get(char);
}
