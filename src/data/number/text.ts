/** Numbers as text, in the syntax of the reader and printer. */
import { type Integer, LispFloat, type LispNumber, normalizeInteger } from '../../object/number.ts';

const floatCell = new Float64Array(1);
const floatBits = new BigUint64Array(floatCell.buffer);
const SIGN_BIT = 1n << 63n;
const QUIET_NAN = 0x7ff8n << 48n;
const PAYLOAD_MASK = (1n << 51n) - 1n;

/** Whether the sign bit is set, as it may be in a zero or a NaN too. */
export function hasSignBit(value: number): boolean {
  if (!Number.isNaN(value)) return value < 0 || Object.is(value, -0);
  floatCell[0] = value;
  return floatBits[0] >= SIGN_BIT;
}

export function makeNaN(isNegative: boolean, payload = 0n): number {
  floatBits[0] = (isNegative ? SIGN_BIT : 0n) | QUIET_NAN | (payload & PAYLOAD_MASK);
  return floatCell[0];
}

export function nanPayload(value: number): bigint {
  floatCell[0] = value;
  return floatBits[0] & PAYLOAD_MASK;
}

/** The shortest text that reads back as `value`, and as a float. */
export function floatToText(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-4 && magnitude < 1e15) return Number.isInteger(value) ? `${value}.0` : String(value);
  const sign = hasSignBit(value) ? '-' : '';
  if (value === 0) return `${sign}0.0`;
  if (magnitude === Infinity) return `${sign}1.0e+INF`;
  if (Number.isNaN(value)) return `${sign}${nanPayload(value)}.0e+NaN`;
  const [mantissa, exponent] = magnitude.toExponential().split('e');
  const digitCount = mantissa.replace('.', '').length;
  if (magnitude >= 1 && Number(exponent) < digitCount) return Number.isInteger(value) ? `${value}.0` : String(value);
  return `${sign}${mantissa}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
}

const RADIX_PREFIXES: Partial<Record<number, string>> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };

function digitsToBignum(digits: string, radix: number): bigint {
  const prefix = RADIX_PREFIXES[radix];
  if (prefix !== undefined) return BigInt(prefix + digits);
  if (digits.length <= 10) return BigInt(parseInt(digits, radix));
  const half = digits.length >> 1;
  const high = digitsToBignum(digits.slice(0, -half), radix);
  return high * BigInt(radix) ** BigInt(half) + digitsToBignum(digits.slice(-half), radix);
}

/** The value of a digit or a letter, or 36 for any other character. */
function digitValue(unit: number): number {
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  const letter = (unit | 0x20) - 0x61;
  return letter >= 0 && letter < 26 ? letter + 10 : 36;
}

const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const LETTER_E = 0x65;
const DECIMAL_FLOAT = /[-+]?(?:(\d*)\.\d+(?:[eE](?:[-+]?\d+|\+INF|\+NaN))?|(\d+)\.?[eE](?:[-+]?\d+|\+INF|\+NaN))/y;

/** Where the number that `scanNumber` found last ends. */
let scanEnd = 0;

function scanFloat(text: string, start: number): LispFloat | undefined {
  DECIMAL_FLOAT.lastIndex = start;
  const match = DECIMAL_FLOAT.exec(text);
  if (match === null) return undefined;
  const [spelling] = match;
  const isNegative = spelling.startsWith('-');
  scanEnd = start + spelling.length;
  if (spelling.endsWith('INF')) return new LispFloat(isNegative ? -Infinity : Infinity);
  if (spelling.endsWith('NaN')) return new LispFloat(makeNaN(isNegative, BigInt(match.at(1) ?? match[2])));
  return new LispFloat(Number(spelling));
}

/** The longest number that `text` has at `start`, whatever follows it. Floats need radix 10. */
export function scanNumber(text: string, start: number, radix: number): LispNumber | undefined {
  const { length } = text;
  if (start >= length) return undefined;
  const sign = text.charCodeAt(start);
  const first = sign === PLUS || sign === MINUS ? start + 1 : start;
  let magnitude = 0;
  let end = first;
  for (; end < length; end++) {
    const digit = digitValue(text.charCodeAt(end));
    if (digit >= radix) break;
    magnitude = magnitude * radix + digit;
  }
  const next = end < length ? text.charCodeAt(end) : 0;
  if (radix === 10 && (next === DOT || (end > first && (next | 0x20) === LETTER_E))) {
    const float = scanFloat(text, start);
    if (float !== undefined) return float;
  }
  if (end === first) return undefined;
  scanEnd = next === DOT ? end + 1 : end;
  if (magnitude <= Number.MAX_SAFE_INTEGER) return sign === MINUS ? 0 - magnitude : magnitude;
  const bignum = digitsToBignum(text.slice(first, end), radix);
  return normalizeInteger(sign === MINUS ? -bignum : bignum);
}

/** The number that all of `text` spells, if it does. The radix may be from 2 to 36. */
export function parseNumber(text: string, radix = 10): LispNumber | undefined {
  const number = scanNumber(text, 0, radix);
  return scanEnd === text.length ? number : undefined;
}

export function numberToText(number: Integer | LispFloat): string {
  return number instanceof LispFloat ? floatToText(number.value) : String(number);
}
