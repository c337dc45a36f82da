/**
 * How much memory an Emacs takes. Measuring is slow, so it waits until enough has been allocated for
 * the limit to be in reach.
 *
 * Alone on its heap, an Emacs takes what the heap has grown by. On a shared heap, it takes the larger
 * of what Lisp's roots reach and what the heap has grown by during the call: the first misses the
 * local variables of compiled code, and the second what earlier calls have kept.
 */
import { clearDeadFrames, frames, machine } from '../../eval/frames.ts';
import { host } from '../../host/host.ts';
import { allocated } from '../../object/allocation.ts';
import { Cons } from '../../object/cons.ts';
import { initialObarray } from '../../object/obarray.ts';
import { roots } from '../../object/persistence.ts';
import { LispString } from '../../object/string.ts';
import { referentsOf } from '../../storage/referents.ts';
import { setup } from './setup.ts';

/** About what V8 takes for each, in bytes. */
const Size = { cons: 40, object: 64, slot: 8 } as const;
/** The share of the limit by which an Emacs may grow between two measurements, however full it is. */
const LEAST_HEADROOM = 1 / 8;
const BASELINE_AGE_MS = 1;
/** V8's sets hold little more. */
const SET_CAPACITY = 1 << 23;

function allocatedBytes(): number {
  const { conses, floats, strings, symbols, intervals, vectorCells, stringChars } = allocated;
  return (conses + floats) * Size.cons + (strings + symbols + intervals) * Size.object + vectorCells * Size.slot + stringChars;
}

/** The bytes that Lisp's roots reach. It stops counting at `most`. */
function reachableBytes(most: number): number {
  const seen = [new Set<object>()];
  const pending: unknown[] = [initialObarray, roots, frames.slice(0, machine.top)];
  let total = setup.surroundings.weight();
  while (pending.length > 0 && total < most) {
    const object = pending.pop();
    if (typeof object === 'bigint') total += object.toString(16).length / 2;
    if (typeof object !== 'object' || object === null || seen.some((set) => set.has(object))) continue;
    if (seen[0].add(object).size === SET_CAPACITY) seen.unshift(new Set());
    if (object instanceof Cons) {
      total += Size.cons;
      pending.push(object.cdr, object.car);
    } else if (ArrayBuffer.isView(object)) {
      total += Size.object + object.byteLength;
    } else {
      const parts = referentsOf(object);
      total += Size.object + parts.length * Size.slot + (object instanceof LispString ? object.length : 0);
      for (const part of parts) if (typeof part === 'object' || typeof part === 'bigint') pending.push(part);
    }
  }
  return total;
}

export class MemoryMeter {
  private readonly limit: number;
  private reserved = 0;
  /** The size of the heap that is not this Emacs's, or on a shared heap not this call's. */
  private baseline: number;
  private baselineTime = 0;
  /** The least that the gauge has read since the last measurement, and by how much it may rise. */
  private floor: number;
  private headroom: number;

  constructor(limit: number) {
    this.limit = limit;
    this.floor = this.gauge();
    this.baseline = this.floor - setup.surroundings.weight();
    this.headroom = Math.max(limit - setup.surroundings.weight(), limit * LEAST_HEADROOM);
  }

  /** A quick figure that rises at least as fast as the Emacs grows. */
  private gauge(): number {
    return setup.heap?.size() ?? allocatedBytes() + this.reserved;
  }

  note(bytes: number): void {
    this.reserved += bytes;
  }

  beginCall(now: number): void {
    if (setup.heap?.isAlone !== false || now - this.baselineTime < BASELINE_AGE_MS) return;
    this.baseline = this.gauge();
    this.baselineTime = now;
  }

  private measure(): number {
    const { heap } = setup;
    clearDeadFrames();
    // The second collection waits for the first one's array buffers to be freed.
    host.memory?.collect('full');
    host.memory?.collect('young');
    this.floor = this.gauge();
    const growth = heap === undefined ? 0 : this.floor - this.baseline;
    return heap?.isAlone === true || growth > this.limit ? growth : Math.max(growth, reachableBytes(3 * this.limit));
  }

  /** Whether `wanted` more bytes fit. An Emacs is far over if it has kept growing after being stopped. */
  judge(wanted: number): 'within' | 'over' | 'far-over' {
    if (wanted > this.limit) return 'over';
    const level = this.gauge();
    this.floor = Math.min(this.floor, level);
    this.baseline = Math.min(this.baseline, level);
    if (level + wanted - this.floor <= this.headroom) return 'within';
    const wasOver = this.headroom === this.limit * LEAST_HEADROOM;
    const used = this.measure();
    this.headroom = Math.max(this.limit - used, this.limit * LEAST_HEADROOM);
    if (wasOver && used > 2 * this.limit) return 'far-over';
    return used + wanted > this.limit ? 'over' : 'within';
  }
}
