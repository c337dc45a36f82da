/**
 * The nodes of an interval tree, and the balancing of it. The tree is a treap: runs are in the order
 * of the text from left to right, and no run has a higher `rank` than its parent.
 */
import { allocated } from '../allocation.ts';
import type { Value } from '../value.ts';

/** Every rank is below this. */
export const RANK_LIMIT = 2 ** 30;

let seed = 0x2545f491;

/** A pseudo-random small integer. The sequence is the same in every run of the program. */
export function nextRank(): number {
  seed ^= seed << 13;
  seed ^= seed >>> 17;
  seed ^= seed << 5;
  return seed >>> 2;
}

/** A stretch of text with one property list, which no other run shares. Only the tree changes the rest. */
export interface Run {
  plist: Value;
  length: number;
  next: Run | null;
  previous: Run | null;
  /** The length of the subtree. */
  total: number;
  parent: Run | null;
  left: Run | null;
  right: Run | null;
  readonly rank: number;
}

export function makeRun(length: number, plist: Value): Run {
  allocated.intervals++;
  const rank = nextRank();
  return { plist, length, next: null, previous: null, total: length, parent: null, left: null, right: null, rank };
}

/**
 * `makeRun` for text that is likely to last. Once V8 sees that the objects of one literal do, it makes them in its
 * old generation, which saves copying each twice.
 */
export function makeLastingRun(length: number, plist: Value): Run {
  allocated.intervals++;
  const rank = nextRank();
  return { plist, length, next: null, previous: null, total: length, parent: null, left: null, right: null, rank };
}

/** Puts `run` in the place of its parent, which becomes its child. */
export function rotateUp(run: Run, parent: Run): void {
  const grandparent = parent.parent;
  let moved: Run | null;
  if (parent.left === run) {
    moved = parent.left = run.right;
    run.right = parent;
  } else {
    moved = parent.right = run.left;
    run.left = parent;
  }
  if (moved !== null) moved.parent = parent;
  parent.parent = run;
  run.parent = grandparent;
  if (grandparent !== null) {
    if (grandparent.left === parent) grandparent.left = run;
    else grandparent.right = run;
  }
  const { total } = parent;
  parent.total = total - run.total + (moved === null ? 0 : moved.total);
  run.total = total;
}

/** Adds `delta` to the totals from `run` up to, but not including, `limit`. */
export function addToTotals(run: Run | null, delta: number, limit: Run | null): void {
  for (let node = run; node !== limit && node !== null; node = node.parent) node.total += delta;
}

/** Sums up the subtrees from `last` upwards whose rank is below `rank`, and returns the highest of them. */
export function completeSubtrees(last: Run, rank: number): Run | null {
  let highest: Run | null = null;
  for (let run: Run | null = last; run !== null && run.rank < rank; run = run.parent) {
    run.total = run.length + (run.left?.total ?? 0) + (run.right?.total ?? 0);
    highest = run;
  }
  return highest;
}

/** Builds a tree from left to right, in constant time a run. `completeSubtrees` has to follow the last one. */
export function chainRun(last: Run, run: Run): Run {
  const below = completeSubtrees(last, run.rank);
  const parent = below === null ? last : below.parent;
  last.next = run;
  run.previous = last;
  run.left = below;
  run.parent = parent;
  if (below !== null) below.parent = run;
  if (parent !== null) parent.right = run;
  return run;
}
