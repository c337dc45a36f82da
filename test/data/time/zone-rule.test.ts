import { expect, it } from 'vitest';
import { tzifZone } from '../../../src/data/time/zone-rule.ts';

/** A section with the types AAA and BBB, and a change to each: to BBB at 1000 and back at 2000. */
function section(timeSize) {
  const header = Buffer.alloc(44);
  header.write('TZif2');
  [2, 2, 8].forEach((count, index) => header.writeUInt32BE(count, 32 + 4 * index));
  const times = Buffer.alloc(2 * timeSize);
  times.writeInt32BE(1000, timeSize - 4);
  times.writeInt32BE(2000, 2 * timeSize - 4);
  const types = Buffer.from([0, 0, 0, 60, 0, 0, 0, 0, 0, 120, 1, 4]);
  return Buffer.concat([header, times, Buffer.from([1, 0]), types, Buffer.from('AAA\0BBB\0')]);
}

const file = Buffer.concat([section(4), section(8), Buffer.from('\nCCC-2\n')]);

it('goes by the changes of a TZif file, and after the last by its rule', () => {
  expect([999, 1000, 2000].map(tzifZone(file))).toEqual([
    { offset: 60, isDaylight: false, name: 'AAA' },
    { offset: 120, isDaylight: true, name: 'BBB' },
    { offset: 7200, isDaylight: false, name: 'CCC' },
  ]);
});

it('keeps to the last change in a file of the first version', () => {
  expect(tzifZone(section(4))(1e9).name).toBe('AAA');
});

it('takes a file that is cut off for no zone', () => {
  expect(tzifZone(file.subarray(0, 50))).toBeUndefined();
});
