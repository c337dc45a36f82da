/**
 * Exponentials, logarithms and powers that are rounded correctly in all but the rarest cases, as the
 * GNU C library's are. The engine's own are often off in the last digit: there, 10 to -4 is not 0.0001.
 * They still serve the special arguments, whose results are exact.
 */
import { binaryExponent, scale } from './binary.ts';
import { ExtendedTable, fixedLogarithm, fixedSeries, productError, sumError } from './extended.ts';

const STEPS = 128;
/** The logarithm of 2 in two parts. The first has few enough bits for its multiples to be exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
/** Results this near to the ends of the range are left to the engine. */
const LARGEST_EXPONENT = 708;
const LEAST_NORMAL = 2.2250738585072014e-308;

const powersOfTwo = new ExtendedTable((step) =>
  fixedSeries((fixedLogarithm(2, 1) * BigInt(step)) / BigInt(STEPS), 0, 1),
);
const logarithms = new ExtendedTable((step) => fixedLogarithm(step, STEPS));

/** The low part of the last result of `extendedLogarithm`. */
const rest = new Float64Array(1);

function extendedLogarithm(x: number): number {
  const exponent = Math.min(binaryExponent(x * Math.SQRT2), 1024);
  const significand = scale(x, -exponent);
  const step = Math.round(significand * STEPS);
  const centre = step / STEPS;
  const ratio = (significand - centre) / centre;
  const back = ratio * centre;
  const ratioLow = (significand - centre - back - productError(ratio, centre, back)) / centre;
  const square = ratio * ratio;
  const tail =
    1 / 3 - ratio * (1 / 4 - ratio * (1 / 5 - ratio * (1 / 6 - ratio * (1 / 7 - ratio * (1 / 8 - ratio / 9)))));
  const whole = exponent * LN2_HIGH;
  const known = logarithms.high(step);
  const first = whole + known;
  const second = first + ratio;
  const third = second - square / 2;
  const errors = sumError(whole, known, first) + sumError(first, ratio, second) + sumError(second, -square / 2, third);
  const small = ratioLow * (1 - ratio) - productError(ratio, ratio, square) / 2 + square * ratio * tail;
  const low = errors + logarithms.low(step) + small + exponent * LN2_LOW;
  const high = third + low;
  rest[0] = sumError(third, low, high);
  return high;
}

function extendedExponential(high: number, low: number): number {
  const steps = Math.round(high * (STEPS / Math.LN2));
  const reduced = high - steps * (LN2_HIGH / STEPS);
  const correction = low - steps * (LN2_LOW / STEPS);
  const x = reduced + correction;
  const tail =
    sumError(reduced, correction, x) + x * x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720))));
  const step = steps & (STEPS - 1);
  const known = powersOfTwo.high(step);
  const product = known * x;
  const sum = known + product;
  const small = productError(known, x, product) + known * tail + powersOfTwo.low(step) * (1 + x);
  return scale(sum + (sumError(known, product, sum) + small), (steps - step) / STEPS);
}

function isOrdinary(x: number): boolean {
  return x >= LEAST_NORMAL && x < Infinity;
}

export function exponential(x: number): number {
  return Math.abs(x) < LARGEST_EXPONENT ? extendedExponential(x, 0) : Math.exp(x);
}

export function logarithm(x: number): number {
  return isOrdinary(x) ? extendedLogarithm(x) : Math.log(x);
}

export function binaryLogarithm(x: number): number {
  if (!isOrdinary(x)) return Math.log2(x);
  const high = extendedLogarithm(x);
  const quotient = high / LN2_HIGH;
  const back = quotient * LN2_HIGH;
  return quotient + (high - back - productError(quotient, LN2_HIGH, back) + rest[0] - quotient * LN2_LOW) / Math.LN2;
}

export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (exponent === 2) return base * base;
  const magnitude = Math.abs(base);
  if (!isOrdinary(magnitude) || (base < 0 && !Number.isInteger(exponent))) return base ** exponent;
  const high = extendedLogarithm(magnitude);
  const product = exponent * high;
  if (!(Math.abs(product) < 2 * LARGEST_EXPONENT) || high === 0) return base ** exponent;
  const result = extendedExponential(product, productError(exponent, high, product) + exponent * rest[0]);
  return base < 0 && exponent % 2 !== 0 ? -result : result;
}
