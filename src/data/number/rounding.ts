/** Rounding to integers. A division is rounded exactly, also when an operand is a float. */
import { defun } from '../../eval/define.ts';
import { checkNumber } from '../../object/check.ts';
import { type Integer, LispFloat, type LispNumber } from '../../object/number.ts';
import { wrongType } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { divisionByZero } from './arithmetic.ts';
import { decompose } from './binary.ts';
import { integerResult, overflow, toDouble, wholeToInteger } from './operand.ts';

interface Rounding {
  ofDouble(value: number): number;
  /**
   * Whether an inexact quotient that was cut towards zero must move away from zero. `excess` has
   * the sign of the cut fraction's magnitude less a half.
   */
  movesAway(isNegative: boolean, excess: number, isOdd: boolean): boolean;
}

function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const DOWN: Rounding = { ofDouble: Math.floor, movesAway: (isNegative) => isNegative };
const UP: Rounding = { ofDouble: Math.ceil, movesAway: (isNegative) => !isNegative };
const TOWARDS_ZERO: Rounding = { ofDouble: Math.trunc, movesAway: () => false };
const NEAREST: Rounding = {
  ofDouble: roundHalfEven,
  movesAway: (_isNegative, excess, isOdd) => excess > 0 || (excess === 0 && isOdd),
};

function divideSmall(dividend: number, divisor: number, rounding: Rounding): number {
  const quotient = Math.trunc(dividend / divisor) + 0;
  const rest = dividend % divisor;
  if (rest === 0) return quotient;
  const isNegative = dividend < 0 !== divisor < 0;
  if (!rounding.movesAway(isNegative, 2 * Math.abs(rest) - Math.abs(divisor), quotient % 2 !== 0)) return quotient;
  return isNegative ? quotient - 1 : quotient + 1;
}

function absolute(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

function divideLarge(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  const isNegative = dividend < 0n !== divisor < 0n;
  // The rest costs as much again, and cannot matter if not even the largest would move the quotient.
  if (!rounding.movesAway(isNegative, 1, true)) return quotient;
  const rest = dividend - quotient * divisor;
  if (rest === 0n) return quotient;
  const excess = Number(2n * absolute(rest) - absolute(divisor));
  if (!rounding.movesAway(isNegative, excess, (quotient & 1n) === 1n)) return quotient;
  return isNegative ? quotient - 1n : quotient + 1n;
}

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  return dividend < 0n !== divisor < 0n && quotient * divisor !== dividend ? quotient - 1n : quotient;
}

function binaryParts(number: LispNumber): { mantissa: Integer; exponent: number } {
  if (!(number instanceof LispFloat)) return { mantissa: number, exponent: 0 };
  return Number.isFinite(number.value) ? decompose(number.value) : overflow();
}

function roundQuotient(dividend: LispNumber, divisor: LispNumber, rounding: Rounding): Integer {
  const y = toDouble(divisor);
  if (y === 0) divisionByZero();
  if (typeof dividend === 'number' && typeof divisor === 'number') return divideSmall(dividend, divisor, rounding);
  if (typeof dividend !== 'bigint' && typeof divisor !== 'bigint') {
    // A rounded quotient that is no multiple of a half is on the same side of each as the true one.
    const quotient = toDouble(dividend) / y;
    if (Number.isFinite(2 * quotient) && !Number.isInteger(2 * quotient)) return rounding.ofDouble(quotient) + 0;
  }
  const above = binaryParts(dividend);
  if (divisor instanceof LispFloat && Math.abs(y) === Infinity) return 0;
  const below = binaryParts(divisor);
  const lead = above.exponent - below.exponent;
  const numerator = BigInt(above.mantissa) << BigInt(Math.max(lead, 0));
  return integerResult(divideLarge(numerator, BigInt(below.mantissa) << BigInt(Math.max(-lead, 0)), rounding));
}

function round(value: Value, divisor: Value, rounding: Rounding): Integer {
  const number = checkNumber(value);
  if (divisor !== nil) return roundQuotient(number, checkNumber(divisor), rounding);
  return number instanceof LispFloat ? wholeToInteger(rounding.ofDouble(number.value)) : number;
}

defun('floor', { min: 1, max: 2 }, (number, divisor) => round(number, divisor, DOWN));
defun('ceiling', { min: 1, max: 2 }, (number, divisor) => round(number, divisor, UP));
defun('truncate', { min: 1, max: 2 }, (number, divisor) => round(number, divisor, TOWARDS_ZERO));
defun('round', { min: 1, max: 2 }, (number, divisor) => round(number, divisor, NEAREST));

export function checkFloat(value: Value): number {
  return value instanceof LispFloat ? value.value : wrongType('floatp', value);
}

defun('ffloor', { min: 1, max: 1 }, (float) => new LispFloat(Math.floor(checkFloat(float))));
defun('fceiling', { min: 1, max: 1 }, (float) => new LispFloat(Math.ceil(checkFloat(float))));
defun('ftruncate', { min: 1, max: 1 }, (float) => new LispFloat(Math.trunc(checkFloat(float))));
defun('fround', { min: 1, max: 1 }, (float) => new LispFloat(roundHalfEven(checkFloat(float))));
