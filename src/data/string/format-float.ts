/**
 * The conversions `%e`, `%f` and `%g`, exact to any precision. A value halfway between two results
 * goes to the even one, where JavaScript's own conversions go up.
 */

/** No float has more digits than this after its point, so the rest are zeros. */
const MOST_DECIMALS = 1100;
const LONGEST_NATIVE = 20;

/** `magnitude` times ten to the `power`, rounded. */
function scaled(magnitude: number | bigint, power: number): bigint {
  let shift = 0n;
  let whole = magnitude;
  while (typeof whole === 'number' && !Number.isInteger(whole)) {
    whole *= 2 ** 32;
    shift += 32n;
  }
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(power, 0));
  const denominator = (10n ** BigInt(Math.max(-power, 0))) << shift;
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

function scaledDigits(magnitude: number | bigint, power: number): string {
  const zeros = Math.max(0, power - MOST_DECIMALS);
  return scaled(magnitude, power - zeros).toString() + '0'.repeat(zeros);
}

function mayBeHalfway(magnitude: number, decimals: number): boolean {
  const halves = magnitude * (2 << decimals);
  return Number.isInteger(halves) && !Number.isInteger(halves / 2);
}

function fixed(magnitude: number | bigint, decimals: number): string {
  if (typeof magnitude === 'number' && magnitude < 1e21 && decimals <= LONGEST_NATIVE) {
    if (!mayBeHalfway(magnitude, decimals)) return magnitude.toFixed(decimals);
  }
  const digits = scaledDigits(magnitude, decimals).padStart(decimals + 1, '0');
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** The first `count` digits, and the power of ten of the first. */
function significant(magnitude: number | bigint, count: number): { digits: string; exponent: number } {
  if (Number(magnitude) === 0) return { digits: '0'.repeat(count), exponent: 0 };
  // The logarithm may be off by one, and rounding may add a digit, so start low.
  for (let exponent = Math.floor(Math.log10(Number(magnitude)) - 1e-9); ; exponent++) {
    const digits = scaledDigits(magnitude, count - 1 - exponent);
    if (digits.length <= count) return { digits, exponent };
  }
}

function exponentSuffix(exponent: number): string {
  return `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function withPoint(whole: string, fraction: string, keepsPoint: boolean): string {
  return fraction === '' && !keepsPoint ? whole : `${whole}.${fraction}`;
}

function general(magnitude: number | bigint, count: number, keepsZeros: boolean): string {
  const { digits, exponent } = significant(magnitude, count);
  const isScientific = exponent < -4 || exponent >= count;
  const all = isScientific || exponent >= 0 ? digits : '0'.repeat(-exponent) + digits;
  const split = isScientific ? 1 : Math.max(exponent, 0) + 1;
  let end = all.length;
  while (!keepsZeros && end > split && all[end - 1] === '0') end--;
  const text = withPoint(all.slice(0, split), all.slice(split, end), keepsZeros);
  return isScientific ? text + exponentSuffix(exponent) : text;
}

/** A finite `magnitude` that is not negative, by the `conversion` e, f or g. `isAlternate` is the `#` flag. */
export function formatMagnitude(
  magnitude: number | bigint,
  conversion: string,
  precision: number,
  isAlternate: boolean,
): string {
  if (conversion === 'f') return fixed(magnitude, precision) + (isAlternate && precision === 0 ? '.' : '');
  if (conversion === 'g') return general(magnitude, Math.max(precision, 1), isAlternate);
  const { digits, exponent } = significant(magnitude, precision + 1);
  return withPoint(digits[0], digits.slice(1), isAlternate) + exponentSuffix(exponent);
}
