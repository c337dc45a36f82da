/**
 * The text properties of a string or a buffer: runs that cover the text without gaps, counted from 0.
 *
 * No run is empty, except the only one of an empty tree. Neighbours with the same properties are not
 * joined unless somebody asks, since their boundaries show in printed strings. The tree remembers
 * the run that it found last, so a scan in either direction takes constant time a step.
 */
import { defineStoredType } from '../persistence.ts';
import { nil, type Value } from '../value.ts';
import { copyPlist } from './plist.ts';
import {
  addToTotals,
  chainRun,
  completeSubtrees,
  makeLastingRun,
  makeRun,
  RANK_LIMIT,
  rotateUp,
  type Run,
} from './run.ts';

/** Longer text is mostly that of a buffer. */
const LASTING_LENGTH = 100_000;

export class IntervalTree {
  /** Where the run that a method returned last starts. */
  foundStart = 0;
  private found: Run;
  private root: Run;

  /** A tree of one run, which takes `plist` as its own. */
  constructor(length: number, plist: Value = nil) {
    this.found = this.root = makeRun(length, plist);
  }

  get length(): number {
    return this.root.total;
  }

  /** The run with the character at `position`, or the last run for the end of the text. */
  runAt(position: number): Run {
    const run = this.found;
    const offset = position - this.foundStart;
    return offset >= 0 && offset < run.length ? run : this.seek(position);
  }

  private seek(position: number): Run {
    const { next, previous, length } = this.found;
    const start = this.foundStart;
    if (position >= start) {
      if (next === null) return this.found;
      if (position < start + length + next.length) return this.remember(next, start + length);
    } else if (previous !== null && position >= start - previous.length) {
      return this.remember(previous, start - previous.length);
    }
    // Climbing only as far as needed keeps a nearby look-up among nodes that are in the processor's cache.
    let run = this.found;
    let base = run.left === null ? start : start - run.left.total;
    for (let { parent } = run; parent !== null && (position < base || position >= base + run.total); { parent } = run) {
      if (parent.right === run) base -= parent.total - run.total;
      run = parent;
    }
    return this.descend(run, base, position);
  }

  /** Finds `position` in the subtree of `top`, whose text starts at `topBase`. */
  private descend(top: Run, topBase: number, position: number): Run {
    let run = top;
    let base = topBase;
    for (;;) {
      const { left, right } = run;
      const runStart = left === null ? base : base + left.total;
      if (left !== null && position < runStart) {
        run = left;
      } else if (right !== null && position >= runStart + run.length) {
        base = runStart + run.length;
        run = right;
      } else {
        return this.remember(run, runStart);
      }
    }
  }

  /** Tells the tree where a walk along `next` or `previous` has got to, so the next look-up is near. */
  remember(run: Run, start: number): Run {
    this.foundStart = start;
    return (this.found = run);
  }

  /** The properties of the character at `position`: the run's own list. */
  plistAt(position: number): Value {
    return position < 0 || position >= this.root.total ? nil : this.runAt(position).plist;
  }

  /** Visits the runs that overlap the range, cut to it. `visit` must not change the tree's shape. */
  forEach(from: number, to: number, visit: (start: number, end: number, plist: Value, run: Run) => void): void {
    if (from >= to) return;
    let run: Run | null = this.runAt(from);
    for (let start = this.foundStart; run !== null && start < to; run = run.next) {
      const end: number = start + run.length;
      visit(Math.max(start, from), Math.min(end, to), run.plist, run);
      start = end;
    }
  }

  /** Whether any character in the range has a property. */
  hasProperties(from = 0, to = this.length): boolean {
    if (from >= to) return false;
    let run: Run | null = this.runAt(from);
    for (let start = this.foundStart; run !== null && start < to; run = run.next) {
      if (run.plist !== nil) return true;
      start += run.length;
    }
    return false;
  }

  /** Moves the last `length` characters of `run` to a new run, and returns that. */
  private splitOff(run: Run, length: number, plist: Value): Run {
    const added = this.root.total > LASTING_LENGTH ? makeLastingRun(length, plist) : makeRun(length, plist);
    const { next } = run;
    run.length -= length;
    added.previous = run;
    added.next = next;
    run.next = added;
    if (next !== null) next.previous = added;
    if (run.right === null || next === null) {
      run.right = added;
      added.parent = run;
    } else {
      next.left = added;
      added.parent = next;
      addToTotals(next, length, run);
    }
    for (let parent: Run | null = added.parent; parent !== null && parent.rank < added.rank; parent = added.parent) {
      rotateUp(added, parent);
    }
    if (this.root.parent !== null) this.root = added;
    return added;
  }

  /**
   * Makes a run start at `from` and end at `to` or before, by splitting the run that is there, and
   * returns it. The old list stays with a part outside the range, as Lisp may still hold it.
   */
  isolate(from: number, to: number): Run {
    let run = this.runAt(from);
    const end = this.foundStart + run.length;
    if (this.foundStart < from) {
      const { plist } = run;
      run = this.splitOff(run, end - from, copyPlist(plist));
      if (to < end) this.splitOff(run, end - to, copyPlist(plist));
    } else if (to < end) {
      this.splitOff(run, end - to, run.plist);
      run.plist = copyPlist(run.plist);
    }
    return this.remember(run, from);
  }

  private resize(run: Run, delta: number): void {
    run.length += delta;
    addToTotals(run, delta, null);
  }

  /** Takes `run` out, with its characters. It must not be the only one, nor the remembered one. */
  private unlink(run: Run): void {
    while (run.left !== null && run.right !== null) {
      const child = run.left.rank > run.right.rank ? run.left : run.right;
      rotateUp(child, run);
      if (this.root === run) this.root = child;
    }
    const child = run.left ?? run.right;
    const { parent, previous, next } = run;
    if (child !== null) child.parent = parent;
    if (parent === null) this.root = child ?? run;
    else if (parent.left === run) parent.left = child;
    else parent.right = child;
    addToTotals(parent, -run.length, null);
    if (previous !== null) previous.next = next;
    if (next !== null) next.previous = previous;
  }

  /** Lengthens the run that has the character at `position`. */
  extend(position: number, length: number): void {
    this.resize(this.runAt(position), length);
  }

  /** Adds `length` characters at `position`, as a run of their own that takes `plist`. */
  insert(position: number, length: number, plist: Value = nil): void {
    if (length === 0) return;
    const run = this.runAt(position > 0 ? position - 1 : 0);
    const rest = this.foundStart + run.length - position;
    if (run.length === 0) {
      this.resize(run, length);
      run.plist = plist;
    } else if (position === 0) {
      this.resize(run, length);
      this.splitOff(run, rest, run.plist);
      run.plist = plist;
    } else {
      if (rest > 0) this.splitOff(run, rest, copyPlist(run.plist));
      this.resize(run, length);
      this.remember(this.splitOff(run, length, plist), position);
    }
  }

  /** Adds a run at the end. */
  append(length: number, plist: Value): void {
    this.insert(this.root.total, length, plist);
  }

  /** Removes the characters of the range. */
  delete(from: number, to: number): void {
    if (to - from >= this.length) {
      this.root = this.remember(makeRun(0, nil), 0);
      return;
    }
    let run: Run | null = this.runAt(from);
    let offset = from - this.foundStart;
    const survivor = offset > 0 ? run : run.previous;
    const survivorStart = offset > 0 ? this.foundStart : from - (survivor?.length ?? 0);
    for (let remaining = to - from; remaining > 0 && run !== null; offset = 0) {
      const count = Math.min(remaining, run.length - offset);
      remaining -= count;
      if (count === run.length) {
        this.unlink(run);
        run = run.next;
      } else {
        this.resize(run, -count);
        if (remaining > 0) run = run.next;
      }
    }
    this.remember(survivor ?? run ?? this.root, survivorStart);
  }

  /** Makes the range, which is not empty, one run that takes `plist`. */
  set(from: number, to: number, plist: Value): void {
    const run = this.isolate(from, to);
    run.plist = plist;
    const rest = to - from - run.length;
    if (rest === 0) return;
    this.delete(to - rest, to);
    this.resize(run, rest);
    this.remember(run, from);
  }

  /** Joins the run that starts at `position` to the one before, whose properties it gets. */
  joinAt(position: number): void {
    const { length } = this.runAt(position);
    this.delete(position, position + length);
    this.extend(position - 1, length);
  }

  /** A copy of the range, or `null` if it has no properties. */
  slice(from: number, to: number): IntervalTree | null {
    return this.hasProperties(from, to) ? this.copyRange(from, to) : null;
  }

  private copyRange(from: number, to: number): IntervalTree {
    const first = this.runAt(from);
    let start = this.foundStart + first.length;
    const copy = new IntervalTree(Math.min(start, to) - from, copyPlist(first.plist));
    let last = copy.root;
    for (let run = first.next; run !== null && start < to; run = run.next) {
      last = chainRun(last, makeRun(Math.min(run.length, to - start), copyPlist(run.plist)));
      start += run.length;
    }
    copy.root = completeSubtrees(last, RANK_LIMIT) ?? last;
    return copy;
  }

  /** A copy with every boundary, even between runs without properties; `null` if there is nothing to keep. */
  copy(): IntervalTree | null {
    const { root } = this;
    return root.plist === nil && root.length === root.total ? null : this.copyRange(0, root.total);
  }

  /** Gives the characters from `position` on copies of the runs of `source`, in place of their own. */
  graft(position: number, source: IntervalTree): void {
    source.forEach(0, source.length, (start, end, plist) => {
      this.set(position + start, position + end, copyPlist(plist));
    });
  }

  /** The saved form: the length and the list of each run, in turn. */
  get runs(): Value[] {
    const runs: Value[] = [];
    this.forEach(0, this.length, (start, end, plist) => runs.push(end - start, plist));
    return runs;
  }

  set runs(runs: Value[]) {
    this.delete(0, this.length);
    for (let at = 0; at < runs.length; at += 2) this.append(runs[at] as number, runs[at + 1]);
  }
}

defineStoredType('interval-tree', IntervalTree, { blank: () => new IntervalTree(0), fields: ['runs'] });
