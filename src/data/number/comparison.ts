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

export function isAtMost(a: Value, b: Value): boolean {
  return magnitudeOf(a) <= magnitudeOf(b);
}

export function isAtLeast(a: Value, b: Value): boolean {
  return magnitudeOf(a) >= magnitudeOf(b);
}

export function isSameNumber(a: Value, b: Value): boolean {
  const x = magnitudeOf(a);
  const y = magnitudeOf(b);
  return typeof x === typeof y ? x === y : x <= y && x >= y;
}

function holdsThroughout(operands: Value[], relation: (a: Value, b: Value) => boolean): Value {
  for (let at = 1; at < operands.length; at++) {
    if (!relation(operands[at - 1], operands[at])) return nil;
  }
  return t;
}

defun('=', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, isSameNumber));
defun('<', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, isLess));
defun('>', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, isGreater));
defun('<=', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, isAtMost));
defun('>=', { min: 1, max: 'many' }, (operands) => holdsThroughout(operands, isAtLeast));
defun('/=', { min: 2, max: 2 }, (a, b) => truth(!isSameNumber(a, b)));

function isNaNFloat(number: LispNumber): boolean {
  return number instanceof LispFloat && Number.isNaN(number.value);
}

/** The first operand that no other `beats`; but a NaN beats all. */
function extreme(operands: Value[], beats: (a: Value, b: Value) => boolean): LispNumber {
  let best = numberOperand(operands[0]);
  for (let at = 1; at < operands.length; at++) {
    const number = numberOperand(operands[at]);
    if (beats(number, best)) best = number;
    else if (isNaNFloat(number)) return number;
  }
  return best;
}

defun('max', { min: 1, max: 'many' }, (operands) => extreme(operands, isGreater));
defun('min', { min: 1, max: 'many' }, (operands) => extreme(operands, isLess));
