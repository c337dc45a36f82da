/** Text that a compiled file holds after `#@COUNT`, to be skipped now and fetched by position later. */
import { Cons } from '../../object/cons.ts';
import { LispString, makeString } from '../../object/string.ts';
import { utf8ToString } from '../../object/utf8.ts';
import type { Value } from '../../object/value.ts';
import { Char, END_OF_INPUT, isDigit } from './lexical.ts';
import type { Source } from './source.ts';
import { loadFileName } from './variables.ts';

const ESCAPE_BYTE = 1;

/** Skips what follows `#@`, and says whether that was one text or, for `#@00`, all the rest. */
export function skipLazyText(source: Source): 'text' | 'rest' {
  let count = 0;
  let digits = 0;
  let char = source.next();
  for (; isDigit(char); char = source.next()) {
    count = count * 10 + char - Char.zero;
    if (++digits === 2 && count === 0) {
      source.skipPast(END_OF_INPUT);
      return 'rest';
    }
  }
  source.unread(char);
  // The count is in bytes, which mean nothing once a file has been decoded.
  if (source.encoding === 'utf-8') source.at = Math.min(source.end, source.at + count);
  else source.skipPast(Char.unitSeparator);
  return 'text';
}

/** The text from `start` up to the next separator, with its escapes undone. */
export function decodeLazyText(bytes: Uint8Array, start: number): LispString {
  const separator = bytes.indexOf(Char.unitSeparator, start);
  const end = separator < 0 ? bytes.length : separator;
  const text = new Uint8Array(Math.max(0, end - start));
  let count = 0;
  for (let at = start; at < end; at++) {
    let byte = bytes[at];
    if (byte === ESCAPE_BYTE) {
      byte = bytes[++at];
      if (byte === Char.zero) byte = 0;
      else if (byte === Char.underscore) byte = Char.unitSeparator;
    }
    text[count++] = byte;
  }
  return makeString(utf8ToString(text, 'internal', 0, count).text);
}

/** The text that `pair` refers to, if it is `(#$ . POSITION)` in the file being read; else `pair`. */
export function forceDocString(source: Source, pair: Value): Value {
  const { elements } = source;
  if (source.encoding !== 'utf-8' || !(elements instanceof Uint8Array) || !(pair instanceof Cons)) return pair;
  const isReference = pair.car instanceof LispString && pair.car === loadFileName.value;
  return isReference && typeof pair.cdr === 'number' ? decodeLazyText(elements, Math.abs(pair.cdr)) : pair;
}
