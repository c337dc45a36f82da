/** Building and walking lists. Every walk here notices a cycle and an improper end. */
import { BULK, CONS_BYTES, reserveBulk } from './allocation.ts';
import { car, cdr, Cons, type Link, type List } from './cons.ts';
import { signal, wrongType } from './signal.ts';
import { eq, LispSymbol, symbolPositions, t } from './symbol.ts';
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
  let landmark: Value = nil;
  for (let tail = items; tail !== nil; tail = cdr(tail)) {
    if (++length < LONG_WALK) continue;
    // One pass finds a cycle too: the landmark moves on at each power of two, and is met again only in one.
    if (tail === landmark) signal('circular-list', items);
    if ((length & (length - 1)) === 0) landmark = tail;
  }
  // A long walk may be for making a copy.
  if (length >= LONG_WALK) reserveBulk(0);
  return length;
}

export function listToArray(items: Value): Value[] {
  const array: Value[] = [];
  for (let tail = items; tail !== nil; tail = (tail as Cons).cdr) {
    if (array.push(car(tail)) === LONG_WALK) checkAcyclic(items);
  }
  return array;
}

/** The elements of `list`, or `undefined` if it is not proper. */
export function itemsOf(list: Value): Value[] | undefined {
  if (isCircular(list)) return undefined;
  const items: Value[] = [];
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) items.push(tail.car);
  return tail === nil ? items : undefined;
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

/** Whether `value` is a symbol to which nothing else is `eq`. */
function isUniqueSymbol(value: Value): value is LispSymbol {
  return value instanceof LispSymbol && !(value.hasPositions && symbolPositions.enabled);
}

const holder = { symbol: t };

/**
 * Reading `symbol` back from a field tells V8 that it is an object. Comparing an element with it is then one
 * instruction, which does not fetch the element, and a search takes half the time.
 */
function knownObject(symbol: LispSymbol): LispSymbol {
  holder.symbol = symbol;
  const known = holder.symbol;
  holder.symbol = t;
  return known;
}

export function memq(item: Value, items: Value): List {
  const isUnique = isUniqueSymbol(item);
  const symbol = knownObject(isUnique ? item : t);
  let steps = 0;
  for (let tail = items; tail !== nil; tail = (tail as Cons).cdr) {
    const element = (tail as Link).car;
    if (element === undefined) return wrongType('listp', items);
    if (isUnique ? symbol === element : eq(item, element)) return tail as Cons;
    if (++steps >= LONG_WALK) checkProgress(items, steps);
  }
  return nil;
}

export function assq(key: Value, alist: Value): List {
  const isUnique = isUniqueSymbol(key);
  const symbol = knownObject(isUnique ? key : t);
  let steps = 0;
  for (let tail = alist; tail !== nil; tail = (tail as Cons).cdr) {
    const entry = (tail as Link).car;
    if (entry === undefined) return wrongType('listp', alist);
    const candidate = (entry as Link | null)?.car;
    if (isUnique ? symbol === candidate : candidate !== undefined && eq(key, candidate)) return entry as Cons;
    if (++steps >= LONG_WALK) checkProgress(alist, steps);
  }
  return nil;
}

export function rassq(value: Value, alist: Value): List {
  const isUnique = isUniqueSymbol(value);
  const symbol = knownObject(isUnique ? value : t);
  let steps = 0;
  for (let tail = alist; tail !== nil; tail = (tail as Cons).cdr) {
    const entry = (tail as Link).car;
    if (entry === undefined) return wrongType('listp', alist);
    const candidate = (entry as Link | null)?.cdr;
    if (isUnique ? symbol === candidate : candidate !== undefined && eq(value, candidate)) return entry as Cons;
    if (++steps >= LONG_WALK) checkProgress(alist, steps);
  }
  return nil;
}

/**
 * The tail of `plist` that starts with `key`. Failing that, it is what ends the list, or `undefined`
 * if the list goes round.
 */
export function plistTail(plist: Value, key: Value): Value | undefined {
  const isUnique = isUniqueSymbol(key);
  const symbol = knownObject(isUnique ? key : t);
  let tail = plist;
  for (let steps = 1; tail !== nil; steps++) {
    const candidate = (tail as Link).car;
    if (candidate === undefined || (isUnique ? symbol === candidate : eq(key, candidate))) break;
    const rest = (tail as Cons).cdr;
    const next = (rest as Link | null)?.cdr;
    if (next === undefined) return rest;
    tail = next;
    if (steps >= LONG_WALK && isGoingRound(plist, steps)) return undefined;
  }
  return tail;
}

/** The value of `key`, or nil. Like `plist-get`, it accepts anything as `plist`. */
export function plistGet(plist: Value, key: Value): Value {
  if (plist === nil) return nil;
  const rest = (plistTail(plist, key) as Link | null | undefined)?.cdr;
  return (rest as Link | null | undefined)?.car ?? nil;
}

/** Sets `key` in place, or adds it at the end, and returns the plist. */
export function plistPut(plist: Value, key: Value, value: Value, isSame = eq): Value {
  let steps = 0;
  let last: List = nil;
  for (let tail = plist; tail !== nil; tail = last.cdr) {
    const rest = (tail as Link).cdr;
    if ((rest as Link | null | undefined)?.cdr === undefined) return wrongType('plistp', plist);
    last = rest as Cons;
    if (isSame((tail as Cons).car, key)) {
      last.car = value;
      return plist;
    }
    if (++steps >= LONG_WALK) checkProgress(plist, steps);
  }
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
