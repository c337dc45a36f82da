/** Taking text out of buffers as strings. */
import { runHook } from '../../eval/hooks.ts';
import { defvar } from '../../eval/defvar.ts';
import { emptyString } from '../../object/empty.ts';
import { LispString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';
import { textPropertyAt } from '../property/lookup.ts';

const accessFontifyFunctions = defvar('buffer-access-fontify-functions', nil);
const accessFontifiedProperty = defvar('buffer-access-fontified-property', nil);

/** A range of `buffer`, without its properties. */
export function plainSubstring(buffer: LispBuffer, from: number, to: number): LispString {
  if (from === to) return emptyString(buffer.multibyte);
  return new LispString(buffer.text.stringElements(from - 1, to - 1), buffer.multibyte);
}

/** A range of `buffer`, with its properties as they are. */
export function substringOf(buffer: LispBuffer, from: number, to: number): LispString {
  const string = plainSubstring(buffer, from, to);
  const { intervals } = buffer.text;
  if (intervals !== null && from < to) string.intervals = intervals.slice(from - 1, to - 1);
  return string;
}

function isFontified(from: number, to: number): boolean {
  const property = accessFontifiedProperty.value;
  const { intervals } = currentBuffer.text;
  if (property === nil || intervals === null) return property !== nil && from === to;
  let isDone = true;
  intervals.forEach(from - 1, to - 1, (start) => {
    isDone &&= textPropertyAt(currentBuffer, start + 1, property) !== nil;
  });
  return isDone;
}

/** Gives lazy fontification its chance before the properties of a range of the current buffer are copied. */
export function fontifyForAccess(from: number, to: number): void {
  if (accessFontifyFunctions.isSet && !isFontified(from, to)) runHook(accessFontifyFunctions.symbol, from, to);
}

/** `buffer-substring`, for a range of the current buffer that need not be accessible. */
export function bufferSubstring(from: number, to: number, withProperties = true): LispString {
  const buffer = currentBuffer;
  if (!withProperties) return plainSubstring(buffer, from, to);
  fontifyForAccess(from, to);
  return substringOf(buffer, Math.min(from, buffer.limit), Math.min(to, buffer.limit));
}
