/** Reading the clock, and converting, adding and comparing times. */
import { defun } from '../../eval/define.ts';
import { host } from '../../host/host.ts';
import { cons } from '../../object/cons.ts';
import { isInteger, LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { eq, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { integerResult } from '../number/operand.ts';
import {
  checkTime,
  currentTimeList,
  isTicksPair,
  makeTimestamp,
  MILLION,
  ticksAt,
  type Time,
  timeAsList,
  timeAsPair,
  timeToSeconds,
  TRILLION,
} from './timestamp.ts';

defun('current-time', { min: 0, max: 0 }, () => makeTimestamp(host.clock.now()));

defun('current-cpu-time', { min: 0, max: 0 }, () => cons(Math.round(host.clock.cpuTime()), Number(MILLION)));

defun('float-time', { min: 0, max: 1 }, (time) => new LispFloat(timeToSeconds(time)));

defun('time-convert', { min: 1, max: 2 }, (value, form) => {
  const time = checkTime(value);
  if (form === nil) return currentTimeList.isSet ? timeAsList(time) : timeAsPair(time);
  if (eq(form, t)) return timeAsPair(time);
  if (eq(form, intern('list'))) return timeAsList(time);
  if (eq(form, intern('integer'))) return integerResult(ticksAt(time, 1n));
  if (!isInteger(form) || form <= 0) return error('Invalid time frequency', form);
  return cons(integerResult(ticksAt(time, BigInt(form))), form);
});

function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let [a, b] = [first < 0n ? -first : first, second];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** The sum in lowest terms, scaled up so that its clock is no coarser than both of the operands'. */
function sum(a: Time, b: Time): Time {
  if (a.hz === b.hz) return { ticks: a.ticks + b.ticks, hz: a.hz };
  const ticks = a.ticks * b.hz + b.ticks * a.hz;
  const common = greatestCommonDivisor(ticks, a.hz * b.hz);
  const hz = (a.hz * b.hz) / common;
  const factor = ((a.hz < b.hz ? a.hz : b.hz) + hz - 1n) / hz;
  return { ticks: (ticks / common) * factor, hz: hz * factor };
}

/** The result is a list only if that is exact, and no operand was a pair. */
function combine(first: Value, second: Value, sign: bigint): Value {
  const a = checkTime(first);
  const b = checkTime(second);
  const result = sum(a, { ticks: sign * b.ticks, hz: b.hz });
  if (result.hz === 1n) return integerResult(result.ticks);
  const isList = currentTimeList.isSet && !isTicksPair(first) && !isTicksPair(second) && TRILLION % result.hz === 0n;
  return isList ? timeAsList(result) : timeAsPair(result);
}

defun('time-add', { min: 2, max: 2 }, (a, b) => combine(a, b, 1n));

defun('time-subtract', { min: 2, max: 2 }, (a, b) => (a === b ? makeTimestamp(0n) : combine(a, b, -1n)));

/** Has the sign of the first time less the second. */
function compareTimes(first: Value, second: Value): bigint {
  if (first === second) return 0n;
  const a = checkTime(first);
  const b = checkTime(second);
  return a.ticks * b.hz - b.ticks * a.hz;
}

defun('time-less-p', { min: 2, max: 2 }, (a, b) => truth(compareTimes(a, b) < 0n));

/** The present is never the same as a given time. */
defun('time-equal-p', { min: 2, max: 2 }, (a, b) => truth((a === nil) === (b === nil) && compareTimes(a, b) === 0n));
