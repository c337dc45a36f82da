/** Trigonometric functions that are rounded as well as those of `exponential.ts`, and for the same reason. */
import { ExtendedTable, fixedSeries, productError, sumError, UNIT } from './extended.ts';

const STEPS = 128;
/** A right angle in three parts. The first two have few enough bits for their multiples to be exact. */
const RIGHT_ANGLE = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21] as const;
/** Outside these magnitudes, the engine's functions serve. */
const LEAST_ARGUMENT = 1e-9;
const GREATEST_ARGUMENT = 1e6;

const sines = new ExtendedTable((step) => fixedSeries((UNIT * BigInt(step)) / BigInt(STEPS), 1, 2));
const cosines = new ExtendedTable((step) => fixedSeries((UNIT * BigInt(step)) / BigInt(STEPS), 0, 2));

/** The low part of the last result of `extendedSine`. */
const rest = new Float64Array(1);

/** The sine of `angle` plus `quarters` right angles. */
function extendedSine(angle: number, quarters: number): number {
  const turns = Math.round(angle / (Math.PI / 2));
  const rough = angle - turns * RIGHT_ANGLE[0];
  const reduced = rough - turns * RIGHT_ANGLE[1];
  const side = reduced < 0 ? -1 : 1;
  const step = Math.round(side * reduced * STEPS);
  const offset = side * reduced - step / STEPS;
  const correction = side * (sumError(rough, -turns * RIGHT_ANGLE[1], reduced) - turns * RIGHT_ANGLE[2]);
  const x = offset + correction;
  const square = x * x;
  const sineLow = sumError(offset, correction, x) - x * square * (1 / 6 - square * (1 / 120 - square / 5040));
  const cosineLow = -square * (1 / 2 - square * (1 / 24 - square / 720));

  // By the addition theorem, from the table's value and slope at the nearest step.
  const quadrant = (turns + quarters) & 3;
  const isCosine = (quadrant & 1) === 1;
  const values = isCosine ? cosines : sines;
  const slopes = isCosine ? sines : cosines;
  const direction = isCosine ? -1 : 1;
  const value = values.high(step);
  const slope = direction * slopes.high(step);
  const product = slope * x;
  const sum = value + product;
  const small = values.low(step) + direction * slopes.low(step) * x + slope * sineLow + value * cosineLow;
  const low = sumError(value, product, sum) + productError(slope, x, product) + small;
  const high = sum + low;
  const sign = (quadrant >= 2 ? -1 : 1) * (isCosine ? 1 : side);
  rest[0] = sign * sumError(sum, low, high);
  return sign * high;
}

function isOrdinary(x: number): boolean {
  return Math.abs(x) > LEAST_ARGUMENT && Math.abs(x) < GREATEST_ARGUMENT;
}

export function sine(angle: number): number {
  return isOrdinary(angle) ? extendedSine(angle, 0) : Math.sin(angle);
}

export function cosine(angle: number): number {
  return isOrdinary(angle) ? extendedSine(angle, 1) : Math.cos(angle);
}

export function tangent(angle: number): number {
  if (!isOrdinary(angle)) return Math.tan(angle);
  const above = extendedSine(angle, 0);
  const aboveLow = rest[0];
  const below = extendedSine(angle, 1);
  const quotient = above / below;
  const back = quotient * below;
  return quotient + (above - back - productError(quotient, below, back) + aboveLow - quotient * rest[0]) / below;
}

/** Each inverse function improves the engine's result by one step of Newton's method. */
export function arcsine(x: number): number {
  const angle = Math.asin(x);
  if (!isOrdinary(angle) || Math.abs(x) === 1) return angle;
  return angle + (x - extendedSine(angle, 0) - rest[0]) / Math.cos(angle);
}

export function arccosine(x: number): number {
  const angle = Math.acos(x);
  if (!isOrdinary(angle) || Math.abs(x) === 1) return angle;
  return angle - (x - extendedSine(angle, 1) - rest[0]) / Math.sin(angle);
}

export function arctangent(y: number, x = 1): number {
  const angle = Math.atan2(y, x);
  if (!isOrdinary(angle) || !isOrdinary(x) || !isOrdinary(y)) return angle;
  const sin = extendedSine(angle, 0);
  const sinLow = rest[0];
  const cos = extendedSine(angle, 1);
  const errors = productError(y, cos, y * cos) - productError(x, sin, x * sin) + y * rest[0] - x * sinLow;
  return angle + (y * cos - x * sin + errors) / (x * cos + y * sin);
}
