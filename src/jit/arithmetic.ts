/**
 * Arithmetic for generated code, where not all operands are integers. Each function gives `undefined`
 * for what needs the primitive: most bignums, markers, errors, and an operand that is `undefined` itself.
 */
import { isInteger, LispFloat } from '../object/number.ts';
import type { Value } from '../object/value.ts';

type Operand = Value | undefined;

function doubleOf(operand: Operand): number | undefined {
  if (operand instanceof LispFloat) return operand.value;
  return typeof operand === 'number' ? operand : undefined;
}

function resultOf(a: Operand, b: Operand, result: number): Operand {
  if (typeof a !== 'number' || typeof b !== 'number') return new LispFloat(result);
  return Math.abs(result) <= Number.MAX_SAFE_INTEGER ? result + 0 : undefined;
}

export function add(a: Operand, b: Operand): Operand {
  const x = doubleOf(a);
  const y = doubleOf(b);
  return x === undefined || y === undefined ? undefined : resultOf(a, b, x + y);
}

export function subtract(a: Operand, b: Operand): Operand {
  const x = doubleOf(a);
  const y = doubleOf(b);
  return x === undefined || y === undefined ? undefined : resultOf(a, b, x - y);
}

export function multiply(a: Operand, b: Operand): Operand {
  const x = doubleOf(a);
  const y = doubleOf(b);
  return x === undefined || y === undefined ? undefined : resultOf(a, b, x * y);
}

export function divide(a: Operand, b: Operand): Operand {
  const x = doubleOf(a);
  const y = doubleOf(b);
  if (x === undefined || y === undefined || (typeof a === 'number' && typeof b === 'number')) return undefined;
  return new LispFloat(x / y);
}

/** JavaScript compares a `bigint` with a double exactly, as Lisp does. */
function magnitudeOf(operand: Operand): number | bigint | undefined {
  if (operand instanceof LispFloat) return operand.value;
  return typeof operand === 'number' || typeof operand === 'bigint' ? operand : undefined;
}

// That is slow, though, and programs often compare with `most-positive-fixnum`. A `bigint` lies beyond all
// other integers, so its sign decides.

export function isLess(a: Operand, b: Operand): boolean | undefined {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a < b;
  if (typeof a === 'number' && typeof b === 'bigint') return b > 0n;
  if (typeof a === 'bigint' && typeof b === 'number') return a < 0n;
  const x = magnitudeOf(a);
  const y = magnitudeOf(b);
  return x === undefined || y === undefined ? undefined : x < y;
}

export function isLessOrEqual(a: Operand, b: Operand): boolean | undefined {
  if (typeof a === 'number' && typeof b === 'bigint') return b > 0n;
  if (typeof a === 'bigint' && typeof b === 'number') return a < 0n;
  const x = magnitudeOf(a);
  const y = magnitudeOf(b);
  return x === undefined || y === undefined ? undefined : x <= y;
}

export function isEqual(a: Operand, b: Operand): boolean | undefined {
  if (typeof a === 'bigint' || typeof b === 'bigint') {
    return isInteger(a ?? null) && isInteger(b ?? null) ? a === b : undefined;
  }
  const x = doubleOf(a);
  const y = doubleOf(b);
  return x === undefined || y === undefined ? undefined : x === y;
}
