import fc from 'fast-check';
import { expect, test } from 'vitest';
import { charByteLength, isNarrowChar } from '../../../src/object/character.ts';
import { BufferText } from '../../../src/text/buffer/text.ts';

const char = fc.constantFrom(10, 10, 97, 98, 99, 0xe9, 0x4e2d, 0xd800, 0x1f600, 0x3fff80);
const edit = fc.record({
  kind: fc.constantFrom('repeat', 'units', 'elements', 'delete', 'set', 'view'),
  at: fc.nat(),
  count: fc.oneof(fc.nat(5), fc.nat(700)),
  chars: fc.array(char, { minLength: 1, maxLength: 3 }),
});

function apply(text, model, { kind, at, count, chars }) {
  const index = at % (model.length + 1);
  const end = Math.min(model.length, index + count);
  const added = Array.from({ length: count }, (_, offset) => chars[offset % chars.length]);
  if (kind === 'repeat') {
    text.insertRepeated(index, chars[0], count);
    model.splice(index, 0, ...added.fill(chars[0]));
  } else if (kind === 'units') {
    const narrow = added.filter(isNarrowChar);
    text.insertUnits(index, String.fromCharCode(...narrow));
    model.splice(index, 0, ...narrow);
  } else if (kind === 'elements') {
    text.insertElements(index, new Uint32Array(added));
    model.splice(index, 0, ...added);
  } else if (kind === 'delete') {
    text.delete(index, end);
    model.splice(index, end - index);
  } else if (kind === 'set' && index < model.length) {
    text.setAt(index, (model[index] = chars[0]));
  } else {
    expect([...text.view(index, end)].join()).toBe(model.slice(index, end).join());
  }
}

function compare(text, model, at) {
  const index = at % (model.length + 1);
  const head = model.slice(0, index);
  const bytes = head.reduce((sum, element) => sum + charByteLength(element), 0);
  expect(text.slice(0, text.length).join()).toBe(model.join());
  expect(text.indexOf(10, index, text.length)).toBe(model.indexOf(10, index));
  expect(text.lastIndexOf(10, 0, index)).toBe(head.lastIndexOf(10));
  expect(text.newlines.before(index)).toBe(head.filter((element) => element === 10).length);
  expect(text.bytes.before(index)).toBe(bytes);
  expect(text.bytes.lastIndexWithin(bytes)).toBe(index);
  expect(text.isAscii && model.some((element) => element > 127)).toBe(false);
}

test('the text agrees with an array through any edits', () => {
  const property = fc.property(fc.array(fc.tuple(edit, fc.nat()), { maxLength: 30, size: 'max' }), (steps) => {
    const text = new BufferText();
    const model = [];
    for (const [step, probe] of steps) {
      apply(text, model, step);
      compare(text, model, probe);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('storage is as narrow as the characters allow', () => {
  const text = new BufferText();
  const sizes = [0xe9, 0x4e2d, 0x1f600].map((element) => {
    text.insertRepeated(0, element, 1);
    return text.chars.BYTES_PER_ELEMENT;
  });
  expect(sizes).toEqual([1, 2, 4]);
});

test('a large text gives its storage back when it is deleted', () => {
  const text = new BufferText();
  text.insertRepeated(0, 97, 5_000_000);
  text.delete(1, text.length - 1);
  expect(text.chars.length).toBeLessThan(10_000);
  expect(text.stringElements(0, 2)).toBe('aa');
});
