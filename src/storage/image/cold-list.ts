/**
 * Lists that stay in the image until they are looked into, though what refers to them is decoded.
 * This is only for large parts of variables that every start reads and few programs walk: such a cell
 * has another hidden class than the usual cons, which slows the code that meets it.
 */
import { Cons } from '../../object/cons.ts';
import type { Value } from '../../object/value.ts';

const cold = new WeakSet<Cons>();

export function markCold(list: Value): void {
  if (list instanceof Cons) cold.add(list);
}

export function isCold(list: Cons): boolean {
  return cold.has(list) || undecoded.has(list);
}

const undecoded = new WeakMap<Cons, () => Cons>();

function thaw(cell: Cons): Cons {
  const { car, cdr } = undecoded.get(cell)?.() ?? cell;
  const field = { writable: true, enumerable: true, configurable: true };
  undecoded.delete(cell);
  cold.add(cell);
  return Object.defineProperties(cell, { car: { ...field, value: car }, cdr: { ...field, value: cdr } });
}

function accessor(field: 'car' | 'cdr'): PropertyDescriptor {
  return {
    get(this: Cons): Value {
      return thaw(this)[field];
    },
    set(this: Cons, value: Value) {
      thaw(this)[field] = value;
    },
  };
}

const COLD_CONS = Object.create(Cons.prototype, { car: accessor('car'), cdr: accessor('cdr') }) as Cons;

/** A cons that takes its car and cdr from what `decode` gives, when either is first used. */
export function coldList(decode: () => Cons): Cons {
  const cell = Object.create(COLD_CONS) as Cons;
  undecoded.set(cell, decode);
  return cell;
}

export function isUndecoded(cell: Cons): boolean {
  return undecoded.has(cell);
}
