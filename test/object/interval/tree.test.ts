import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IntervalTree } from '../../../src/object/interval/tree.ts';
import { list } from '../../../src/object/list.ts';

const plistOf = (mark) => (mark === 0 ? null : list(0, mark));
const markOf = (plist) => (plist === null ? 0 : plist.cdr.car);

function marks(tree) {
  const result = [];
  tree.forEach(0, tree.length, (start, end, plist) => {
    expect(end).toBeGreaterThan(start);
    for (let at = start; at < end; at++) result.push(markOf(plist));
  });
  return result;
}

/** Each step changes the tree and the model, which is an array with a mark for each character. */
const steps = {
  insert(tree, model, from, to, mark) {
    tree.insert(from, 1 + (to % 5), plistOf(mark));
    model.splice(from, 0, ...Array(1 + (to % 5)).fill(mark));
  },
  delete(tree, model, from, to) {
    const end = Math.min(to, from + 9);
    tree.delete(from, end);
    model.splice(from, end - from);
  },
  set(tree, model, from, to, mark) {
    if (from === to) return;
    tree.set(from, to, plistOf(mark));
    model.fill(mark, from, to);
  },
  extend(tree, model, from) {
    if (from === model.length) return;
    tree.extend(from, 2);
    model.splice(from, 0, model[from], model[from]);
  },
  isolate(tree, model, from, to) {
    if (from === to) return;
    const run = tree.isolate(from, to);
    expect(tree.foundStart).toBe(from);
    expect(model.slice(from, from + run.length)).toEqual(Array(run.length).fill(markOf(run.plist)));
  },
  slice(tree, model, from, to) {
    const slice = tree.slice(from, to) ?? new IntervalTree(to - from);
    expect(marks(slice)).toEqual(model.slice(from, to));
    for (let at = from; at < to; at += 7) expect(markOf(slice.plistAt(at - from))).toBe(model[at]);
  },
  graft(tree, model, from, to) {
    tree.graft(0, tree.slice(from, to) ?? new IntervalTree(to - from));
    model.copyWithin(0, from, to);
  },
  read(tree, model, from) {
    for (const at of [from, from + 1, from - 1]) expect(markOf(tree.plistAt(at))).toBe(model[at] ?? 0);
  },
};

function depthOf(run) {
  let depth = 0;
  for (let node = run; node !== null; node = node.parent) depth++;
  return depth;
}

describe('IntervalTree', () => {
  it('agrees with an array under any edits', () => {
    const step = fc.tuple(fc.constantFrom('insert', 'read', ...Object.keys(steps)), fc.nat(), fc.nat(), fc.nat(3));
    const agrees = fc.property(fc.array(step, { maxLength: 120, size: 'max' }), (script) => {
      const tree = new IntervalTree(10);
      const model = Array(10).fill(0);
      for (const [name, a, b, mark] of script) {
        const [from, to] = [a % (model.length + 1), b % (model.length + 1)].sort((x, y) => x - y);
        steps[name](tree, model, from, to, mark);
        expect(tree.length).toBe(model.length);
      }
      expect(marks(tree)).toEqual(model);
    });
    fc.assert(agrees, { seed: 1, numRuns: 300 });
  });

  it('stays shallow when runs are added in order', () => {
    const tree = new IntervalTree(0);
    for (let count = 0; count < 100_000; count++) tree.append(2, null);
    let deepest = 0;
    tree.forEach(0, tree.length, (_start, _end, _plist, run) => (deepest = Math.max(deepest, depthOf(run))));
    expect(deepest).toBeLessThan(60);
  });

  it('is restored from its saved form', () => {
    const tree = new IntervalTree(6);
    tree.set(1, 3, plistOf(2));
    const restored = new IntervalTree(0);
    restored.runs = tree.runs;
    expect(marks(restored)).toEqual([0, 2, 2, 0, 0, 0]);
  });
});
