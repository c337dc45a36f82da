import { describe, expect, it } from 'vitest';
import { lasting, passing } from '../../src/object/pool.ts';

describe('a pool of typed arrays', () => {
  it('hands out zeroed arrays that never overlap, of any size and after any other', () => {
    const arrays = [];
    for (let length = 0; length < 5000; length += 37) {
      for (const size of [1, 2, 4]) {
        const array = passing.elements(size, length);
        expect([array.BYTES_PER_ELEMENT, array.length, array.some((element) => element !== 0)]).toEqual([
          size,
          length,
          false,
        ]);
        arrays.push(array.fill((arrays.length % 255) + 1));
      }
    }
    expect(arrays.filter((array, index) => array.some((element) => element !== (index % 255) + 1))).toEqual([]);
  });

  it('keeps lasting arrays apart from passing ones', () => {
    expect(lasting.bytes(100).buffer).not.toBe(passing.bytes(100).buffer);
  });
});
