import fc from 'fast-check';
import { expect, it } from 'vitest';
import { floatToText, parseNumber } from '../../../src/data/number/text.ts';
import { normalizeInteger } from '../../../src/object/number.ts';

it('reads back every float that it prints', () => {
  const property = fc.property(fc.double(), (value) => {
    expect(parseNumber(floatToText(value)).value).toBe(value);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it('reads integers of any size in any radix', () => {
  const property = fc.property(fc.bigInt(), fc.integer({ min: 2, max: 36 }), (integer, radix) => {
    expect(parseNumber(integer.toString(radix), radix)).toBe(normalizeInteger(integer));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
