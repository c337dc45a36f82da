/** The primitives that move by lines and count them. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkInteger } from '../../object/check.ts';
import { list } from '../../object/list.ts';
import { LispFloat, normalizeInteger } from '../../object/number.ts';
import { outOfRange } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { existingBuffer } from '../buffer/registry.ts';
import { Marker } from '../marker/marker.ts';
import { constrainToField } from '../property/field.ts';
import { afterNewlineBackward, afterNewlineForward, countNewlines, lineEndBy, lineStartBy } from './lines.ts';

const NEWLINE = 10;
/** More lines than any buffer has. */
const ALL_LINES = 2 ** 32;

/** A count of lines, which is 1 by default. */
function checkLineCount(count: Value): number {
  if (count === nil) return 1;
  if (typeof count === 'number') return count;
  return checkInteger(count) > 0 ? ALL_LINES : -ALL_LINES;
}

/** Moves as far as the text goes, and returns by how many lines, which is negative for backward. */
function moveToEdge(isForward: boolean): number {
  const buffer = currentBuffer;
  const { point, begin, end } = buffer;
  setPoint(isForward ? end : begin);
  if (!isForward) return 0 - countNewlines(buffer, begin, point);
  // A last line without a newline counts, provided that point moves over some of it.
  return countNewlines(buffer, point, end) + (point < end && buffer.charAt(end - 1) !== NEWLINE ? 1 : 0);
}

defun('forward-line', { min: 0, max: 1, interactive: '^p' }, (lines) => {
  const buffer = currentBuffer;
  const count = checkLineCount(lines);
  const target =
    count > 0
      ? afterNewlineForward(buffer, buffer.point, count)
      : afterNewlineBackward(buffer, buffer.point, 1 - count);
  if (target !== 0) {
    setPoint(target);
    return 0;
  }
  const moved = moveToEdge(count > 0);
  return typeof lines === 'bigint' ? normalizeInteger(lines - BigInt(moved)) : count - moved;
});

defun('pos-bol', { min: 0, max: 1 }, (n) => lineStartBy(currentBuffer, currentBuffer.point, checkLineCount(n) - 1));
defun('pos-eol', { min: 0, max: 1 }, (n) => lineEndBy(currentBuffer, currentBuffer.point, checkLineCount(n) - 1));

export const lineBeginningPosition = defun('line-beginning-position', { min: 0, max: 1 }, (n): number => {
  const buffer = currentBuffer;
  const { point } = buffer;
  const count = checkLineCount(n) - 1;
  const start = lineStartBy(buffer, point, count);
  return constrainToField(start, point, count !== 0 && crossesLine(point, start), true);
});

function crossesLine(from: number, to: number): boolean {
  return currentBuffer.text.indexOf(NEWLINE, Math.min(from, to) - 1, Math.max(from, to) - 1) >= 0;
}

export const lineEndPosition = defun('line-end-position', { min: 0, max: 1 }, (n): number => {
  const { point } = currentBuffer;
  return constrainToField(lineEndBy(currentBuffer, point, checkLineCount(n) - 1), point, false, true);
});

defun('beginning-of-line', { min: 0, max: 1, interactive: '^p' }, (n) => {
  setPoint(lineBeginningPosition(n === nil ? 1 : checkFixnum(n)));
  return nil;
});

defun('end-of-line', { min: 0, max: 1, interactive: '^p' }, (n) => {
  setPoint(lineEndPosition(n === nil ? 1 : checkFixnum(n)));
  return nil;
});

defun('line-number-at-pos', { min: 0, max: 2 }, (value, absolute) => {
  const buffer = currentBuffer;
  let position = buffer.point;
  if (value !== nil) position = value instanceof Marker ? value.toPosition() : checkFixnum(value);
  if (position < 1 || position > buffer.limit) outOfRange(position, 1, buffer.limit);
  if (absolute !== nil) return countNewlines(buffer, 1, position) + 1;
  return countNewlines(buffer, buffer.begin, buffer.clip(position)) + 1;
});

defun('buffer-line-statistics', { min: 0, max: 1 }, (name) => {
  const buffer = name === nil ? currentBuffer : existingBuffer(name);
  const { text } = buffer;
  const bytes = buffer.multibyte && !text.isAscii ? text.bytes : null;
  let lines = 0;
  let longest = 0;
  let mean = 0;
  for (let start = 0; start < text.length;) {
    const newline = text.indexOf(NEWLINE, start, text.length);
    const end = newline < 0 ? text.length : newline;
    const length = bytes === null ? end - start : bytes.between(start, end);
    longest = Math.max(longest, length);
    mean += (length - mean) / ++lines;
    start = end + 1;
  }
  return list(lines, longest, new LispFloat(mean));
});
