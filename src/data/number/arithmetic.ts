/** The four operations and the remainders. The functions of two operands also serve compiled code. */
import { defun } from '../../eval/define.ts';
import { type Integer, LispFloat, type LispNumber, normalizeInteger } from '../../object/number.ts';
import { signal } from '../../object/signal.ts';
import type { Value } from '../../object/value.ts';
import { integerOperand, integerResult, numberOperand, overflow, toDouble } from './operand.ts';
import { makeNaN } from './text.ts';

const LARGEST = Number.MAX_SAFE_INTEGER;

export function divisionByZero(): never {
  return signal('arith-error');
}

export function add(a: Value, b: Value): LispNumber {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= LARGEST && sum >= -LARGEST) return sum;
  }
  const x = numberOperand(a);
  const y = numberOperand(b);
  if (x instanceof LispFloat || y instanceof LispFloat) return new LispFloat(toDouble(x) + toDouble(y));
  return integerResult(BigInt(x) + BigInt(y));
}

export function subtract(a: Value, b: Value): LispNumber {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= LARGEST && difference >= -LARGEST) return difference;
  }
  const x = numberOperand(a);
  const y = numberOperand(b);
  if (x instanceof LispFloat || y instanceof LispFloat) return new LispFloat(toDouble(x) - toDouble(y));
  return integerResult(BigInt(x) - BigInt(y));
}

function multiplyBignums(a: bigint, b: bigint): Integer {
  let product: bigint;
  try {
    product = a * b;
  } catch {
    return overflow();
  }
  return integerResult(product);
}

export function multiply(a: Value, b: Value): LispNumber {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= LARGEST && product >= -LARGEST) return product + 0;
  }
  const x = numberOperand(a);
  const y = numberOperand(b);
  if (x instanceof LispFloat || y instanceof LispFloat) return new LispFloat(toDouble(x) * toDouble(y));
  return multiplyBignums(BigInt(x), BigInt(y));
}

export function divide(a: Value, b: Value): LispNumber {
  const x = numberOperand(a);
  const y = numberOperand(b);
  if (x instanceof LispFloat || y instanceof LispFloat) return new LispFloat(toDouble(x) / toDouble(y));
  if (y === 0) divisionByZero();
  if (typeof x === 'number' && typeof y === 'number') return Math.trunc(x / y) + 0;
  return normalizeInteger(BigInt(x) / BigInt(y));
}

export function negate(a: Value): LispNumber {
  const x = numberOperand(a);
  if (typeof x === 'number') return 0 - x;
  return x instanceof LispFloat ? new LispFloat(-x.value) : -x;
}

/** With one operand, the result is that operand as a number. */
function fold(operands: Value[], operation: (a: Value, b: Value) => LispNumber): LispNumber {
  let result = numberOperand(operands[0]);
  for (let at = 1; at < operands.length; at++) result = operation(result, operands[at]);
  return result;
}

defun('+', { min: 0, max: 'many' }, (operands) => {
  if (operands.length === 2) return add(operands[0], operands[1]);
  return operands.length === 0 ? 0 : fold(operands, add);
});

defun('-', { min: 0, max: 'many' }, (operands) => {
  if (operands.length === 2) return subtract(operands[0], operands[1]);
  if (operands.length === 1) return negate(operands[0]);
  return operands.length === 0 ? 0 : fold(operands, subtract);
});

defun('*', { min: 0, max: 'many' }, (operands) => {
  if (operands.length === 2) return multiply(operands[0], operands[1]);
  return operands.length === 0 ? 1 : fold(operands, multiply);
});

/** One float among the operands makes every step a float division. */
defun('/', { min: 1, max: 'many' }, (operands) => {
  if (operands.length === 2) return divide(operands[0], operands[1]);
  if (operands.length === 1) return divide(1, operands[0]);
  if (!operands.some((operand) => operand instanceof LispFloat)) return fold(operands, divide);
  return fold(operands.with(0, new LispFloat(toDouble(numberOperand(operands[0])))), divide);
});

defun('1+', { min: 1, max: 1 }, (number) => add(number, 1));
defun('1-', { min: 1, max: 1 }, (number) => subtract(number, 1));

defun('%', { min: 2, max: 2 }, (a, b): Integer => {
  const x = integerOperand(a);
  const y = integerOperand(b);
  if (y === 0) divisionByZero();
  if (typeof x === 'number' && typeof y === 'number') return (x % y) + 0;
  return normalizeInteger(BigInt(x) % BigInt(y));
});

function floatModulo(x: number, y: number): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return x + y;
  const rest = x % y;
  if (Number.isNaN(rest)) return makeNaN(true);
  return (y < 0 ? rest > 0 : rest < 0) ? rest + y : rest;
}

defun('mod', { min: 2, max: 2 }, (a, b): LispNumber => {
  const x = numberOperand(a);
  const y = numberOperand(b);
  if (x instanceof LispFloat || y instanceof LispFloat) return new LispFloat(floatModulo(toDouble(x), toDouble(y)));
  if (y === 0) divisionByZero();
  if (typeof x === 'number' && typeof y === 'number') {
    const rest = x % y;
    return (y < 0 ? rest > 0 : rest < 0) ? rest + y : rest + 0;
  }
  const divisor = BigInt(y);
  const rest = BigInt(x) % divisor;
  return normalizeInteger((divisor < 0n ? rest > 0n : rest < 0n) ? rest + divisor : rest);
});
