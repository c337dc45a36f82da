/**
 * How many bytes each kind of object takes, derived from the fields of its class and from the way in
 * which V8 lays objects out on a 64-bit machine.
 */
import { allocated, WORD } from '../object/allocation.ts';
import { Cons } from '../object/cons.ts';
import { makeRun } from '../object/interval/run.ts';
import { LispFloat } from '../object/number.ts';
import { LispString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { LispVector } from '../object/vector.ts';

/** An object starts with its hidden class, and with pointers to further properties and to elements. */
const OBJECT_HEADER = 3 * WORD;
/** A boxed double is a hidden class and the number. Text and elements start with as much. */
const BOX = 2 * WORD;
/** An array is an object with a length, and a store of elements. */
const ARRAY = OBJECT_HEADER + WORD + BOX;

export function shallowSize(object: object): number {
  return OBJECT_HEADER + WORD * Object.keys(object).length;
}

function deriveSizes() {
  // The samples are not Lisp's objects, so they stay out of its counters.
  const counters = { ...allocated };
  const derived = {
    cons: shallowSize(new Cons(null, null)),
    symbol: shallowSize(t),
    string: shallowSize(new LispString('', false)) + BOX,
    vector: shallowSize(new LispVector([])) + ARRAY,
    float: shallowSize(new LispFloat(0.5)) + BOX,
    interval: shallowSize(makeRun(0, null)),
  };
  Object.assign(allocated, counters);
  return derived;
}

let derived: ReturnType<typeof deriveSizes> | undefined;

export function objectSizes(): ReturnType<typeof deriveSizes> {
  return (derived ??= deriveSizes());
}

/** The bytes of all the Lisp data that this run has allocated, as far as the counters tell. */
export function bytesAllocated(): number {
  const sizes = objectSizes();
  return (
    allocated.conses * sizes.cons +
    allocated.floats * sizes.float +
    allocated.vectorCells * WORD +
    allocated.symbols * sizes.symbol +
    allocated.strings * sizes.string +
    allocated.stringChars +
    allocated.intervals * sizes.interval
  );
}
