/** After a command, point is moved out of text that is invisible or is shown as something else. */
import { tty } from '../../display/terminal/device.ts';
import { MAX_UNICODE_CHAR } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../../text/buffer/current.ts';
import { charWidth } from '../../text/character/width.ts';
import { composedRangeAt, isValidComposition } from '../../text/composition/property.ts';
import { invoke, valueOf } from '../invoke.ts';

const SPACE = 32;
const display = intern('display');
const invisible = intern('invisible');

function boundary(direction: 'next' | 'previous', position: number, property: Value): number {
  return Number(invoke(`${direction}-single-char-property-change`, position, property));
}

function replacesText(specification: Value): boolean {
  if (specification instanceof LispString) return true;
  return (
    specification instanceof Cons && (specification.car === intern('space') || specification.car instanceof LispString)
  );
}

function leaveReplacedText(isBackward: boolean): void {
  const { point } = currentBuffer;
  if (!replacesText(invoke('get-char-property', point, display))) return;
  const start = boundary('previous', point + 1, display);
  if (start < point) setPoint(isBackward ? start : boundary('next', point, display));
}

function leaveComposition(isBackward: boolean): void {
  const { point, text } = currentBuffer;
  const range = text.intervals === null ? null : composedRangeAt(text.intervals, point - 1);
  if (range === null || range.start === point - 1 || !isValidComposition(range)) return;
  setPoint(currentBuffer.clip((isBackward ? range.start : range.end) + 1));
}

/** A terminal shows a combining character in the cell of the one before it. */
function leaveCluster(isBackward: boolean): void {
  const buffer = currentBuffer;
  const combines = (position: number): boolean =>
    position > buffer.begin &&
    position < buffer.end &&
    buffer.charAt(position - 1) > SPACE &&
    isCombining(buffer.multibyteCharAt(position));
  let { point } = buffer;
  while (combines(point)) point += isBackward ? -1 : 1;
  setPoint(point);
}

function isCombining(char: number): boolean {
  return char > 0xff && char <= MAX_UNICODE_CHAR && charWidth(char) === 0 && /\p{M}/u.test(String.fromCodePoint(char));
}

function isHidden(position: number): boolean {
  return invoke('invisible-p', position) !== nil;
}

/** Whether text that is inserted at `position` would be invisible. */
function inheritsInvisibility(position: number): boolean {
  const value = invoke('get-pos-property', position, invisible);
  return value !== nil && invoke('invisible-p', value) !== nil;
}

function leaveInvisibleText(before: number, wasModified: boolean): void {
  const { point, begin, end: limit } = currentBuffer;
  let start = point;
  let end = point;
  let hasEllipsis = false;
  for (; end < limit && isHidden(end); end = boundary('next', end, invisible)) {
    hasEllipsis ||= typeof invoke('invisible-p', end) === 'number';
  }
  for (; start > begin && isHidden(start - 1); start = boundary('previous', start, invisible)) {
    hasEllipsis ||= typeof invoke('invisible-p', start - 1) === 'number';
  }
  if (start < point && point < end) setPoint(point < before ? start : end);
  if (wasModified || hasEllipsis || start === end) return;
  // Both ends look like one place, so motion from one to the other goes a step further.
  const now = currentBuffer.point;
  const other = now === start ? end : start;
  if (before === start && now === end && end < limit) setPoint(end + 1);
  else if (before === end && now === start && start > begin) setPoint(start - 1);
  else if (inheritsInvisibility(now) && !inheritsInvisibility(other)) setPoint(other);
}

/** `before` is where point was when the command started. */
export function adjustPoint(before: number, wasModified: boolean): void {
  const buffer = currentBuffer;
  const isInside = (): boolean => buffer.point > buffer.begin && buffer.point < buffer.end;
  if (tty !== null && valueOf('auto-composition-mode') !== nil) leaveCluster(buffer.point < before);
  if (buffer.text.intervals === null && buffer.overlays === null) return;
  if (isInside()) leaveComposition(buffer.point < before);
  if (isInside()) leaveReplacedText(buffer.point < before);
  if (isInside()) leaveInvisibleText(before, wasModified);
}
