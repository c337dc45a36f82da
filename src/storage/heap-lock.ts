/**
 * Locking the heap. A lock holds every object that was reachable, so none of them is garbage, and it
 * remembers their parts. A later census compares those, which needs no hashing, and traces only from
 * the parts that have changed.
 */
import { Census, censusRoots, type ObjectSet, trace } from './census.ts';
import { referentsOf } from './referents.ts';

class Lock {
  readonly census = new Census();
  readonly members: ObjectSet;
  private readonly objects: object[] = [];
  /** The parts of all objects in a row, and where those of each end. */
  private readonly parts: unknown[] = [];
  private readonly ends: number[] = [];

  constructor(start: unknown[]) {
    this.members = trace(start, undefined, (object, parts) => {
      this.census.count(object, parts);
      this.objects.push(object);
      for (const part of parts) this.parts.push(part);
      this.ends.push(this.parts.length);
    });
  }

  /** Lets go of all objects, and returns them. */
  release(): object[] {
    this.members.clear();
    this.parts.length = 0;
    return this.objects.splice(0);
  }

  addChangedParts(pending: unknown[]): void {
    let start = 0;
    this.objects.forEach((object, index) => {
      const end = this.ends[index];
      const parts = referentsOf(object);
      for (let at = 0; at < parts.length; at++) {
        if (start + at >= end || parts[at] !== this.parts[start + at]) pending.push(parts[at]);
      }
      start = end;
    });
  }
}

let lock: Lock | undefined;

export function lockHeap(): void {
  lock = new Lock(censusRoots().concat(lock?.release() ?? []));
}

export function unlockHeap(): void {
  lock?.release();
  lock = undefined;
}

export function isHeapLocked(object: object): boolean {
  return lock?.members.has(object) === true;
}

/** Counts what is reachable or locked. `traced` is the number of objects that had to be visited. */
export function takeCensus(): { census: Census; traced: number } {
  const census = Object.assign(new Census(), lock?.census);
  const pending = censusRoots();
  lock?.addChangedParts(pending);
  const seen = trace(pending, lock?.members, (object, parts) => {
    census.count(object, parts);
  });
  const traced = seen.size;
  seen.clear();
  return { census, traced };
}
