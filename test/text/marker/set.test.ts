import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeString } from '../../../src/object/string.ts';
import { LispBuffer } from '../../../src/text/buffer/buffer.ts';
import { makeMarker } from '../../../src/text/marker/marker.ts';

const step = fc.record({
  kind: fc.constantFrom('add', 'insert', 'insert', 'delete', 'delete', 'move', 'turn', 'detach', 'release'),
  at: fc.nat(),
  count: fc.integer({ min: 1, max: 30 }),
  flag: fc.boolean(),
});

function edit({ text }, model, { kind, count, flag }, from) {
  if (kind === 'insert') {
    text.insertRepeated(from - 1, 97, count);
    text.markers.inserted(from, count, flag);
    for (const entry of model) {
      if (entry.position > from || (entry.position === from && (flag || entry.advances))) entry.position += count;
    }
    return;
  }
  const to = Math.min(from + count, text.length + 1);
  const displaced = model.filter(
    ({ position, advances }) => position >= from && position <= to && position !== (advances ? to : from),
  );
  const serials = (markers) => markers.map(({ serial }) => serial).join();
  expect(serials(text.markers.displacedBy(from, to))).toBe(serials(displaced.map(({ marker }) => marker).reverse()));
  text.delete(from - 1, to - 1);
  text.markers.deleted(from, to);
  for (const entry of model) entry.position -= Math.max(0, Math.min(entry.position, to) - from);
}

function apply(buffer, model, action) {
  const { kind, at, count, flag } = action;
  const from = (at % buffer.limit) + 1;
  const entry = model[at % model.length];
  if (kind === 'add') {
    for (let index = 0; index < count; index++) {
      const position = ((at + index * index) % buffer.limit) + 1;
      model.push({ marker: makeMarker(buffer, position, flag), position, advances: flag });
    }
  } else if (kind === 'insert' || kind === 'delete') {
    edit(buffer, model, action, from);
  } else if (kind === 'release') {
    buffer.text.markers.release();
  } else if (kind === 'move') {
    entry?.marker.moveTo(buffer, (entry.position = from));
  } else if (kind === 'turn') {
    entry?.marker.setAdvances((entry.advances = flag));
  } else {
    model.splice(at % model.length, 1)[0]?.marker.detach();
  }
}

test('markers agree with a list that every edit walks', () => {
  const property = fc.property(fc.array(step, { minLength: 200, maxLength: 400 }), (steps) => {
    const buffer = new LispBuffer(makeString('markers'));
    buffer.text.insertRepeated(0, 97, 300);
    const model = [];
    for (const action of steps) {
      apply(buffer, model, action);
      expect(model.every(({ marker, position }) => marker.position === position)).toBe(true);
    }
    expect(buffer.text.markers.all.length).toBe(model.length);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
