/** The numeric conversions of `format`. */
import { defvar } from '../../eval/defvar.ts';
import { type Integer, isFixnum, LispFloat, type LispNumber } from '../../object/number.ts';
import { signal } from '../../object/signal.ts';
import { nil } from '../../object/value.ts';
import { hasSignBit } from '../number/text.ts';
import { formatMagnitude } from './format-float.ts';

const binaryAsUnsigned = defvar('binary-as-unsigned', nil, { type: 'boolean' });

const FIXNUM_BITS = 62;
const DEFAULT_PRECISION = 6;
/** Integers below this are converted exactly, and larger ones by way of a float. */
const EXACT_LIMIT = 2n ** 64n;

/** One `%` sequence. */
export interface Directive {
  flags: string;
  width: number;
  /** -1 if none is given. */
  precision: number;
  conversion: string;
}

function signOf(isNegative: boolean, flags: string): string {
  if (isNegative) return '-';
  if (flags.includes('+')) return '+';
  return flags.includes(' ') ? ' ' : '';
}

function padded(prefix: string, digits: string, { flags, width }: Directive, allowsZeros: boolean): string {
  if (flags.includes('-')) return (prefix + digits).padEnd(width);
  if (allowsZeros && flags.includes('0')) return prefix + digits.padStart(width - prefix.length, '0');
  return (prefix + digits).padStart(width);
}

function nonFinite(value: number, directive: Directive, leastDigits: number): string {
  const name = (Number.isNaN(value) ? 'nan' : 'inf').padStart(leastDigits > 0 ? leastDigits + 1 : 0, '0');
  return padded(signOf(hasSignBit(value), directive.flags), name, directive, false);
}

function formatInteger(given: Integer, directive: Directive, wasFloat = false): string {
  const { flags, precision, conversion } = directive;
  const isDecimal = conversion === 'd' || conversion === 'i';
  const isUnsigned = !isDecimal && binaryAsUnsigned.isSet && isFixnum(given);
  const integer = isUnsigned ? BigInt.asUintN(FIXNUM_BITS, BigInt(given)) : given;
  const radix = isDecimal ? 10 : conversion === 'o' ? 8 : 16;
  const magnitude = (integer < 0 ? -integer : integer).toString(radix);
  // The sign of a bignum counts as one of its digits.
  const leastDigits = given < 0 && !isFixnum(given) && !wasFloat ? precision - 1 : precision;
  let digits = precision === 0 && magnitude === '0' ? '' : magnitude.padStart(leastDigits, '0');
  let prefix = signOf(integer < 0, flags);
  if (flags.includes('#')) {
    if (radix === 8 && !digits.startsWith('0')) digits = `0${digits}`;
    if (radix === 16 && magnitude !== '0') prefix += `0${conversion}`;
  }
  return padded(prefix, conversion === 'X' ? digits.toUpperCase() : digits, directive, precision < 0);
}

function formatFloat(number: LispNumber, directive: Directive): string {
  const { flags, precision, conversion } = directive;
  let value = number instanceof LispFloat ? number.value : number;
  if (typeof value === 'bigint' && (value >= EXACT_LIMIT || value < -EXACT_LIMIT / 2n)) value = Number(value);
  if (typeof value === 'number' && !Number.isFinite(value)) return nonFinite(value, directive, 0);
  const isNegative = value < 0 || Object.is(value, -0);
  const decimals = precision < 0 ? DEFAULT_PRECISION : precision;
  const digits = formatMagnitude(isNegative ? -value : value, conversion, decimals, flags.includes('#'));
  return padded(signOf(isNegative, flags), digits, directive, true);
}

/** `number` by a directive whose conversion is one of `d`, `i`, `o`, `x`, `X`, `e`, `f` and `g`. */
export function formatNumber(number: LispNumber, directive: Directive): string {
  const { conversion } = directive;
  if (conversion === 'e' || conversion === 'f' || conversion === 'g') return formatFloat(number, directive);
  if (!(number instanceof LispFloat)) return formatInteger(number, directive);
  if (Number.isFinite(number.value)) return formatInteger(BigInt(Math.trunc(number.value)), directive, true);
  if (conversion !== 'd' && conversion !== 'i') signal('overflow-error');
  return nonFinite(number.value, directive, directive.precision);
}
