/** Floats, and the normal form of integers. */
import { allocated } from './allocation.ts';
import type { Value } from './value.ts';

export class LispFloat {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
    allocated.floats++;
  }
}

export type Integer = number | bigint;
export type LispNumber = Integer | LispFloat;

export const MOST_POSITIVE_FIXNUM = 2n ** 61n - 1n;
export const MOST_NEGATIVE_FIXNUM = -(2n ** 61n);

const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/**
 * The same number, but for -0, and unboxed if it is a small integer. What V8 reads from a `Float64Array`, or from a field that
 * has ever held a fraction or `Infinity`, is boxed, and so is every sum with it. One such position makes V8 widen
 * the field for point, and throw away the optimised code that reads it.
 */
export function compact(number: number): number {
  const small = number | 0;
  return small === number ? small : number;
}

/** Every `bigint` result passes through here, so that one integer has one representation. */
export function normalizeInteger(integer: bigint): Integer {
  return integer >= -LARGEST_SAFE && integer <= LARGEST_SAFE ? Number(integer) : integer;
}

export function isInteger(value: Value): value is Integer {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isFixnum(value: Value): value is Integer {
  if (typeof value === 'number') return true;
  return typeof value === 'bigint' && value >= MOST_NEGATIVE_FIXNUM && value <= MOST_POSITIVE_FIXNUM;
}

export function isNumber(value: Value): value is LispNumber {
  return typeof value === 'number' || value instanceof LispFloat || typeof value === 'bigint';
}
