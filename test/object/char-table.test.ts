import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CharTable } from '../../src/object/char-table.ts';
import { MAX_CHAR } from '../../src/object/character.ts';

const EDGES = [0, 128, 256, 4096, 8192, 65536, 131072, MAX_CHAR];
const chars = fc
  .tuple(fc.constantFrom(...EDGES), fc.integer({ min: -2, max: 2 }))
  .map(([edge, offset]) => Math.min(Math.max(edge + offset, 0), MAX_CHAR));
const assignments = fc.array(fc.tuple(chars, chars, fc.constantFrom(null, 1, 2, 3)), { maxLength: 12 });

function build(ranges) {
  const table = new CharTable(null);
  for (const [from, to, value] of ranges) {
    if (from === to) table.set(from, value);
    else table.setRange(from, to, value);
  }
  return table;
}

function modelValue(ranges, char) {
  return ranges.findLast(([from, to]) => from <= char && char <= to)?.[2] ?? null;
}

it('agrees with a list of assignments, also through a parent, a copy, its runs and optimizing', () => {
  const property = fc.property(
    assignments,
    assignments,
    fc.array(chars, { minLength: 20 }),
    (own, inherited, probes) => {
      const table = build(own);
      table.parent = build(inherited);
      const optimized = table.copy();
      optimized.optimize((a, b) => a === b);
      const runs = [];
      table.forEachRun((from, to, value) => runs.push([from, to, value]));
      for (const char of probes) {
        const expected = modelValue(own, char) ?? modelValue(inherited, char);
        expect([table.get(char), optimized.get(char), modelValue(runs, char)]).toEqual([expected, expected, expected]);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('has a new version once its parent has changed', () => {
  const table = new CharTable(null);
  table.parent = new CharTable(null);
  const before = table.version;
  table.parent.set(1, 1);
  expect(table.version).not.toBe(before);
});
