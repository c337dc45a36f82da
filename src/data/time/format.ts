/** The `%` sequences of `format-time-string`, with the names and layouts of the C locale. */
import { BULK, reserveBulk } from '../../object/allocation.ts';
import { checkStringLength } from '../string/concat.ts';
import { floorModulo, isoWeekOf } from './gregorian.ts';
import type { LocalTime } from './local-time.ts';

const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** A `%` after flags is no conversion, but starts the next sequence. */
const SEQUENCE = /%%|%([-_0+^#]*)(\d*)([EO]?)(:{1,3}z|[^%]|)/gu;
const CONVERSIONS_BY_MODIFIER: Partial<Record<string, string>> = {
  E: 'cCnpPqrRstTuxXyYzZ',
  O: 'bBCdegGhHIjklmMnNpPqrRsStTuUVwWyzZ',
};

const LAYOUTS: Partial<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %-Y',
  D: '%m/%d/%y',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

interface Style {
  /** The last of the flags `-`, `_`, `0` and `+`, or the empty string. */
  readonly padding: string;
  readonly width: number | undefined;
  readonly upcases: boolean;
  readonly swapsCase: boolean;
}

function padText(text: string, { padding, width }: Style): string {
  if (width === undefined || padding === '-') return text;
  return text.padStart(width, padding === '0' || padding === '+' ? '0' : ' ');
}

function padNumber(sign: string, digits: string, usualWidth: number, style: Style, usualPadding = '0'): string {
  const padding = style.padding === '' ? usualPadding : style.padding;
  const width = style.width ?? usualWidth;
  if (padding === '-') return sign + digits;
  return padding === '_' ? (sign + digits).padStart(width) : sign + digits.padStart(width - sign.length, '0');
}

/** With the flag `+`, a part of a year gets a plus sign if it takes more than its usual width. */
function formatYearPart(magnitude: number, isNegative: boolean, usualWidth: number, style: Style): string {
  const digits = String(magnitude);
  const hasPlus = style.padding === '+' && Math.max(digits.length, style.width ?? 0) > usualWidth;
  return padNumber(isNegative ? '-' : hasPlus ? '+' : '', digits, usualWidth, style);
}

function formatYear(year: number, style: Style): string {
  return formatYearPart(Math.abs(year), year < 0, 4, style);
}

/** The flags and the width of `%F` are those of its year. */
function formatIsoDate(time: LocalTime, style: Style): string {
  const monthAndDay = formatTime('-%m-%d', time, 0);
  const isPlain = style.padding === '' && style.width === undefined;
  const width = isPlain ? 4 : Math.max((style.width ?? 0) - monthAndDay.length, 0);
  return formatYear(time.year, { ...style, padding: isPlain ? '+' : style.padding, width }) + monthAndDay;
}

/** Without a colon `+hhmm`, with one `+hh:mm`, with two `+hh:mm:ss`, with three the least that is exact. */
function formatOffset({ type }: LocalTime, colons: number, style: Style): string {
  const magnitude = Math.abs(type.offset);
  const hours = Math.floor(magnitude / 3600);
  const minutes = Math.floor(magnitude / 60) % 60;
  const sign = type.offset < 0 || (type.offset === 0 && type.name.startsWith('-')) ? '-' : '+';
  if (colons === 0) return padNumber(sign, String(hours * 100 + minutes), 5, style);
  const parts = colons === 1 ? [minutes] : [minutes, magnitude % 60];
  while (colons === 3 && parts.at(-1) === 0) parts.pop();
  const rest = parts.map((part) => `:${String(part).padStart(2, '0')}`).join('');
  return padNumber(sign, String(hours) + rest, 3 + rest.length, style);
}

/** The width is the number of decimals, so padding goes on the right. */
function formatFraction(nanoseconds: number, { padding, width = 9 }: Style): string {
  const digits = String(nanoseconds)
    .padStart(9, '0')
    .slice(0, width)
    .replace(/(?<=.)0+$/, '');
  return padding === '-' ? digits : digits.padEnd(width, padding === '_' ? ' ' : '0');
}

function weekNumber(time: LocalTime, firstWeekday: number): number {
  return Math.floor((time.dayOfYear + 7 - floorModulo(time.weekday - firstWeekday, 7)) / 7);
}

function clockHour(time: LocalTime): number {
  return ((time.hour + 11) % 12) + 1;
}

type NumericField = readonly [value: (time: LocalTime) => number, width: number, padding?: string];

const NUMERIC_FIELDS: Partial<Record<string, NumericField>> = {
  d: [(time) => time.day, 2],
  e: [(time) => time.day, 2, '_'],
  H: [(time) => time.hour, 2],
  I: [clockHour, 2],
  j: [(time) => time.dayOfYear + 1, 3],
  k: [(time) => time.hour, 2, '_'],
  l: [clockHour, 2, '_'],
  m: [(time) => time.month, 2],
  M: [(time) => time.minute, 2],
  q: [(time) => Math.ceil(time.month / 3), 1],
  S: [(time) => time.second, 2],
  u: [(time) => floorModulo(time.weekday - 1, 7) + 1, 1],
  U: [(time) => weekNumber(time, 0), 2],
  V: [(time) => isoWeekOf(time).week, 2],
  w: [(time) => time.weekday, 1],
  W: [(time) => weekNumber(time, 1), 2],
};

function formatNumber(conversion: string, time: LocalTime, nanoseconds: number, style: Style): string | undefined {
  const field = NUMERIC_FIELDS[conversion];
  if (field !== undefined) return padNumber('', String(field[0](time)), field[1], style, field[2]);
  if (conversion.endsWith('z')) return formatOffset(time, conversion.length - 1, style);
  switch (conversion) {
    case 'Y':
      return formatYear(time.year, style);
    case 'G':
      return formatYear(isoWeekOf(time).year, style);
    case 'y':
      return formatYearPart(Math.abs(time.year) % 100, false, 2, style);
    case 'g':
      return formatYearPart(Math.abs(isoWeekOf(time).year) % 100, false, 2, style);
    case 'C':
      return formatYearPart(Math.floor(Math.abs(time.year) / 100), time.year < 0, 2, style);
    case 'F':
      return formatIsoDate(time, style);
    case 'N':
      return formatFraction(nanoseconds, style);
    case 's':
      return padNumber(time.epochSeconds < 0n ? '-' : '', String(time.epochSeconds).replace('-', ''), 1, style);
    default:
      return undefined;
  }
}

function formatWord(conversion: string, time: LocalTime, { upcases, swapsCase }: Style): string | undefined {
  const cased = (text: string): string => (upcases ? text.toUpperCase() : text);
  const name = (names: string[], index: number, length?: number): string => {
    const text = names[index].slice(0, length);
    return swapsCase ? text.toUpperCase() : cased(text);
  };
  const layout = LAYOUTS[conversion];
  if (layout !== undefined) return cased(formatTime(layout, time, 0));
  switch (conversion) {
    case 'a':
      return name(WEEKDAYS, time.weekday, 3);
    case 'A':
      return name(WEEKDAYS, time.weekday);
    case 'b':
    case 'h':
      return name(MONTHS, time.month - 1, 3);
    case 'B':
      return name(MONTHS, time.month - 1);
    case 'p':
    case 'P': {
      const half = time.hour < 12 ? 'am' : 'pm';
      return conversion === 'P' || swapsCase ? half : half.toUpperCase();
    }
    case 'Z':
      return swapsCase ? time.type.name.toLowerCase() : cased(time.type.name);
    case 'n':
      return '\n';
    case 't':
      return '\t';
    default:
      return undefined;
  }
}

interface Sequence {
  readonly source: string;
  /** The empty string if the modifier does not go with it. */
  readonly conversion: string;
  readonly style: Style;
}

function parseFormat(format: string): (string | Sequence)[] {
  const parts: (string | Sequence)[] = [];
  let end = 0;
  for (const { 0: source, 1: flags, 2: digits, 3: modifier, 4: conversion, index } of format.matchAll(SEQUENCE)) {
    parts.push(format.slice(end, source === '%%' ? index + 1 : index));
    end = index + source.length;
    if (source === '%%') continue;
    const style: Style = {
      padding: flags.replace(/[#^]/g, '').slice(-1),
      width: digits === '' ? undefined : Number(digits),
      upcases: flags.includes('^'),
      swapsCase: flags.includes('#'),
    };
    const isRefused = CONVERSIONS_BY_MODIFIER[modifier]?.includes(conversion.slice(-1)) === false;
    parts.push({ source, conversion: isRefused ? '' : conversion, style });
  }
  parts.push(format.slice(end));
  return parts;
}

const MOST_KEPT_FORMATS = 64;
const parsedFormats = new Map<string, (string | Sequence)[]>();

function formatSequence({ source, conversion, style }: Sequence, time: LocalTime, nanoseconds: number): string {
  const { width = 0 } = style;
  if (width > BULK) reserveBulk(width);
  checkStringLength(width);
  return (
    formatNumber(conversion, time, nanoseconds, style) ?? padText(formatWord(conversion, time, style) ?? source, style)
  );
}

export function formatTime(format: string, time: LocalTime, nanoseconds: number): string {
  let parts = parsedFormats.get(format);
  if (parts === undefined) {
    if (parsedFormats.size === MOST_KEPT_FORMATS) parsedFormats.clear();
    parsedFormats.set(format, (parts = parseFormat(format)));
  }
  let text = '';
  for (const part of parts) text += typeof part === 'string' ? part : formatSequence(part, time, nanoseconds);
  return text;
}
