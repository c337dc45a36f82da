/** Comparing numbers. JavaScript compares a `bigint` with a double exactly, as Lisp must. */
import { defun } from '../../eval/define.ts';
import { LispFloat, type LispNumber } from '../../object/number.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { numberOperand } from './operand.ts';

function magnitudeOf(value: Value): number | bigint {
  if (typeof value === 'number') return value;
  const number = numberOperand(value);
  return number instanceof LispFloat ? number.value : number;
}

export function isLess(a: Value, b: Value): boolean {
  return magnitudeOf(a) < magnitudeOf(b);
}

export function isGreater(a: Value, b: Value): boolean {
  return magnitudeOf(a) > magnitudeOf(b);
}

/** The orders of two numbers, as bits. A NaN is in none. */
const LESS = 1;
const SAME = 2;
const GREATER = 4;

function orderOf(a: Value, b: Value): number {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? LESS : a > b ? GREATER : SAME;
  if (typeof a === 'number' && typeof b === 'bigint') return b > 0n ? LESS : GREATER;
  if (typeof a === 'bigint' && typeof b === 'number') return a > 0n ? GREATER : LESS;
  const x = magnitudeOf(a);
  const y = magnitudeOf(b);
  return x < y ? LESS : x > y ? GREATER : x >= y ? SAME : 0;
}

function holdsThroughout(operands: Value[], orders: number): Value {
  for (let at = 1; at < operands.length; at++) {
    if ((orderOf(operands[at - 1], operands[at]) & orders) === 0) return nil;
  }
  return t;
}

defun('=', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, SAME));
defun('<', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, LESS));
defun('>', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, GREATER));
defun('<=', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, LESS | SAME));
defun('>=', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, GREATER | SAME));
defun('/=', { min: 2, max: 2 }, (a, b) => truth(orderOf(a, b) !== SAME));

function isNaNFloat(number: LispNumber): boolean {
  return number instanceof LispFloat && Number.isNaN(number.value);
}

/** The first operand that no other is in `order` to; but a NaN beats all. */
function extreme(operands: Value[], order: number): LispNumber {
  let best = numberOperand(operands[0]);
  for (let at = 1; at < operands.length; at++) {
    const number = numberOperand(operands[at]);
    if (orderOf(number, best) === order) best = number;
    else if (isNaNFloat(number)) return number;
  }
  return best;
}

defun('max', { min: 1, max: 'many' }, (operands) => extreme(operands, GREATER));
defun('min', { min: 1, max: 'many' }, (operands) => extreme(operands, LESS));
