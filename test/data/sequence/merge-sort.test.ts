import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mergeSort } from '../../../src/data/sequence/merge-sort.ts';

it('sorts stably', () => {
  const property = fc.property(fc.array(fc.nat(20), { maxLength: 400, size: 'max' }), (keys) => {
    const items = keys.map((key, place) => ({ key, place }));
    const expected = items.toSorted((a, b) => a.key - b.key);
    expect(mergeSort(items, (a, b) => a.key < b.key)).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});
