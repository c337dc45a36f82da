import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesToHostText, hostTextToBytes } from '../../src/host/bytes.ts';

const pieces = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.string({ unit: 'binary', maxLength: 3 }).map((text) => new TextEncoder().encode(text)),
);

test('any bytes survive as host text', () => {
  fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      const bytes = new Uint8Array(Buffer.concat(parts));
      expect(hostTextToBytes(bytesToHostText(bytes))).toEqual(bytes);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('UTF-8 is decoded, and only other bytes are escaped', () => {
  expect(bytesToHostText(Uint8Array.of(0xef, 0xbb, 0xbf, 0xc3, 0xa9, 0xe9, 0x41))).toBe('\ufeffé\udce9A');
});
