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

/**
 * Any value but nil, taken for a cons. No other value has these fields. Where it nearly always is one, reading
 * a field is quicker than `instanceof`, and several times so until V8 has optimised the code.
 */
export interface Link {
  readonly car?: Value;
  readonly cdr?: Value;
}

export function cons(car: Value, cdr: Value): Cons {
  return new Cons(car, cdr);
}

export function car(list: Value): Value {
  if (list === nil) return nil;
  const { car } = list as Link;
  return car !== undefined ? car : wrongType('listp', list);
}

export function cdr(list: Value): Value {
  if (list === nil) return nil;
  const { cdr } = list as Link;
  return cdr !== undefined ? cdr : wrongType('listp', list);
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
