/** The match data: the bounds of the groups of the last successful search. */
import { type Cleanup, recordUnwind } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkFixnum, checkList, checkPosition } from '../../object/check.ts';
import { Cons, type List } from '../../object/cons.ts';
import { listLength } from '../../object/list.ts';
import { outOfRange } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import type { Program } from '../../regexp/program.ts';
import { LispBuffer } from '../buffer/buffer.ts';
import { makeMarker, Marker } from '../marker/marker.ts';

const inhibitChangingMatchData = defvar('inhibit-changing-match-data', nil);

class MatchData {
  /** The start and the end of each group. A negative start means that the group did not match. */
  readonly bounds: number[] = [0, 0];
  /** How many of `bounds` count. */
  size = 0;
  /** What was searched, unless that was a string. */
  buffer: LispBuffer | null = null;

  /** Where `group` starts, or -1. */
  start(group: number): number {
    return 2 * group < this.size && this.bounds[2 * group] >= 0 ? this.bounds[2 * group] : -1;
  }

  /** Only for a group that has a start. */
  end(group: number): number {
    return this.bounds[2 * group + 1];
  }

  /** Follows the replacement of the text from `start` to `oldEnd` by text that ends at `newEnd`. */
  adjust(start: number, oldEnd: number, newEnd: number): void {
    const { bounds } = this;
    for (let at = 0; at < this.size; at++) {
      const position = bounds[at];
      const staysAtStart = position < start || (position === start && (at % 2 === 0 || start < oldEnd));
      if (!staysAtStart) bounds[at] = position >= oldEnd ? position + newEnd - oldEnd : start;
    }
  }
}

export const lastMatch = new MatchData();

/** Makes the match in `registers` the last one, unless that is inhibited. */
export function recordMatch(program: Program, registers: Int32Array, buffer: LispBuffer | null): void {
  if (inhibitChangingMatchData.isSet) return;
  const { bounds } = lastMatch;
  const size = 2 * (program.lastGroup + 1);
  for (let at = 0; at < size; at++) bounds[at] = registers[at];
  lastMatch.size = size;
  lastMatch.buffer = buffer;
}

export function recordEmptyMatch(buffer: LispBuffer): void {
  if (inhibitChangingMatchData.isSet) return;
  lastMatch.bounds.fill(buffer.point, 0, 2);
  lastMatch.size = 2;
  lastMatch.buffer = buffer;
}

function checkGroup(value: Value): number {
  const group = checkFixnum(value);
  return group < 0 ? outOfRange(value, 0) : group;
}

defun('match-beginning', { min: 1, max: 1 }, (subexpression) => {
  const start = lastMatch.start(checkGroup(subexpression));
  return start < 0 ? nil : start;
});

defun('match-end', { min: 1, max: 1 }, (subexpression) => {
  const group = checkGroup(subexpression);
  return lastMatch.start(group) < 0 ? nil : lastMatch.end(group);
});

function matchList(wantsIntegers: boolean): List {
  const { buffer } = lastMatch;
  const asMarkers = buffer !== null && !wantsIntegers;
  let group = lastMatch.size / 2 - 1;
  while (group >= 0 && lastMatch.start(group) < 0) group--;
  let items = buffer !== null && wantsIntegers ? new Cons(buffer, nil) : nil;
  for (; group >= 0; group--) {
    const start = lastMatch.start(group);
    const end = lastMatch.end(group);
    if (start < 0) items = new Cons(nil, new Cons(nil, items));
    else if (asMarkers) items = new Cons(makeMarker(buffer, start), new Cons(makeMarker(buffer, end), items));
    else items = new Cons(start, new Cons(end, items));
  }
  return items;
}

function reseatMarkers(items: Value): void {
  for (let tail = items; tail instanceof Cons; tail = tail.cdr) {
    if (!(tail.car instanceof Marker)) continue;
    tail.car.detach();
    tail.car = nil;
  }
}

defun('match-data', { min: 0, max: 3 }, (integers, reuse, reseat) => {
  if (reseat !== nil) reseatMarkers(reuse);
  let items: Value = matchList(integers !== nil);
  if (!(reuse instanceof Cons)) return items;
  for (let cell = reuse; ; cell = cell.cdr) {
    cell.car = items instanceof Cons ? items.car : nil;
    items = items instanceof Cons ? items.cdr : nil;
    if (cell.cdr instanceof Cons) continue;
    if (items !== nil) cell.cdr = items;
    return reuse;
  }
});

function positionOfItem(item: Value): number {
  if (item instanceof Marker) return item.buffer === null ? 0 : item.position;
  return checkPosition(item);
}

const setMatchData = defun('set-match-data', { min: 1, max: 2 }, (items, reseat) => {
  listLength(checkList(items));
  const { bounds } = lastMatch;
  lastMatch.buffer = null;
  lastMatch.size = 0;
  for (let tail = items; tail instanceof Cons; tail = tail.cdr.cdr) {
    const start = tail.car;
    if (start instanceof LispBuffer) lastMatch.buffer = start;
    if (start instanceof LispBuffer || !(tail.cdr instanceof Cons)) break;
    if (start instanceof Marker && start.buffer !== null) lastMatch.buffer = start.buffer;
    bounds[lastMatch.size] = start === nil ? -1 : positionOfItem(start);
    bounds[lastMatch.size + 1] = start === nil ? -1 : positionOfItem(tail.cdr.car);
    lastMatch.size += 2;
  }
  if (reseat !== nil) reseatMarkers(items);
  return nil;
});

defun('match-data--translate', { min: 1, max: 1 }, (amount) => {
  const offset = checkFixnum(amount);
  const { bounds, size } = lastMatch;
  for (let at = 0; at < size; at += 2) {
    if (bounds[at] < 0) continue;
    bounds[at] = Math.max(0, bounds[at] + offset);
    bounds[at + 1] = Math.max(0, bounds[at + 1] + offset);
  }
  return nil;
});

class SavedMatch implements Cleanup {
  private readonly items = matchList(false);

  unwind(): void {
    setMatchData(this.items, this.items);
  }
}

/** Records on the binding stack that the match data is to be restored, as `save-match-data` does. */
export function saveMatchData(): void {
  recordUnwind(new SavedMatch());
}
