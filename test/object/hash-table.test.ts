import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eql, equal } from '../../src/object/equality.ts';
import { makeHashTable } from '../../src/object/hash-table.ts';
import { list } from '../../src/object/list.ts';
import { LispFloat } from '../../src/object/number.ts';
import { intern } from '../../src/object/obarray.ts';
import { makeString } from '../../src/object/string.ts';

const KEY_MAKERS = [
  (n) => n * 1024,
  (n) => 2n ** 70n + BigInt(n),
  (n) => new LispFloat(n),
  (n) => intern(`key-${n}`),
  (n) => makeString(`é${n}`),
  (n) => list(n, makeString('a')),
  () => null,
];
const keys = fc.tuple(fc.constantFrom(...KEY_MAKERS), fc.nat(12)).map(([make, n]) => make(n));
const actions = fc.constantFrom('put', 'put', 'put', 'put', 'remove', 'remove', 'copy');
const steps = fc.array(fc.tuple(actions, keys), { maxLength: 300, size: 'max' });

describe.each([
  ['eq', (a, b) => a === b],
  ['eql', eql],
  ['equal', equal],
])('a hash table with the test %s', (test, same) => {
  it('agrees with a list of slots, which reuses the one that was freed last', () => {
    const property = fc.property(steps, (script) => {
      let table = makeHashTable(test);
      const slots = [];
      const free = [];
      script.forEach(([action, key], value) => {
        const slot = slots.findIndex((entry) => entry !== null && same(entry[0], key));
        expect(table.get(key)).toBe(slots[slot]?.[1]);
        if (action === 'copy') {
          table = table.copy();
        } else if (action === 'put') {
          table.put(key, value);
          if (slot >= 0) slots[slot][1] = value;
          else slots[free.pop() ?? slots.length] = [key, value];
        } else if (table.remove(key)) {
          slots[slot] = null;
          free.push(slot);
        }
      });
      const entries = slots.filter((entry) => entry !== null);
      expect(table.entries()).toEqual(entries.flat());
      expect(table.count).toBe(entries.length);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('is rebuilt from its stored form', () => {
    const table = makeHashTable(test);
    table.setEntries([1, 2, intern('a'), 3]);
    const revived = makeHashTable(test);
    revived.stored = table.stored;
    expect([revived.get(intern('a')), revived.get(1), revived.count]).toEqual([3, 2, 2]);
  });
});
