/** What has text properties: a string, whose positions count from 0, or a buffer, whose count from 1. */
import { checkPosition } from '../../object/check.ts';
import type { IntervalTree } from '../../object/interval/tree.ts';
import { outOfRange, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';

export type Holder = LispString | LispBuffer;

export function checkHolder(object: Value): Holder {
  if (object === nil) return currentBuffer;
  return object instanceof LispString || object instanceof LispBuffer
    ? object
    : wrongType('buffer-or-string-p', object);
}

export function intervalsOf(holder: Holder): IntervalTree | null {
  return holder instanceof LispString ? holder.intervals : holder.text.intervals;
}

/** The position of the first character of the interval tree. */
export function originOf(holder: Holder): number {
  return holder instanceof LispString ? 0 : 1;
}

export function accessibleStart(holder: Holder): number {
  return holder instanceof LispString ? 0 : holder.begin;
}

export function accessibleEnd(holder: Holder): number {
  return holder instanceof LispString ? holder.length : holder.end;
}

export function checkPositionIn(holder: Holder, value: Value): number {
  const position = checkPosition(value);
  return position < accessibleStart(holder) || position > accessibleEnd(holder) ? outOfRange(value, value) : position;
}

/** Signals unless the range between two positions is accessible. An empty one may be anywhere. */
export function checkRangeIn(holder: Holder, from: number, to: number, start: Value, end: Value): void {
  if (from !== to && (from < accessibleStart(holder) || to > accessibleEnd(holder))) outOfRange(start, end);
}
