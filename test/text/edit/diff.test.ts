import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diff } from '../../../src/text/edit/diff.ts';

const sequence = fc.uint8Array({ max: 3, maxLength: 30, size: 'max' });
const limitedTo = (maxCost) => ({ maxCost, shouldStop: () => false });

function patched(older, newer, hunks) {
  const result = [...older];
  for (const { oldStart, oldEnd, newStart, newEnd } of hunks.toReversed()) {
    result.splice(oldStart, oldEnd - oldStart, ...newer.subarray(newStart, newEnd));
  }
  return result;
}

function longestCommon(older, newer) {
  let row = new Array(newer.length + 1).fill(0);
  for (const element of older) {
    const next = [0];
    newer.forEach((other, at) => next.push(element === other ? row[at] + 1 : Math.max(row[at + 1], next[at])));
    row = next;
  }
  return row[newer.length];
}

test('the hunks give the new sequence and keep all that can be kept', () => {
  const property = fc.property(sequence, sequence, (older, newer) => {
    const hunks = diff(older, newer, limitedTo(1000));
    const deleted = hunks.reduce((sum, { oldStart, oldEnd }) => sum + oldEnd - oldStart, 0);
    expect(patched(older, newer, hunks)).toEqual([...newer]);
    expect(older.length - deleted).toBe(longestCommon(older, newer));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('a low limit on the cost still gives the new sequence', () => {
  const property = fc.property(sequence, sequence, fc.integer({ min: 1, max: 4 }), (older, newer, maxCost) => {
    expect(patched(older, newer, diff(older, newer, limitedTo(maxCost)))).toEqual([...newer]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('it gives up when told to', () => {
  expect(diff(Uint8Array.of(1, 2), Uint8Array.of(2, 1), { maxCost: 10, shouldStop: () => true })).toBeNull();
});
