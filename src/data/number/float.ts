/** Floating-point functions and powers. A NaN for an argument out of range has the reference's sign. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkNumber } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { type Integer, isInteger, LispFloat } from '../../object/number.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { binaryExponent, scale } from './binary.ts';
import { binaryLogarithm, exponential, logarithm, power } from './exponential.ts';
import { allowedWidth, bitLength, integerResult, overflow, toDouble } from './operand.ts';
import { checkFloat } from './rounding.ts';
import { hasSignBit, makeNaN } from './text.ts';
import { arccosine, arcsine, arctangent, cosine, sine, tangent } from './trigonometry.ts';

function doubleOf(value: Value): number {
  return value instanceof LispFloat ? value.value : toDouble(checkNumber(value));
}

/** `result` of a function of `argument`. A NaN passes through; a new one gets the given sign. */
function floatResult(result: number, argument: number, isNaNNegative = true): LispFloat {
  if (!Number.isNaN(result)) return new LispFloat(result);
  return new LispFloat(Number.isNaN(argument) ? argument : makeNaN(isNaNNegative));
}

function defineFunction(name: string, compute: (x: number) => number, isNaNNegative = true): void {
  defun(name, { min: 1, max: 1 }, (value) => {
    const x = doubleOf(value);
    return floatResult(compute(x), x, isNaNNegative);
  });
}

defineFunction('sin', sine);
defineFunction('cos', cosine);
defineFunction('tan', tangent);
defineFunction('asin', arcsine, false);
defineFunction('acos', arccosine, false);
defineFunction('exp', exponential);

defun('sqrt', { min: 1, max: 1 }, (value) => {
  const x = doubleOf(value);
  return floatResult(Math.sqrt(x), x);
});

defun('atan', { min: 1, max: 2 }, (ordinate, abscissa) => {
  const y = doubleOf(ordinate);
  if (abscissa === nil) return floatResult(arctangent(y), y);
  const x = doubleOf(abscissa);
  return floatResult(arctangent(y, x), y + x);
});

defun('log', { min: 1, max: 2 }, (value, baseValue) => {
  const x = doubleOf(value);
  if (baseValue === nil) return floatResult(logarithm(x), x);
  const base = doubleOf(baseValue);
  if (base === 10) return floatResult(Math.log10(x), x, false);
  return floatResult(base === 2 ? binaryLogarithm(x) : logarithm(x) / logarithm(base), x + base);
});

function integerPower(base: Integer, exponent: Integer): Integer {
  if (exponent === 0 || base === 1) return 1;
  if (base === 0) return 0;
  if (base === -1) return BigInt(exponent) % 2n === 0n ? 1 : -1;
  if (typeof base === 'number' && exponent < 53) {
    let product = base;
    for (let count = 1; count < exponent; count++) product *= base;
    if (Math.abs(product) <= Number.MAX_SAFE_INTEGER) return product;
  }
  const bits = typeof base === 'number' ? Math.log2(Math.abs(base)) : bitLength(base) - 1;
  return bits * Number(exponent) > allowedWidth() + 1 ? overflow() : integerResult(BigInt(base) ** BigInt(exponent));
}

defun('expt', { min: 2, max: 2 }, (base, exponent) => {
  if (isInteger(base) && isInteger(exponent) && exponent >= 0) return integerPower(base, exponent);
  const x = doubleOf(base);
  const y = doubleOf(exponent);
  return floatResult(power(x, y), Number.isNaN(x) ? x : y);
});

defun('abs', { min: 1, max: 1 }, (value) => {
  const number = checkNumber(value);
  if (number instanceof LispFloat) return hasSignBit(number.value) ? new LispFloat(-number.value) : number;
  return number < 0 ? -number : number;
});

defun('float', { min: 1, max: 1 }, (value) => (value instanceof LispFloat ? value : new LispFloat(doubleOf(value))));

defun('isnan', { min: 1, max: 1 }, (value) => truth(Number.isNaN(checkFloat(value))));

defun('copysign', { min: 2, max: 2 }, (magnitude, sign) => {
  const x = checkFloat(magnitude);
  return new LispFloat(hasSignBit(x) === hasSignBit(checkFloat(sign)) ? x : -x);
});

defun('frexp', { min: 1, max: 1 }, (value) => {
  const x = doubleOf(value);
  if (x === 0 || !Number.isFinite(x)) return cons(new LispFloat(x), 0);
  const exponent = binaryExponent(x) + 1;
  return cons(new LispFloat(scale(x, -exponent)), exponent);
});

defun('ldexp', { min: 2, max: 2 }, (significand, exponentValue) => {
  const exponent = checkFixnum(exponentValue);
  return new LispFloat(scale(doubleOf(significand), exponent));
});

defun('logb', { min: 1, max: 1 }, (value) => {
  if (typeof value === 'bigint') return bitLength(value) - 1;
  const x = doubleOf(value);
  if (Number.isNaN(x)) return value;
  if (x === 0) return new LispFloat(-Infinity);
  return Number.isFinite(x) ? binaryExponent(x) : new LispFloat(Infinity);
});
