/** A double as an integer times a power of two, for exact work. */
import { bitLength } from './operand.ts';

const cell = new DataView(new ArrayBuffer(8));
const FRACTION_BITS = 52;
const EXPONENT_BIAS = 1023;
const LEAST_EXPONENT = -1074;

/** A finite `value` is `mantissa` times two to `exponent`. The mantissa has 53 bits unless it is tiny. */
export function decompose(value: number): { mantissa: number; exponent: number } {
  cell.setFloat64(0, value);
  const high = cell.getUint32(0);
  const biased = (high >>> 20) & 0x7ff;
  const magnitude = ((high & 0xfffff) + (biased === 0 ? 0 : 0x100000)) * 2 ** 32 + cell.getUint32(4);
  return {
    mantissa: value < 0 ? -magnitude : magnitude,
    exponent: Math.max(biased, 1) - EXPONENT_BIAS - FRACTION_BITS,
  };
}

/** The exponent of the highest bit of a finite `value` that is not zero. */
export function binaryExponent(value: number): number {
  cell.setFloat64(0, value);
  const biased = (cell.getUint32(0) >>> 20) & 0x7ff;
  return biased > 0 ? biased - EXPONENT_BIAS : LEAST_EXPONENT + bitLength(BigInt(decompose(value).mantissa)) - 1;
}

/** For an exponent from -1022 to 1023. */
function powerOfTwo(exponent: number): number {
  cell.setUint32(0, (exponent + EXPONENT_BIAS) << 20);
  cell.setUint32(4, 0);
  return cell.getFloat64(0);
}

/** `value` times two to `exponent`, rounded once. */
export function scale(value: number, exponent: number): number {
  if (Math.abs(exponent) <= 1022) return value * powerOfTwo(exponent);
  if (value === 0 || !Number.isFinite(value)) return value;
  const own = binaryExponent(value);
  const half = own >> 1;
  const significand = value * powerOfTwo(-half) * powerOfTwo(half - own);
  const total = Math.min(Math.max(own + exponent, -2000), 2000);
  return significand * powerOfTwo(total >> 1) * powerOfTwo(total - (total >> 1));
}

/** The double nearest to a fraction whose denominator is positive. */
export function ratioToDouble(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  if (numerator < 0n) return -ratioToDouble(-numerator, denominator);
  const exponent = Math.max(bitLength(numerator) - bitLength(denominator) - 56, LEAST_EXPONENT - 2);
  const dividend = exponent < 0 ? numerator << BigInt(-exponent) : numerator;
  const divisor = exponent > 0 ? denominator << BigInt(exponent) : denominator;
  // A last bit that is set for any remainder keeps the one rounding from seeing a false tie.
  const quotient = (dividend / divisor) | (dividend % divisor === 0n ? 0n : 1n);
  return scale(Number(quotient), exponent);
}
