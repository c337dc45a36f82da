/** The proleptic Gregorian calendar, with a year 0. Days count from 1970-01-01, and months from 1. */

export const SECONDS_PER_DAY = 86_400;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const EPOCH_YEAR = 1970;
const EPOCH_WEEKDAY = 4;
const MEAN_YEAR = 365.2425;

export function floorModulo(dividend: number, divisor: number): number {
  return ((dividend % divisor) + divisor) % divisor;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function leapYearsBefore(year: number): number {
  return Math.floor((year - 1) / 4) - Math.floor((year - 1) / 100) + Math.floor((year - 1) / 400);
}

/** The day on which a month starts. A month outside 1 to 12 lies in another year. */
export function firstDayOf(year: number, month: number): number {
  const actualYear = year + Math.floor((month - 1) / 12);
  const index = floorModulo(month - 1, 12);
  const leapDays = leapYearsBefore(index >= 2 ? actualYear + 1 : actualYear) - leapYearsBefore(EPOCH_YEAR);
  return 365 * (actualYear - EPOCH_YEAR) + leapDays + DAYS_BEFORE_MONTH[index];
}

export function yearOf(day: number): number {
  let year = EPOCH_YEAR + Math.floor(day / MEAN_YEAR) + 1;
  while (firstDayOf(year, 1) > day) year--;
  return year;
}

/** Sunday is 0. */
export function weekdayOf(day: number): number {
  return floorModulo(day + EPOCH_WEEKDAY, 7);
}

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly weekday: number;
  /** From 0. */
  readonly dayOfYear: number;
}

export function dateOf(day: number): CalendarDate {
  const year = yearOf(day);
  const dayOfYear = day - firstDayOf(year, 1);
  let month = Math.floor(dayOfYear / 31) + 1;
  if (firstDayOf(year, month + 1) <= day) month++;
  return { year, month, day: day - firstDayOf(year, month) + 1, weekday: weekdayOf(day), dayOfYear };
}

/** By ISO 8601, a week belongs to the year of its Thursday. */
export function isoWeekOf({ year, dayOfYear, weekday }: CalendarDate): { year: number; week: number } {
  const thursday = dateOf(firstDayOf(year, 1) + dayOfYear + 3 - floorModulo(weekday - 1, 7));
  return { year: thursday.year, week: Math.floor(thursday.dayOfYear / 7) + 1 };
}
