/** The parameter lists of terminals, frames and windows. */
import { Cons, cons } from '../object/cons.ts';
import { assq, listFrom, listToArray } from '../object/list.ts';
import { nil, type Value } from '../object/value.ts';

export function alistGet(alist: Value, key: Value): Value {
  return assq(key, alist)?.cdr ?? nil;
}

/** Sets `key` in place, or adds it at the front, and returns the list. */
export function alistPut(alist: Value, key: Value, value: Value): Value {
  const entry = assq(key, alist);
  if (entry === nil) return cons(cons(key, value), alist);
  entry.cdr = value;
  return alist;
}

export function alistCopy(alist: Value): Value {
  return listFrom(listToArray(alist).map((entry) => (entry instanceof Cons ? cons(entry.car, entry.cdr) : entry)));
}
