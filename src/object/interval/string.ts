/** The text properties of strings, for the layers that know no buffers. Positions count from 0. */
import { Cons } from '../cons.ts';
import { listLength } from '../list.ts';
import { error, outOfRange } from '../signal.ts';
import type { LispString } from '../string.ts';
import { nil, type Value } from '../value.ts';
import { copyPlist, hasProperties, samePlists, withProperties } from './plist.ts';
import { IntervalTree } from './tree.ts';

/** A property list as Lisp may give one. Anything but a list stands for that property with the value nil. */
export function checkPropertyList(properties: Value): Value {
  if (properties === nil) return nil;
  if (!(properties instanceof Cons)) return new Cons(properties, new Cons(nil, nil));
  let tail: Value = properties;
  for (let pairs = 0; tail instanceof Cons; tail = tail.cdr.cdr) {
    if (!(tail.cdr instanceof Cons)) return error('Odd length text property list');
    if (++pairs === 1024) listLength(properties);
  }
  return properties;
}

/** Adds `plist` to the range, as `add-text-properties` does: new properties go in front, one by one. */
export function addStringProperties(string: LispString, from: number, to: number, plist: Value): void {
  if (plist === nil || from >= to) return;
  const tree = (string.intervals ??= new IntervalTree(string.length));
  for (let position = from; position < to;) {
    let run = tree.runAt(position);
    if (!hasProperties(run.plist, plist)) {
      run = tree.isolate(position, to);
      run.plist = withProperties(run.plist, plist);
    }
    position = tree.foundStart + run.length;
  }
}

/** `set-text-properties` on a string, with its checks. The reader uses it for `#(...)`. */
export function setStringProperties(string: LispString, start: number, end: number, properties: Value): void {
  const plist = checkPropertyList(properties);
  const from = Math.min(start, end);
  const to = Math.max(start, end);
  if (from === to) return;
  if (from < 0 || to > string.length) outOfRange(start, end);
  if (plist !== nil) (string.intervals ??= new IntervalTree(string.length)).set(from, to, copyPlist(plist));
  else if (to - from === string.length) string.intervals = null;
  else string.intervals?.set(from, to, nil);
}

/**
 * Adds the properties of a range of `source` to `target`, from `offset` on. That reverses each list,
 * as `concat`, `substring` and `mapconcat` are seen to do. `copy-sequence` uses `IntervalTree.copy`.
 */
export function copyStringProperties(
  source: LispString,
  from: number,
  to: number,
  target: LispString,
  offset: number,
): void {
  source.intervals?.forEach(from, to, (start, end, plist) => {
    addStringProperties(target, start - from + offset, Math.min(end - from + offset, target.length), plist);
  });
}

/** Visits each run of `string` that has properties, as the printer shows them. */
export function forEachPropertyRun(
  string: LispString,
  visit: (start: number, end: number, plist: Value) => void,
): void {
  string.intervals?.forEach(0, string.length, (start, end, plist) => {
    if (plist !== nil) visit(start, end, plist);
  });
}

/** Whether two strings of one length have the same properties everywhere, by `same` on the values. */
export function sameStringProperties(a: LispString, b: LispString, same: (a: Value, b: Value) => boolean): boolean {
  const first = a.intervals;
  const second = b.intervals;
  if (first === null || second === null) return (first ?? second)?.hasProperties() !== true;
  for (let position = 0; position < a.length;) {
    const run = first.runAt(position);
    const end = first.foundStart + run.length;
    const other = second.runAt(position);
    position = Math.min(end, second.foundStart + other.length);
    if (!samePlists(run.plist, other.plist, same)) return false;
  }
  return true;
}
