/** Between an instant and what the calendar and clock of a zone show. */
import { floorDivide } from '../number/rounding.ts';
import { type CalendarDate, dateOf, SECONDS_PER_DAY } from './gregorian.ts';
import { unrepresentable } from './timestamp.ts';
import type { LocalType, Zone } from './zone-rule.ts';

export interface LocalTime extends CalendarDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly type: LocalType;
  readonly epochSeconds: bigint;
}

/** Years are limited as where C counts them from 1900 in 32 bits. */
const BASE_YEAR = 1900;
const YEAR_SPAN = 2 ** 31;
const MOST_SECONDS = 1e17;
/** How often and how far to look for a period with or without daylight saving. */
const SEARCH_STEP = 6 * SECONDS_PER_DAY;
const SEARCH_REACH = 8 * 365 * SECONDS_PER_DAY;

export function checkYear(year: number): number {
  return year - BASE_YEAR >= -YEAR_SPAN && year - BASE_YEAR < YEAR_SPAN ? year : unrepresentable();
}

export function localTimeOf(epochSeconds: bigint, zone: Zone): LocalTime {
  if (Math.abs(Number(epochSeconds)) > MOST_SECONDS) unrepresentable();
  const type = zone(Number(epochSeconds));
  const seconds = epochSeconds + BigInt(type.offset);
  const days = floorDivide(seconds, BigInt(SECONDS_PER_DAY));
  const clock = Number(seconds - days * BigInt(SECONDS_PER_DAY));
  const { year, month, day, weekday, dayOfYear } = dateOf(Number(days));
  checkYear(year);
  const [hour, minute, second] = [Math.floor(clock / 3600), Math.floor(clock / 60) % 60, clock % 60];
  return { year, month, day, weekday, dayOfYear, hour, minute, second, type, epochSeconds };
}

function nearestType(seconds: number, zone: Zone, isDaylight: boolean): LocalType | undefined {
  for (let distance = SEARCH_STEP; distance < SEARCH_REACH; distance += SEARCH_STEP) {
    const found = [zone(seconds - distance), zone(seconds + distance)].find((type) => type.isDaylight === isDaylight);
    if (found !== undefined) return found;
  }
  return undefined;
}

/**
 * The offset of `zone` when its clocks show `wall` seconds since the epoch. A reading that a change
 * skips or repeats goes by the offset before the change, unless `isDaylight` says which is meant.
 */
export function offsetForWallClock(wall: number, zone: Zone, isDaylight: boolean | undefined): number {
  const nearby = [zone(wall - SECONDS_PER_DAY), zone(wall), zone(wall + SECONDS_PER_DAY)];
  const fitting = nearby.filter((type) => zone(wall - type.offset).offset === type.offset);
  const guess = fitting.at(0) ?? nearby[0];
  if (isDaylight === undefined) return guess.offset;
  const meant = [...fitting, ...nearby].find((type) => type.isDaylight === isDaylight);
  return (meant ?? nearestType(wall, zone, isDaylight) ?? guess).offset;
}
