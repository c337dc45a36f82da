/** Lisp timestamps. Whatever its form, a time is an exact fraction of seconds since the epoch. */
import { defvar } from '../../eval/defvar.ts';
import { host } from '../../host/host.ts';
import { Cons, cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { isFixnum, isInteger, LispFloat, normalizeInteger } from '../../object/number.ts';
import { error } from '../../object/signal.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { decompose, ratioToDouble } from '../number/binary.ts';
import { integerResult } from '../number/operand.ts';
import { floorDivide } from '../number/rounding.ts';

export const currentTimeList = defvar('current-time-list', t, { type: 'boolean' });

export const MILLION = 1_000_000n;
export const BILLION = 1_000_000_000n;
export const TRILLION = 1_000_000_000_000n;

/** `ticks / hz` seconds, with `hz` positive. */
export interface Time {
  readonly ticks: bigint;
  readonly hz: bigint;
}

export function unrepresentable(): never {
  return error('Specified time is not representable');
}

function invalidTime(): never {
  return error('Invalid time specification');
}

function timeOfFloat(seconds: number): Time {
  if (Number.isNaN(seconds)) invalidTime();
  if (!Number.isFinite(seconds)) unrepresentable();
  const { mantissa, exponent } = decompose(seconds);
  if (seconds === 0 || exponent >= 0) return { ticks: BigInt(seconds), hz: 1n };
  return { ticks: BigInt(mantissa), hz: 1n << BigInt(-exponent) };
}

function withFraction({ ticks, hz }: Time, millionths: Value): Time {
  return isFixnum(millionths) ? { ticks: ticks * MILLION + BigInt(millionths), hz: hz * MILLION } : invalidTime();
}

/** The forms `(HIGH LOW)`, `(HIGH LOW . USEC)`, `(HIGH LOW USEC)` and `(HIGH LOW USEC PSEC)`. */
function timeOfList(high: Value, { car: low, cdr: rest }: Cons): Time {
  if (!isInteger(high) || !isInteger(low)) return invalidTime();
  const whole = { ticks: (BigInt(high) << 16n) + BigInt(low), hz: 1n };
  if (!(rest instanceof Cons)) return rest === nil ? whole : withFraction(whole, rest);
  const micro = withFraction(whole, rest.car);
  return rest.cdr instanceof Cons ? withFraction(micro, rest.cdr.car) : micro;
}

export function isTicksPair(value: Value): boolean {
  return value instanceof Cons && !(value.cdr instanceof Cons);
}

/** The time that a Lisp time value stands for. Nil is now. */
export function checkTime(value: Value): Time {
  if (value === nil) return { ticks: host.clock.now(), hz: BILLION };
  if (isInteger(value)) return { ticks: BigInt(value), hz: 1n };
  if (value instanceof LispFloat) return timeOfFloat(value.value);
  if (!(value instanceof Cons)) return invalidTime();
  const { car: ticks, cdr: hz } = value;
  if (hz instanceof Cons) return timeOfList(ticks, hz);
  return isInteger(ticks) && isInteger(hz) && hz > 0 ? { ticks: BigInt(ticks), hz: BigInt(hz) } : invalidTime();
}

/** How many whole ticks of a clock of frequency `hz` fit in `time`. */
export function ticksAt(time: Time, hz: bigint): bigint {
  return hz === time.hz ? time.ticks : floorDivide(time.ticks * hz, time.hz);
}

export function timeAsPair({ ticks, hz }: Time): Value {
  return cons(integerResult(ticks), integerResult(hz));
}

export function timeAsList(time: Time): Value {
  const seconds = ticksAt(time, 1n);
  const picoseconds = Number(ticksAt(time, TRILLION) - seconds * TRILLION);
  const low = Number(seconds & 0xffffn);
  return list(normalizeInteger(seconds >> 16n), low, Math.floor(picoseconds / 1e6), picoseconds % 1e6);
}

/** A timestamp in the form that `current-time` gives. */
export function makeTimestamp(nanoseconds: bigint): Value {
  const time = { ticks: nanoseconds, hz: BILLION };
  return currentTimeList.isSet ? timeAsList(time) : timeAsPair(time);
}

/** `float-time`. */
export function timeToSeconds(value: Value): number {
  if (typeof value === 'number') return value;
  if (value instanceof LispFloat) return value.value;
  const { ticks, hz } = checkTime(value);
  return ratioToDouble(ticks, hz);
}

/** Whole nanoseconds since the epoch, rounded down. */
export function timeToNanoseconds(value: Value): bigint {
  return ticksAt(checkTime(value), BILLION);
}
