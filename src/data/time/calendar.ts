/** The primitives that take a time apart in some zone, put one together, or show one. */
import { defun } from '../../eval/define.ts';
import { checkCons, checkFixnum, checkString } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { normalizeInteger } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { makeMultibyteString, makeString } from '../../object/string.ts';
import { asSymbol, eq, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { formatTime } from './format.ts';
import { firstDayOf, SECONDS_PER_DAY } from './gregorian.ts';
import { checkYear, type LocalTime, localTimeOf, offsetForWallClock } from './local-time.ts';
import { BILLION, checkTime, currentTimeList, ticksAt, type Time, timeAsPair, unrepresentable } from './timestamp.ts';
import { checkZone, numericZoneName } from './zone.ts';

function inZone(time: Time, zone: Value): LocalTime {
  return localTimeOf(ticksAt(time, 1n), checkZone(zone));
}

defun('decode-time', { min: 0, max: 3 }, (value, zone, form) => {
  const time = checkTime(value);
  const { second, minute, hour, day, month, year, weekday, type, epochSeconds } = inZone(time, zone);
  const ticks = time.ticks - (epochSeconds - BigInt(second)) * time.hz;
  const seconds = eq(form, t) && time.hz !== 1n ? timeAsPair({ ticks, hz: time.hz }) : second;
  return list(seconds, minute, hour, day, month, year, weekday, truth(type.isDaylight), type.offset);
});

const CLOCK_AND_DATE_FIELDS = 6;
const ALL_FIELDS = 9;

/** The fields in the order of `decode-time`, from either way of calling `encode-time`. */
function decodedFields(args: Value[]): Value[] {
  if (args.length >= CLOCK_AND_DATE_FIELDS) {
    const zone = args.length > CLOCK_AND_DATE_FIELDS ? args[args.length - 1] : nil;
    return [...args.slice(0, CLOCK_AND_DATE_FIELDS), nil, -1, zone];
  }
  if (args.length > 1) signal('wrong-number-of-arguments', intern('encode-time'), args.length);
  const fields: Value[] = [];
  for (let [tail] = args; fields.length < ALL_FIELDS;) {
    if (fields.length === CLOCK_AND_DATE_FIELDS && tail === nil) return [...fields, nil, -1, nil];
    const cell = checkCons(tail);
    fields.push(cell.car);
    tail = cell.cdr;
  }
  return fields;
}

function checkField(field: number): number {
  return (field | 0) === field ? field : unrepresentable();
}

defun('encode-time', { min: 1, max: 'many' }, (args) => {
  const fields = decodedFields(args);
  const [daylight, zoneValue] = fields.slice(-2);
  const seconds = checkTime(fields[0]);
  const second = checkField(Number(ticksAt(seconds, 1n)));
  const [minute, hour, day, month] = fields.slice(1, 5).map((field) => checkField(checkFixnum(field)));
  const days = firstDayOf(checkYear(checkFixnum(fields[5])), month) + day - 1;
  const wholeMinutes = BigInt(days) * BigInt(SECONDS_PER_DAY) + BigInt(hour * 3600 + minute * 60);
  const hasChanges = typeof zoneValue !== 'number' && !(zoneValue instanceof Cons);
  const isDaylight = hasChanges && asSymbol(daylight) !== undefined ? daylight !== nil : undefined;
  const offset = offsetForWallClock(Number(wholeMinutes) + second, checkZone(zoneValue), isDaylight);
  const ticks = (wholeMinutes - BigInt(offset)) * seconds.hz + seconds.ticks;
  if (seconds.hz !== 1n) return timeAsPair({ ticks, hz: seconds.hz });
  return currentTimeList.isSet ? list(Number(ticks >> 16n), Number(ticks & 0xffffn)) : normalizeInteger(ticks);
});

defun('format-time-string', { min: 1, max: 3 }, (format, value, zone) => {
  const time = checkTime(value);
  const { text } = checkString(format);
  const local = inZone(time, zone);
  return makeMultibyteString(formatTime(text, local, Number(ticksAt(time, BILLION) - local.epochSeconds * BILLION)));
});

defun('current-time-string', { min: 0, max: 2 }, (time, zone) =>
  makeString(formatTime('%c', inZone(checkTime(time), zone), 0)),
);

defun('current-time-zone', { min: 0, max: 2 }, (time, zone) => {
  const { offset, name } = inZone(checkTime(time), zone).type;
  return list(offset, makeString(name === '' ? numericZoneName(offset) : name));
});
