import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Spool } from '../../src/cast/component/spool.ts';

test('a spool is a queue', () => {
  const step = fc.oneof(fc.integer({ min: 1, max: 90_000 }), fc.constant(0));
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const spool = new Spool();
    const model = [];
    for (const [index, length] of steps.entries()) {
      const line = `${index}é`.padEnd(length, '.');
      if (length === 0) expect(spool.shift()).toBe(model.shift());
      else for (const queue of [spool, model]) queue.push(line);
    }
    for (const line of [...model, undefined]) expect(spool.shift()).toBe(line);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a backlog is not held in memory', () => {
  const spool = new Spool();
  for (let index = 0; index < 100_000; index++) spool.push(`event ${index}`.padEnd(100));
  expect(JSON.stringify(spool).length).toBeLessThan(300_000);
  let next = 0;
  while (spool.shift()?.trim() === `event ${next}`) next++;
  expect(next).toBe(100_000);
});
