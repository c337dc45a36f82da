/**
 * The differences between two sequences, by the linear-space method of Myers, "An O(ND) Difference
 * Algorithm and Its Variations" (1986): search from both ends at once, and divide where they meet.
 */
import type { CharArray } from '../../object/character.ts';

/** A stretch of the old sequence, and the stretch of the new one that takes its place. */
export interface Hunk {
  readonly oldStart: number;
  oldEnd: number;
  readonly newStart: number;
  newEnd: number;
}

export interface DiffLimits {
  /** After this many edits without meeting, a search divides where it has got furthest. */
  readonly maxCost: number;
  /** Asked now and then, with the amount of work since the last time. */
  shouldStop(work: number): boolean;
}

/** One of the two searches in a box. It counts from its own corner, so both go forward. */
class Frontier {
  /** For each diagonal (old minus new, plus `middle`), how much of the old side has been passed, or -1. */
  private readonly reached: Int32Array;
  private readonly middle: number;
  private readonly direction: number;
  private readonly older: CharArray;
  private readonly newer: CharArray;
  private oldOrigin = 0;
  private newOrigin = 0;
  private width = 0;
  private height = 0;
  /** The diagonals that the last round covered. */
  low = 0;
  high = 0;

  constructor(older: CharArray, newer: CharArray, direction: number, maxCost: number) {
    this.older = older;
    this.newer = newer;
    this.direction = direction;
    this.middle = Math.min(maxCost, older.length + newer.length) + 2;
    this.reached = new Int32Array(2 * this.middle + 1);
  }

  /** The box has no common start or end. */
  start({ oldStart, oldEnd, newStart, newEnd }: Hunk): void {
    this.oldOrigin = this.direction > 0 ? oldStart : oldEnd - 1;
    this.newOrigin = this.direction > 0 ? newStart : newEnd - 1;
    this.width = oldEnd - oldStart;
    this.height = newEnd - newStart;
    this.low = this.high = this.reached[this.middle] = 0;
  }

  on(diagonal: number): number {
    return diagonal < this.low || diagonal > this.high ? -1 : this.reached[this.middle + diagonal];
  }

  /** Allows one more edit. */
  extend(): void {
    const { older, newer, direction, oldOrigin, newOrigin, width, height } = this;
    const low = this.low > -height ? this.low - 1 : this.low + 1;
    const high = this.high < width ? this.high + 1 : this.high - 1;
    for (let diagonal = low; diagonal <= high; diagonal += 2) {
      const left = this.on(diagonal - 1);
      const above = this.on(diagonal + 1);
      let x = Math.max(left >= 0 && left < width ? left + 1 : -1, above - diagonal <= height ? above : -1);
      const limit = x < 0 ? -1 : Math.min(width, height + diagonal);
      while (x < limit && older[oldOrigin + direction * x] === newer[newOrigin + direction * (x - diagonal)]) x++;
      this.reached[this.middle + diagonal] = x;
    }
    this.low = low;
    this.high = high;
  }

  /** The diagonal on which the most elements of both sides have been passed. */
  best(): number {
    const progress = (diagonal: number): number => (this.on(diagonal) < 0 ? -1 : 2 * this.on(diagonal) - diagonal);
    let best = this.low;
    for (let diagonal = best; diagonal <= this.high; diagonal += 2) {
      if (progress(diagonal) > progress(best)) best = diagonal;
    }
    return best;
  }
}

/** The diagonal of `forward` on which it has met `backward`, if any. */
function meeting(forward: Frontier, backward: Frontier, width: number, skew: number): number | undefined {
  if (((skew - forward.high - backward.high) & 1) !== 0) return undefined;
  for (let diagonal = forward.high; diagonal >= forward.low; diagonal -= 2) {
    const ahead = forward.on(diagonal);
    const behind = backward.on(skew - diagonal);
    if (ahead >= 0 && behind >= 0 && ahead + behind >= width) return diagonal;
  }
  return undefined;
}

/** The forward diagonal at whose far end to divide `box`, or `undefined` if told to stop. */
function divide(box: Hunk, forward: Frontier, backward: Frontier, limits: DiffLimits): number | undefined {
  const width = box.oldEnd - box.oldStart;
  const skew = width - (box.newEnd - box.newStart);
  forward.start(box);
  backward.start(box);
  for (let cost = 1; !limits.shouldStop(cost); cost++) {
    for (const frontier of [forward, backward]) {
      frontier.extend();
      const diagonal = meeting(forward, backward, width, skew);
      if (diagonal !== undefined) return diagonal;
    }
    if (cost >= limits.maxCost) return forward.best();
  }
  return undefined;
}

function withoutCommonEnds(older: CharArray, newer: CharArray, box: Hunk): Hunk {
  let { oldStart, oldEnd, newStart, newEnd } = box;
  while (oldStart < oldEnd && newStart < newEnd && older[oldStart] === newer[newStart]) {
    oldStart++;
    newStart++;
  }
  while (oldStart < oldEnd && newStart < newEnd && older[oldEnd - 1] === newer[newEnd - 1]) {
    oldEnd--;
    newEnd--;
  }
  return { oldStart, oldEnd, newStart, newEnd };
}

function addHunk(hunks: Hunk[], hunk: Hunk): void {
  const last = hunks.at(-1);
  if (last?.oldEnd === hunk.oldStart && last.newEnd === hunk.newStart) {
    last.oldEnd = hunk.oldEnd;
    last.newEnd = hunk.newEnd;
  } else if (hunk.oldStart < hunk.oldEnd || hunk.newStart < hunk.newEnd) {
    hunks.push(hunk);
  }
}

/** The hunks that turn `older` into `newer`, in order, or `null` if told to stop. */
export function diff(older: CharArray, newer: CharArray, limits: DiffLimits): Hunk[] | null {
  const forward = new Frontier(older, newer, 1, limits.maxCost);
  const backward = new Frontier(older, newer, -1, limits.maxCost);
  const hunks: Hunk[] = [];
  const pending: Hunk[] = [{ oldStart: 0, oldEnd: older.length, newStart: 0, newEnd: newer.length }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const box = withoutCommonEnds(older, newer, next);
    if (box.oldStart === box.oldEnd || box.newStart === box.newEnd) {
      addHunk(hunks, box);
      continue;
    }
    const diagonal = divide(box, forward, backward, limits);
    if (diagonal === undefined) return null;
    const oldMiddle = box.oldStart + forward.on(diagonal);
    const newMiddle = box.newStart + forward.on(diagonal) - diagonal;
    pending.push(
      { ...box, oldStart: oldMiddle, newStart: newMiddle },
      { ...box, oldEnd: oldMiddle, newEnd: newMiddle },
    );
  }
  return hunks;
}
