import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dateOf, firstDayOf } from '../../../src/data/time/gregorian.ts';

it('agrees with the dates of JavaScript', () => {
  const property = fc.property(fc.integer({ min: -1_000_000, max: 1_000_000 }), (days) => {
    const date = new Date(days * 86_400_000);
    const { year, month, day, weekday } = dateOf(days);
    expect([year, month - 1, day]).toEqual([date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()]);
    expect([weekday, firstDayOf(year, month) + day - 1]).toEqual([date.getUTCDay(), days]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
