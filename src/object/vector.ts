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

/** An array of `length` times `value`, of the one kind that keeps V8's element accesses monomorphic. */
export function filledArray(length: number, value: Value): Value[] {
  if (length > BULK) reserveBulk(WORD * length);
  // Growing a short array costs more than filling it.
  const items = SHORT.slice(0, length);
  if (value !== null) items.fill(value);
  for (let count = items.length; count < length; count++) items.push(value);
  return items;
}
