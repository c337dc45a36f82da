import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setUnitCodec } from '../../src/host/units.ts';
import { unitsToString, writeUnits } from '../../src/object/character.ts';
import { areNarrow, asciiEnd } from '../../src/object/stretches.ts';
import { unitCodec } from '../../src/platform/node/units.ts';

/** Mostly ASCII, in an array that need not start at a word. */
const texts = fc
  .record({
    kind: fc.constantFrom(Uint8Array, Uint16Array, Uint32Array),
    length: fc.nat(6000),
    offset: fc.nat(3),
    others: fc.array(fc.tuple(fc.nat(), fc.constantFrom(0x80, 0xe9, 0x100, 0x8000, 0xd800, 0x10000)), { maxLength: 4 }),
    start: fc.nat(300),
  })
  .map(({ kind, length, offset, others, start }) => {
    const chars = new kind(length + offset).fill(0x7f).subarray(offset);
    for (const [at, char] of others) chars[at % length] = char;
    return { chars, start: Math.min(start, length) };
  });

test('the end of a stretch of ASCII is where a plain loop finds it', () => {
  const check = ({ chars, start }) => {
    const found = chars.findIndex((char, at) => at >= start && char >= 0x80);
    expect(asciiEnd(chars, start)).toBe(found < 0 ? chars.length : found);
    expect(areNarrow(chars)).toBe(chars.every((char) => char !== 0xd800 && char <= 0xffff));
  };
  fc.assert(fc.property(texts, check), { seed: 1, numRuns: 300 });
});

test.each([undefined, unitCodec])('units go to a string and back, with or without a codec of the platform', (codec) => {
  setUnitCodec(codec);
  const check = ({ chars, start }) => {
    fc.pre(areNarrow(chars));
    const text = unitsToString(chars, start, chars.length);
    expect(text).toBe(String.fromCharCode(...chars.subarray(start)));
    const copy = chars.slice().fill(0, start);
    writeUnits(text, copy, start);
    expect(copy.join()).toBe(chars.join());
  };
  fc.assert(fc.property(texts, check), { seed: 1, numRuns: 200 });
});
