/** The property lists of runs. They are proper lists of even length, since only the core builds them. */
import { Cons } from '../cons.ts';
import { eq } from '../symbol.ts';
import { nil, type Value } from '../value.ts';

/** The cons whose car is the value of `property`, or `null` if `plist` lacks it. */
export function findProperty(plist: Value, property: Value): Cons | null {
  for (let tail = plist; tail instanceof Cons;) {
    const cell = tail.cdr;
    if (!(cell instanceof Cons)) break;
    if (eq(tail.car, property)) return cell;
    tail = cell.cdr;
  }
  return null;
}

export function forEachProperty(plist: Value, visit: (property: Value, value: Value) => void): void {
  for (let tail = plist; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    visit(tail.car, tail.cdr.car);
  }
}

export function copyPlist(plist: Value): Value {
  if (!(plist instanceof Cons)) return nil;
  const head = new Cons(plist.car, nil);
  let last = head;
  for (let tail = plist.cdr; tail instanceof Cons; tail = tail.cdr) last = last.cdr = new Cons(tail.car, nil);
  return head;
}

/** Sets `property` in place, or adds it at the front, and returns the list. */
export function withProperty(plist: Value, property: Value, value: Value): Value {
  const cell = findProperty(plist, property);
  if (cell === null) return new Cons(property, new Cons(value, plist));
  cell.car = value;
  return plist;
}

/** Sets each property of `added` in turn, so the new ones end up at the front, in reverse order. */
export function withProperties(plist: Value, added: Value): Value {
  let result = plist;
  for (let tail = added; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    result = withProperty(result, tail.car, tail.cdr.car);
  }
  return result;
}

/** Unlinks `property` in place, and returns the list. */
export function withoutProperty(plist: Value, property: Value): Value {
  let result = plist;
  let before: Cons | null = null;
  for (let tail = plist; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    if (!eq(tail.car, property)) before = tail.cdr;
    else if (before === null) result = tail.cdr.cdr;
    else before.cdr = tail.cdr.cdr;
  }
  return result;
}

/** Whether `plist` has every property of `wanted`, each with a value that is the `same`. */
export function hasProperties(plist: Value, wanted: Value, same: (a: Value, b: Value) => boolean = eq): boolean {
  for (let tail = wanted; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    const cell = findProperty(plist, tail.car);
    if (cell === null || !same(cell.car, tail.cdr.car)) return false;
  }
  return true;
}

/** Whether two lists have the same properties, in whatever order. */
export function samePlists(a: Value, b: Value, same: (a: Value, b: Value) => boolean = eq): boolean {
  let restOfA = a;
  let restOfB = b;
  while (restOfA instanceof Cons && restOfB instanceof Cons) {
    restOfA = restOfA.cdr;
    restOfB = restOfB.cdr;
  }
  return restOfA === restOfB && hasProperties(b, a, same);
}
