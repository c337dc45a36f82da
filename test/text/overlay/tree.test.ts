import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Overlay } from '../../../src/text/overlay/overlay.ts';
import { OverlayTree } from '../../../src/text/overlay/tree.ts';

/** Each step changes the tree and the model, which is an array of overlays with their bounds. */
const steps = {
  add(tree, model, start, end, flags) {
    const overlay = new Overlay((flags & 1) !== 0, (flags & 2) !== 0);
    tree.add(overlay, start, end);
    model.push({ overlay, start, end });
  },
  remove(tree, model, _start, _end, flags) {
    if (model.length > 0) tree.remove(model.splice(flags % model.length, 1)[0].overlay);
  },
  move(tree, model, start, end, flags) {
    if (model.length > 0) tree.move(Object.assign(model[flags % model.length], { start, end }).overlay, start, end);
  },
  insert(tree, model, at, _end, flags) {
    const all = flags % 4 === 0;
    tree.adjustForInsert(at, 3, all);
    for (const entry of model) {
      if (entry.end > at || (entry.end === at && (all || entry.overlay.rearAdvance))) entry.end += 3;
      if (entry.start > at || (entry.start === at && (all || entry.overlay.frontAdvance))) entry.start += 3;
      entry.start = Math.min(entry.start, entry.end);
    }
  },
  delete(tree, model, from, end) {
    const to = Math.min(end, from + 6);
    const moved = (position) => (position <= from ? position : Math.max(from, position - (to - from)));
    tree.adjustForDelete(from, to);
    for (const entry of model) Object.assign(entry, { start: moved(entry.start), end: moved(entry.end) });
  },
  query(tree, model, from, to) {
    const found = [];
    tree.forEachTouching(from, to, (overlay) => found.push(overlay.serial));
    const touching = model.filter(({ start, end }) => start <= to && end >= from);
    expect(found.sort((a, b) => a - b)).toEqual(touching.map(({ overlay }) => overlay.serial));
    const bounds = model.flatMap(({ start, end }) => [start, end]);
    expect(tree.nextBoundary(from, 999)).toBe(Math.min(999, ...bounds.filter((bound) => bound > from)));
    expect(tree.previousBoundary(to, 1)).toBe(Math.max(1, ...bounds.filter((bound) => bound < to)));
  },
};

describe('OverlayTree', () => {
  it('agrees with a list of bounds under any edits', () => {
    const position = fc.integer({ min: 1, max: 30 });
    const step = fc.tuple(fc.constantFrom('add', 'add', ...Object.keys(steps)), position, position, fc.nat(99));
    const agrees = fc.property(fc.array(step, { maxLength: 150, size: 'max' }), (script) => {
      const tree = new OverlayTree();
      const model = [];
      for (const [name, a, b, flags] of script) steps[name](tree, model, Math.min(a, b), Math.max(a, b), flags);
      expect(model.map(({ overlay }) => [overlay.start, overlay.end])).toEqual(
        model.map(({ start, end }) => [start, end]),
      );
      const starts = tree.all().map((overlay) => overlay.start);
      expect(starts).toEqual(model.map(({ start }) => start).sort((a, b) => a - b));
      expect(tree.count).toBe(model.length);
    });
    fc.assert(agrees, { seed: 1, numRuns: 300 });
  });

  it('stays shallow when overlays are added in order or at one place', () => {
    const tree = new OverlayTree();
    for (let count = 0; count < 100_000; count++) tree.add(new Overlay(false, false), Math.max(count, 50_000), 200_000);
    const depthOf = (node) => (node === null ? 0 : 1 + depthOf(node.parent));
    expect(tree.all().reduce((deepest, overlay) => Math.max(deepest, depthOf(overlay)), 0)).toBeLessThan(60);
  });
});
