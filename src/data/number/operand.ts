/** What arithmetic takes, and the limit on what it gives. */
import { defvar } from '../../eval/defvar.ts';
import {
  type Integer,
  isInteger,
  isNumber,
  LispFloat,
  type LispNumber,
  MOST_NEGATIVE_FIXNUM,
  MOST_POSITIVE_FIXNUM,
  normalizeInteger,
} from '../../object/number.ts';
import { Positioned } from '../../object/opaque.ts';
import { signal, wrongType } from '../../object/signal.ts';
import type { Value } from '../../object/value.ts';

defvar('most-positive-fixnum', MOST_POSITIVE_FIXNUM, { constant: true });
defvar('most-negative-fixnum', MOST_NEGATIVE_FIXNUM, { constant: true });

const integerWidth = defvar('integer-width', 65536, { type: 'integer' });

/** Integers of this many bits are allowed whatever `integer-width` says. */
const LEAST_WIDTH = 128;
/** The engine's own limit is a little above. */
const GREATEST_WIDTH = 2 ** 30 - 64;

export function numberOperand(value: Value): LispNumber {
  if (isNumber(value)) return value;
  return value instanceof Positioned ? value.toPosition() : wrongType('number-or-marker-p', value);
}

export function integerOperand(value: Value): Integer {
  if (isInteger(value)) return value;
  return value instanceof Positioned ? value.toPosition() : wrongType('integer-or-marker-p', value);
}

export function toDouble(number: LispNumber): number {
  if (typeof number === 'number') return number;
  return number instanceof LispFloat ? number.value : Number(number);
}

export function overflow(): never {
  return signal('overflow-error');
}

/** The number of bits in the magnitude of `integer`. */
export function bitLength(integer: bigint): number {
  const digits = (integer < 0n ? -integer : integer).toString(16);
  return 4 * digits.length + 28 - Math.clz32(parseInt(digits[0], 16));
}

/** How many bits the magnitude of a result may have. */
export function allowedWidth(): number {
  return Math.min(Math.max(integerWidth.integerOr(GREATEST_WIDTH), LEAST_WIDTH), GREATEST_WIDTH);
}

/** Powers of two to compare with, which is far cheaper than counting a result's bits. */
const NARROW_BOUND = 1n << BigInt(LEAST_WIDTH);
let bounds = { width: LEAST_WIDTH, above: NARROW_BOUND, below: -NARROW_BOUND };

/** The normal form of a result, which must be within `integer-width`. */
export function integerResult(integer: bigint): Integer {
  if (integer < NARROW_BOUND && integer > -NARROW_BOUND) return normalizeInteger(integer);
  const width = allowedWidth();
  if (width === GREATEST_WIDTH) return integer;
  if (width !== bounds.width) bounds = { width, above: 1n << BigInt(width), below: -1n << BigInt(width) };
  return integer < bounds.above && integer > bounds.below ? integer : overflow();
}

/** The integer that a whole double stands for. */
export function wholeToInteger(whole: number): Integer {
  if (Number.isSafeInteger(whole)) return whole + 0;
  return Number.isFinite(whole) ? integerResult(BigInt(whole)) : overflow();
}
