/** Time zones as rules: the POSIX syntax of `TZ`, and the TZif files of RFC 8536. */
import { firstDayOf, floorModulo, isLeapYear, SECONDS_PER_DAY, weekdayOf, yearOf } from './gregorian.ts';

/** How the clocks of a zone are set during some period. */
export interface LocalType {
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly isDaylight: boolean;
  readonly name: string;
}

/** Gives the setting at a number of seconds since the epoch. */
export type Zone = (seconds: number) => LocalType;

export function fixedZone(offset: number, name: string): Zone {
  const type = { offset, isDaylight: false, name };
  return () => type;
}

const NAME = String.raw`([A-Za-z]{3,}|<[A-Za-z0-9+-]{3,}>)`;
const CLOCK = String.raw`([-+]?\d+(?::\d+){0,2})`;
const CHANGE = String.raw`,(J?\d+|M\d+\.[1-5]\.[0-6])(?:/${CLOCK})?`;
const POSIX_RULE = `^${NAME}(?:${CLOCK}(?:${NAME}${CLOCK}?(?:${CHANGE}${CHANGE})?)?)?`;

const SECONDS_PER_HOUR = 3600;
const MOST_OFFSET_HOURS = 24;
const MOST_CHANGE_HOURS = 167;

function clockToSeconds(clock: string, mostHours: number): number {
  const [hours, minutes = 0, seconds = 0] = clock.split(':').map((part) => Math.abs(Number(part)));
  const total = Math.min(hours, mostHours) * SECONDS_PER_HOUR + Math.min(minutes, 59) * 60 + Math.min(seconds, 59);
  return clock.startsWith('-') ? 0 - total : total;
}

/** The day in `year` for `Jn` (never counting 29 February), `n` (from 0) or `Mmonth.week.weekday`. */
function dayOfChange(date: string, year: number): number {
  if (date.startsWith('J')) {
    const count = Number(date.slice(1));
    return firstDayOf(year, 1) + count - (count >= 60 && isLeapYear(year) ? 0 : 1);
  }
  if (!date.startsWith('M')) return firstDayOf(year, 1) + Number(date);
  const [month, week, weekday] = date.slice(1).split('.').map(Number);
  const first = firstDayOf(year, month);
  const day = first + floorModulo(weekday - weekdayOf(first), 7) + 7 * (week - 1);
  return day < firstDayOf(year, month + 1) ? day : day - 7;
}

function localType(name: string, westOffset: number, isDaylight: boolean): LocalType {
  return { offset: 0 - westOffset, isDaylight, name: name.replace(/[<>]/g, '') };
}

/** As in the C library, a rule that makes no sense means Universal Time, and changes default to America's. */
export function posixZone(rule: string): Zone {
  const parts: (string | undefined)[] = new RegExp(POSIX_RULE).exec(rule) ?? [];
  const [, name = '', clock = '0', daylightName, daylightClock, ...changes] = parts;
  const [startDate = 'M3.2.0', startClock = '2', endDate = 'M11.1.0', endClock = '2'] = changes;
  const west = clockToSeconds(clock, MOST_OFFSET_HOURS);
  const standard = localType(name, west, false);
  if (daylightName === undefined) return () => standard;
  const daylightWest =
    daylightClock === undefined ? west - SECONDS_PER_HOUR : clockToSeconds(daylightClock, MOST_OFFSET_HOURS);
  const daylight = localType(daylightName, daylightWest, true);
  const startTime = clockToSeconds(startClock, MOST_CHANGE_HOURS) + west;
  const endTime = clockToSeconds(endClock, MOST_CHANGE_HOURS) + daylightWest;
  return (seconds) => {
    const year = yearOf(Math.floor(seconds / SECONDS_PER_DAY));
    const start = dayOfChange(startDate, year) * SECONDS_PER_DAY + startTime;
    const end = dayOfChange(endDate, year) * SECONDS_PER_DAY + endTime;
    const isDaylight = start <= end ? seconds >= start && seconds < end : seconds >= start || seconds < end;
    return isDaylight ? daylight : standard;
  };
}

const HEADER_SIZE = 44;
const TYPE_SIZE = 6;

interface Section {
  readonly changeCount: number;
  readonly typeCount: number;
  readonly timesAt: number;
  readonly indicesAt: number;
  readonly typesAt: number;
  readonly namesAt: number;
  readonly end: number;
}

function asciiText(data: Uint8Array, start: number, terminator: number): string {
  let text = '';
  for (let at = start; at < data.length && data[at] !== terminator; at++) text += String.fromCharCode(data[at]);
  return text;
}

function sectionAt(view: DataView, start: number, timeSize: number): Section | undefined {
  if (start + HEADER_SIZE > view.byteLength || view.getUint32(start) !== 0x545a6966) return undefined;
  const [universalCount, standardCount, leapCount, changeCount, typeCount, nameSize] = [20, 24, 28, 32, 36, 40].map(
    (offset) => view.getUint32(start + offset),
  );
  const timesAt = start + HEADER_SIZE;
  const indicesAt = timesAt + changeCount * timeSize;
  const typesAt = indicesAt + changeCount;
  const namesAt = typesAt + typeCount * TYPE_SIZE;
  const end = namesAt + nameSize + leapCount * (timeSize + 4) + standardCount + universalCount;
  if (end > view.byteLength || typeCount === 0) return undefined;
  return { changeCount, typeCount, timesAt, indicesAt, typesAt, namesAt, end };
}

/** The zone that a TZif file describes, if it is one. Leap seconds are not counted. */
export function tzifZone(data: Uint8Array): Zone | undefined {
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const narrow = sectionAt(view, 0, 4);
  if (narrow === undefined) return undefined;
  const wide = sectionAt(view, narrow.end, 8);
  const { changeCount, typeCount, timesAt, indicesAt, typesAt, namesAt } = wide ?? narrow;
  const times = Array.from({ length: changeCount }, (_, index) =>
    wide === undefined ? view.getInt32(timesAt + 4 * index) : Number(view.getBigInt64(timesAt + 8 * index)),
  );
  const types = Array.from({ length: typeCount }, (_, index): LocalType => {
    const at = typesAt + TYPE_SIZE * index;
    const name = asciiText(data, namesAt + data[at + 5], 0);
    return { offset: view.getInt32(at), isDaylight: data[at + 4] !== 0, name };
  });
  const laterRule = wide === undefined ? '' : asciiText(data, wide.end + 1, 0x0a);
  const later = laterRule === '' ? undefined : posixZone(laterRule);
  return (seconds) => {
    const index = times.findLastIndex((time) => time <= seconds);
    if (later !== undefined && index === changeCount - 1) return later(seconds);
    return (index < 0 ? undefined : types.at(data[indicesAt + index])) ?? types[0];
  };
}
