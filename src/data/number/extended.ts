/** Tools for carrying a number as the sum of two doubles, a high part and a far smaller low part. */

/** What rounding took from `sum`, which is `a + b`. */
export function sumError(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

/** The leading 26 bits. Products of such halves are exact. */
function upperHalf(value: number): number {
  const scaled = 134217729 * value;
  return scaled - (scaled - value);
}

/** What rounding took from `product`, which is `a * b`. Neither factor may be near overflow. */
export function productError(a: number, b: number, product: number): number {
  const highA = upperHalf(a);
  const highB = upperHalf(b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

const FRACTION_BITS = 128n;
/** The number 1 in the fixed-point form in which tables are worked out. */
export const UNIT = 1n << FRACTION_BITS;

/** The sum of every `stride`th term of the exponential series from `first` on. A stride of 2 alternates. */
export function fixedSeries(x: bigint, first: number, stride: 1 | 2): bigint {
  let sum = 0n;
  let term = UNIT;
  for (let order = 0; term !== 0n; order++) {
    if (order % stride === first) sum += stride === 2 && order % 4 >= 2 ? -term : term;
    term = (term * x) / (UNIT * BigInt(order + 1));
  }
  return sum;
}

/** The logarithm of a fraction between a half and two. */
export function fixedLogarithm(numerator: number, denominator: number): bigint {
  const ratio = (UNIT * BigInt(numerator - denominator)) / BigInt(numerator + denominator);
  let sum = 0n;
  for (let power = ratio, order = 1n; power !== 0n; order += 2n) {
    sum += power / order;
    power = (power * ratio * ratio) / (UNIT * UNIT);
  }
  return 2n * sum;
}

/** Values of a function in two parts. Each is worked out when it is first asked for. */
export class ExtendedTable {
  private readonly parts: number[] = [];
  private readonly compute: (index: number) => bigint;

  constructor(compute: (index: number) => bigint) {
    this.compute = compute;
  }

  high(index: number): number {
    if (2 * index >= this.parts.length || Number.isNaN(this.parts[2 * index])) this.fill(index);
    return this.parts[2 * index];
  }

  /** Only after `high` of the same index. */
  low(index: number): number {
    return this.parts[2 * index + 1];
  }

  private fill(index: number): void {
    const value = this.compute(index);
    while (this.parts.length <= 2 * index) this.parts.push(NaN, NaN);
    this.parts[2 * index] = Number(value) / Number(UNIT);
    this.parts[2 * index + 1] = Number(value - BigInt(Number(value))) / Number(UNIT);
  }
}
