/** Base 64 and decompression, applied to a region of the current buffer. */
import { type Base64Style, decodeBase64, encodeBase64 } from '../../data/format/base64.ts';
import { inflate } from '../../data/format/inflate.ts';
import { defun } from '../../eval/define.ts';
import { error } from '../../object/signal.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { internalBytes } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkRegion, currentBuffer, setPoint } from '../buffer/current.ts';
import { deleteRange, insertString, replaceRange } from '../edit/change.ts';
import { bufferSubstring } from '../edit/substring.ts';

/** Inserts before it deletes, which keeps markers at the two ends apart. Returns the new length. */
function convertRegion(start: Value, end: Value, convert: (text: LispString) => LispString): number {
  const [from, to] = checkRegion(start, end);
  const converted = convert(bufferSubstring(from, to, false));
  const { point } = currentBuffer;
  const { length } = converted;
  setPoint(from);
  insertString(converted);
  deleteRange(from + length, to + length);
  setPoint(currentBuffer.clip(point >= to ? point + length - (to - from) : Math.min(point, from)));
  return length;
}

function encodeRegion(start: Value, end: Value, style: Base64Style): number {
  return convertRegion(start, end, (text) => encodeBase64(text, style));
}

defun('base64-encode-region', { min: 2, max: 3, interactive: 'r' }, (start, end, noLineBreak) =>
  encodeRegion(start, end, { isForUrl: false, breaksLines: noLineBreak === nil, pads: true }),
);

defun('base64url-encode-region', { min: 2, max: 3, interactive: 'r' }, (start, end, noPadding) =>
  encodeRegion(start, end, { isForUrl: true, breaksLines: false, pads: noPadding === nil }),
);

defun('base64-decode-region', { min: 2, max: 4, interactive: 'r' }, (start, end, isForUrl, ignoresFaults) =>
  convertRegion(start, end, (text) => decodeBase64(text, isForUrl !== nil, ignoresFaults !== nil)),
);

defun('zlib-available-p', { min: 0, max: 0 }, () => t);

defun('zlib-decompress-region', { min: 2, max: 3 }, (start, end, allowsPartial) => {
  const [from, to] = checkRegion(start, end);
  if (currentBuffer.multibyte) error('This function can be called only in unibyte buffers');
  const { bytes, isComplete, unusedCount } = inflate(internalBytes(bufferSubstring(from, to, false)));
  if (!isComplete && allowsPartial === nil) return nil;
  const { point } = currentBuffer;
  replaceRange(from, to, stringFromElements(bytes, false));
  setPoint(currentBuffer.clip(point));
  return isComplete ? t : unusedCount;
});
