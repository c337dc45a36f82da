/** Vectors and records. Each owns the array that it is given. */
import { allocated, BULK, reserveBulk, WORD } from './allocation.ts';
import type { Value } from './value.ts';

export class LispVector {
  readonly items: Value[];

  constructor(items: Value[]) {
    if (items.length > BULK) reserveBulk(0);
    this.items = items;
    allocated.vectorCells += items.length;
  }
}

export class LispRecord {
  /** The first slot is the type. */
  readonly slots: Value[];

  constructor(slots: Value[]) {
    this.slots = slots;
    allocated.vectorCells += slots.length;
  }
}

const SHORT: Value[] = [null];
while (SHORT.length < 256) SHORT.push(null);

/** A long array is joined from so many equal parts. */
const PARTS = 64;

/** Growing an array costs many times more than copying it, and `new Array` makes another kind. */
function copiesOf(value: Value, length: number): Value[] {
  if (length <= SHORT.length) return value === null ? SHORT.slice(0, length) : SHORT.slice(0, length).fill(value);
  const part = copiesOf(value, Math.max(Math.ceil(length / PARTS), SHORT.length));
  return part.concat(
    ...new Array<Value[]>(Math.floor(length / part.length) - 1).fill(part),
    part.slice(0, length % part.length),
  );
}

/** An array of `length` times `value`, of the one kind that keeps V8's element accesses monomorphic. */
export function filledArray(length: number, value: Value): Value[] {
  if (length > BULK) reserveBulk(WORD * length);
  return copiesOf(value, length);
}
