/** Building and walking lists. Every walk here notices a cycle and an improper end. */
import { BULK, CONS_BYTES, reserveBulk } from './allocation.ts';
import { Cons, type List } from './cons.ts';
import { signal, wrongType } from './signal.ts';
import { bare, eq, type LispSymbol, PositionedSymbol, symbolPositions } from './symbol.ts';
import { nil, type Value } from './value.ts';

export function list(...items: Value[]): List {
  return listFrom(items);
}

/** A list of the items from `start` on. */
export function listFrom(items: readonly Value[], start = 0): List {
  if (items.length > BULK) reserveBulk(CONS_BYTES * items.length);
  let result: List = nil;
  for (let at = items.length - 1; at >= start; at--) result = new Cons(items[at], result);
  return result;
}

/** Builds a list from front to back. */
export class ListBuilder {
  head: List = nil;
  private last: List = nil;
  private count = 0;

  add(item: Value): void {
    if (++this.count % BULK === 0) reserveBulk(CONS_BYTES * BULK);
    const cell = new Cons(item, nil);
    if (this.last === nil) this.head = cell;
    else this.last.cdr = cell;
    this.last = cell;
  }

  /** The list, with `tail` as its last cdr. */
  finish(tail: Value): Value {
    if (this.last === nil) return tail;
    this.last.cdr = tail;
    return this.head;
  }
}

/** A walk calls `checkAcyclic` once, after this many steps, so short walks only pay for a counter. */
export const LONG_WALK = 2048;

export function isCircular(start: Value): boolean {
  let landmark = start;
  let steps = 0;
  for (let tail = start; tail instanceof Cons;) {
    tail = tail.cdr;
    if (tail === landmark) return true;
    steps++;
    if ((steps & (steps - 1)) === 0) landmark = tail;
  }
  return false;
}

export function checkAcyclic(start: Value): void {
  if (isCircular(start)) signal('circular-list', start);
  // A long walk may be making a copy.
  reserveBulk(0);
}

export function listLength(items: Value): number {
  let length = 0;
  let tail = items;
  for (; tail instanceof Cons; tail = tail.cdr) {
    if (++length === LONG_WALK) checkAcyclic(items);
  }
  if (tail !== nil) wrongType('listp', tail);
  return length;
}

export function listToArray(items: Value): Value[] {
  const array: Value[] = [];
  let tail = items;
  for (; tail instanceof Cons; tail = tail.cdr) {
    if (array.push(tail.car) === LONG_WALK) checkAcyclic(items);
  }
  if (tail !== nil) wrongType('listp', tail);
  return array;
}

/** Whether a search that has taken `steps` steps from `start` has seen every cell of a cycle. */
function isGoingRound(start: Value, steps: number): boolean {
  if ((steps & (steps - 1)) !== 0) return false;
  let landmark = start;
  let tail = start;
  for (let step = 1; step <= steps >> 1 && tail instanceof Cons; step++) {
    tail = tail.cdr;
    if (tail === landmark) return true;
    if ((step & (step - 1)) === 0) landmark = tail;
  }
  return false;
}

/** For a search, which may succeed inside a cycle: call it at each step from `LONG_WALK` on. */
export function checkProgress(start: Value, steps: number): void {
  if (isGoingRound(start, steps)) signal('circular-list', start);
}

/** `eq` for a search, which has taken the position off `wanted` beforehand. */
function isWanted(element: Value, wanted: Value): boolean {
  if (typeof element !== 'object') return element === wanted;
  if (typeof wanted !== 'object') return false;
  return (
    element === wanted || (symbolPositions.enabled && element instanceof PositionedSymbol && element.symbol === wanted)
  );
}

export function memq(item: Value, items: Value): List {
  const wanted = bare(item);
  let steps = 0;
  let tail = items;
  for (; tail instanceof Cons; tail = tail.cdr) {
    if (isWanted(tail.car, wanted)) return tail;
    if (++steps >= LONG_WALK) checkProgress(items, steps);
  }
  return tail === nil ? nil : wrongType('listp', items);
}

export function assq(key: Value, alist: Value): List {
  const wanted = bare(key);
  let steps = 0;
  let tail = alist;
  for (; tail instanceof Cons; tail = tail.cdr) {
    const entry = tail.car;
    if (entry instanceof Cons && isWanted(entry.car, wanted)) return entry;
    if (++steps >= LONG_WALK) checkProgress(alist, steps);
  }
  return tail === nil ? nil : wrongType('listp', alist);
}

/** The value of `key`, or nil. Like `plist-get`, it accepts anything as `plist`. */
export function plistGet(plist: Value, key: Value): Value {
  const wanted = bare(key);
  let steps = 0;
  for (let tail = plist; tail instanceof Cons;) {
    const rest = tail.cdr;
    if (!(rest instanceof Cons)) break;
    if (isWanted(tail.car, wanted)) return rest.car;
    tail = rest.cdr;
    if (++steps >= LONG_WALK && isGoingRound(plist, steps)) break;
  }
  return nil;
}

/** Sets `key` in place, or adds it at the end, and returns the plist. */
export function plistPut(plist: Value, key: Value, value: Value): Value {
  let steps = 0;
  let last: List = nil;
  let tail = plist;
  for (; tail instanceof Cons; tail = last.cdr) {
    if (!(tail.cdr instanceof Cons)) return wrongType('plistp', plist);
    last = tail.cdr;
    if (eq(tail.car, key)) {
      last.car = value;
      return plist;
    }
    if (++steps >= LONG_WALK) checkProgress(plist, steps);
  }
  if (tail !== nil) wrongType('plistp', plist);
  const added = new Cons(key, new Cons(value, nil));
  if (last === nil) return added;
  last.cdr = added;
  return plist;
}

export function getProperty(symbol: LispSymbol, property: Value): Value {
  return plistGet(symbol.plist, property);
}

export function putProperty(symbol: LispSymbol, property: Value, value: Value): void {
  symbol.plist = plistPut(symbol.plist, property, value);
}
