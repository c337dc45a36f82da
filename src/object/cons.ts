/** The cons cell and its checked accessors. */
import { allocated } from './allocation.ts';
import { wrongType } from './signal.ts';
import { nil, type Value } from './value.ts';

export class Cons {
  car: Value;
  cdr: Value;

  constructor(car: Value, cdr: Value) {
    this.car = car;
    this.cdr = cdr;
    allocated.conses++;
  }
}

export type List = Cons | null;

export function cons(car: Value, cdr: Value): Cons {
  return new Cons(car, cdr);
}

export function car(list: Value): Value {
  if (list instanceof Cons) return list.car;
  return list === nil ? nil : wrongType('listp', list);
}

export function cdr(list: Value): Value {
  if (list instanceof Cons) return list.cdr;
  return list === nil ? nil : wrongType('listp', list);
}

export function carSafe(value: Value): Value {
  return value instanceof Cons ? value.car : nil;
}

export function cdrSafe(value: Value): Value {
  return value instanceof Cons ? value.cdr : nil;
}

export function isList(value: Value): value is List {
  return value === nil || value instanceof Cons;
}
