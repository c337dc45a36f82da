/** Finding lines. Every search stays within the accessible part of the buffer. */
import type { LispBuffer } from '../buffer/buffer.ts';

const NEWLINE = 10;
/** Motion over more lines than this goes by the text's running totals, and not line by line. */
const MANY_LINES = 64;

/** The start of the line that `position` is on. */
export function lineStart(buffer: LispBuffer, position: number): number {
  const index = buffer.text.lastIndexOf(NEWLINE, buffer.begin - 1, position - 1);
  return index < 0 ? buffer.begin : index + 2;
}

/** The end of the line that `position` is on, before its newline. */
export function lineEnd(buffer: LispBuffer, position: number): number {
  const index = buffer.text.indexOf(NEWLINE, position - 1, buffer.end - 1);
  return index < 0 ? buffer.end : index + 1;
}

/** How many newlines there are in a range. */
export function countNewlines(buffer: LispBuffer, from: number, to: number): number {
  return buffer.text.newlines.between(from - 1, to - 1);
}

/** Whether the totals are known so near to `position` that going by them is cheaper than scanning. */
function isWorthIndexing(buffer: LispBuffer, position: number, count: number): boolean {
  return count > MANY_LINES && position - buffer.text.newlines.reach < count * MANY_LINES;
}

/** The position after the newline that is the `count`th from `position` on, or 0 if there are fewer. */
export function afterNewlineForward(buffer: LispBuffer, position: number, count: number): number {
  const { text, end } = buffer;
  if (isWorthIndexing(buffer, position, count)) {
    const after = text.newlines.lastIndexWithin(text.newlines.before(position - 1) + count - 1) + 2;
    return after <= end ? after : 0;
  }
  let at = position;
  for (let rest = count; rest > 0; rest--) {
    const index = text.indexOf(NEWLINE, at - 1, end - 1);
    if (index < 0) return 0;
    at = index + 2;
  }
  return at;
}

/** The position after the newline that is the `count`th before `position`, or 0 if there are fewer. */
export function afterNewlineBackward(buffer: LispBuffer, position: number, count: number): number {
  const { text, begin } = buffer;
  if (isWorthIndexing(buffer, position, count)) {
    const earlier = text.newlines.before(position - 1) - count;
    const after = earlier < 0 ? 0 : text.newlines.lastIndexWithin(earlier) + 2;
    return after > begin ? after : 0;
  }
  let index = position - 1;
  for (let rest = count; rest > 0; rest--) {
    index = text.lastIndexOf(NEWLINE, begin - 1, index);
    if (index < 0) return 0;
  }
  return index + 2;
}

/** The start of the line that is `count` lines on from `position`, or the nearer end of the text. */
export function lineStartBy(buffer: LispBuffer, position: number, count: number): number {
  if (count > 0) return afterNewlineForward(buffer, position, count) || buffer.end;
  return afterNewlineBackward(buffer, position, 1 - count) || buffer.begin;
}

/** The end of the line that is `count` lines on from `position`, or the nearer end of the text. */
export function lineEndBy(buffer: LispBuffer, position: number, count: number): number {
  if (count >= 0) return (afterNewlineForward(buffer, position, count + 1) || buffer.end + 1) - 1;
  return (afterNewlineBackward(buffer, position, -count) || buffer.begin + 1) - 1;
}
