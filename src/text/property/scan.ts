/** Finding where properties change. A scan leaves the tree's memory at its end, ready for the next. */
import { defun } from '../../eval/define.ts';
import { checkPosition } from '../../object/check.ts';
import { samePlists } from '../../object/interval/plist.ts';
import type { Run } from '../../object/interval/run.ts';
import { LispString } from '../../object/string.ts';
import { eq, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { bufferOrCurrent, currentBuffer } from '../buffer/current.ts';
import {
  accessibleEnd,
  accessibleStart,
  checkHolder,
  checkPositionIn,
  checkRangeIn,
  type Holder,
  intervalsOf,
  originOf,
} from './holder.ts';
import { charPropertyAt, checkAccessible } from './lookup.ts';
import { textPropertyIn } from './plist.ts';

/** The property to watch, or `undefined` for all. */
type Watched = Value | undefined;

function watchedValue(run: Run, property: Watched): Value {
  return property === undefined ? run.plist : textPropertyIn(run.plist, property);
}

function differs(run: Run, property: Watched, value: Value): boolean {
  return property === undefined ? !samePlists(run.plist, value) : !eq(textPropertyIn(run.plist, property), value);
}

/** The first position after `position` and before `limit` where `property` changes, or else `limit`. */
export function nextChange(holder: Holder, position: number, property: Watched, limit: number): number {
  const tree = intervalsOf(holder);
  if (tree === null) return limit;
  const origin = originOf(holder);
  const first = tree.runAt(position - origin);
  const value = watchedValue(first, property);
  let start = tree.foundStart + first.length;
  for (let run = first.next; run !== null && start + origin < limit; run = run.next) {
    if (differs(run, property, value)) {
      tree.remember(run, start);
      return start + origin;
    }
    start += run.length;
  }
  return limit;
}

/** The last position before `position` and after `limit` where `property` changes, or else `limit`. */
export function previousChange(holder: Holder, position: number, property: Watched, limit: number): number {
  const tree = intervalsOf(holder);
  const origin = originOf(holder);
  if (tree === null || position <= origin) return limit;
  const first = tree.runAt(position - origin - 1);
  const value = watchedValue(first, property);
  let end = tree.foundStart;
  for (let run = first.previous; run !== null && end + origin > limit; run = run.previous) {
    if (differs(run, property, value)) {
      tree.remember(run, end - run.length);
      return end + origin;
    }
    end -= run.length;
  }
  return limit;
}

/** Like `nextChange`, for the value that overlays and text give together. */
export function nextCharChange(buffer: LispBuffer, position: number, property: Value, limit: number): number {
  const { overlays } = buffer;
  if (overlays === null || overlays.count === 0) return nextChange(buffer, position, property, limit);
  const value = charPropertyAt(buffer, position, property);
  let at = position;
  do at = nextChange(buffer, at, property, overlays.nextBoundary(at, limit));
  while (at < limit && eq(charPropertyAt(buffer, at, property), value));
  return at;
}

export function previousCharChange(buffer: LispBuffer, position: number, property: Value, limit: number): number {
  const { overlays } = buffer;
  if (overlays === null || overlays.count === 0) return previousChange(buffer, position, property, limit);
  const value = charPropertyAt(buffer, position - 1, property);
  let at = position;
  do at = previousChange(buffer, at, property, overlays.previousBoundary(at, limit));
  while (at > limit && eq(charPropertyAt(buffer, at - 1, property), value));
  return at;
}

function scanForward(position: Value, property: Watched, holder: Holder, limit: Value): number | null {
  const bound = limit === nil ? accessibleEnd(holder) : checkPosition(limit);
  const change = nextChange(holder, checkPositionIn(holder, position), property, bound);
  return change === bound && limit === nil ? nil : change;
}

function scanBackward(position: Value, property: Watched, holder: Holder, limit: Value): number | null {
  const bound = limit === nil ? accessibleStart(holder) : checkPosition(limit);
  const change = previousChange(holder, checkPositionIn(holder, position), property, bound);
  return change === bound && limit === nil ? nil : change;
}

/** Where the run at `position` ends, whether or not the next one differs. */
function runEnd(holder: Holder, position: number): number {
  const tree = intervalsOf(holder);
  if (tree === null) return accessibleEnd(holder);
  const run = tree.runAt(position - originOf(holder));
  return run.next === null ? accessibleEnd(holder) : tree.foundStart + run.length + originOf(holder);
}

defun('next-property-change', { min: 1, max: 3 }, (position, object, limit) => {
  const holder = checkHolder(object);
  return limit === t
    ? runEnd(holder, checkPositionIn(holder, position))
    : scanForward(position, undefined, holder, limit);
});

defun('previous-property-change', { min: 1, max: 3 }, (position, object, limit) =>
  scanBackward(position, undefined, checkHolder(object), limit),
);

defun('next-single-property-change', { min: 2, max: 4 }, (position, property, object, limit) =>
  scanForward(position, property, checkHolder(object), limit),
);

defun('previous-single-property-change', { min: 2, max: 4 }, (position, property, object, limit) =>
  scanBackward(position, property, checkHolder(object), limit),
);

defun('next-char-property-change', { min: 1, max: 2 }, (position, limit) => {
  const { overlays, end } = currentBuffer;
  const boundary = overlays === null ? end : overlays.nextBoundary(checkPosition(position), end);
  const bound = limit === nil ? boundary : Math.min(boundary, checkPosition(limit));
  return scanForward(position, undefined, currentBuffer, bound);
});

defun('previous-char-property-change', { min: 1, max: 2 }, (position, limit) => {
  const { overlays, begin } = currentBuffer;
  const boundary = overlays === null ? begin : overlays.previousBoundary(checkPosition(position), begin);
  const bound = limit === nil ? boundary : Math.max(boundary, checkPosition(limit));
  return scanBackward(position, undefined, currentBuffer, bound);
});

defun('next-single-char-property-change', { min: 2, max: 4 }, (position, property, object, limit) => {
  if (object instanceof LispString) return scanForward(position, property, object, limit) ?? object.length;
  const buffer = bufferOrCurrent(object);
  const from = checkAccessible(buffer, checkPosition(position));
  const bound = limit === nil ? buffer.end : Math.min(checkPosition(limit), buffer.end);
  return from >= bound ? bound : nextCharChange(buffer, from, property, bound);
});

defun('previous-single-char-property-change', { min: 2, max: 4 }, (position, property, object, limit) => {
  if (object instanceof LispString) return scanBackward(position, property, object, limit) ?? 0;
  const buffer = bufferOrCurrent(object);
  const from = checkPosition(position);
  const bound = limit === nil ? buffer.begin : checkPosition(limit);
  if (from <= bound) return Math.max(bound, buffer.begin);
  checkAccessible(buffer, from - 1);
  const change = previousCharChange(buffer, checkPositionIn(buffer, from), property, Math.max(bound, buffer.begin));
  // A limit before the accessible part has the scan go on to a character that it may not see.
  if (change > bound) checkAccessible(buffer, change - 1);
  return change;
});

/** The first position in the range where having `value` as `property` is `wanted`. */
function findValue(start: Value, end: Value, property: Value, value: Value, object: Value, wanted: boolean): Value {
  const holder = checkHolder(object);
  const from = Math.min(checkPosition(start), checkPosition(end));
  const to = Math.max(checkPosition(start), checkPosition(end));
  checkRangeIn(holder, from, to, start, end);
  const tree = intervalsOf(holder);
  if (from === to) return nil;
  if (tree === null) return (value === nil) === wanted ? from : nil;
  const origin = originOf(holder);
  let run: Run | null = tree.runAt(from - origin);
  for (let at = tree.foundStart; run !== null && at + origin < to; run = run.next) {
    if (eq(textPropertyIn(run.plist, property), value) === wanted) {
      tree.remember(run, at);
      return Math.max(at + origin, from);
    }
    at += run.length;
  }
  return nil;
}

defun('text-property-any', { min: 4, max: 5 }, (start, end, property, value, object) =>
  findValue(start, end, property, value, object, true),
);

defun('text-property-not-all', { min: 4, max: 5 }, (start, end, property, value, object) =>
  findValue(start, end, property, value, object, false),
);
