/**
 * How much memory an Emacs takes. Measuring is slow, so it waits until enough has been allocated for
 * the limit to be in reach.
 *
 * Alone on its heap, an Emacs takes what the heap has grown by. On a shared heap, it takes the larger
 * of what Lisp's roots reach and what the heap has grown by during the call: the first misses the
 * local variables of compiled code, and the second what earlier calls have kept.
 */
import { clearDeadFrames } from '../../eval/frames.ts';
import { host } from '../../host/host.ts';
import { CONS_BYTES, WORD } from '../../object/allocation.ts';
import { Cons } from '../../object/cons.ts';
import { LispString } from '../../object/string.ts';
import { censusRoots, trace } from '../../storage/census.ts';
import { bytesAllocated } from '../../storage/sizes.ts';
import { setup } from './setup.ts';

/** About what V8 takes for an object without its parts. */
const OBJECT_BYTES = 8 * WORD;
/** The share of the limit by which an Emacs may grow between two measurements, however full it is. */
const LEAST_HEADROOM = 1 / 8;
const BASELINE_AGE_MS = 1;

function reachableBytes(): number {
  let total = setup.surroundings.weight();
  const seen = trace(censusRoots(), undefined, (object, parts) => {
    total += object instanceof Cons ? CONS_BYTES : OBJECT_BYTES + WORD * parts.length;
    if (object instanceof LispString) total += object.narrow() === null ? 4 * object.length : object.length;
    if (ArrayBuffer.isView(object)) total += object.byteLength;
    for (const part of parts) if (typeof part === 'bigint') total += part.toString(16).length / 2;
  });
  seen.clear();
  return total;
}

function collectAll(): void {
  clearDeadFrames();
  host.memory?.collect('full');
  // This one waits for the array buffers of the first to be freed.
  host.memory?.collect('young');
}

export class MemoryMeter {
  private readonly limit: number;
  /** The limit, or a little more than what a stopped call has left, so that the next one can free that. */
  private allowance: number;
  private reserved = 0;
  /** The size of the heap that is not this Emacs's, or on a shared heap not this call's. */
  private baseline: number;
  private baselineTime = 0;
  /** The least that the gauge has read since the last measurement, and by how much it may rise. */
  private floor: number;
  private headroom: number;

  constructor(limit: number) {
    const files = setup.surroundings.weight();
    this.limit = this.allowance = limit;
    this.floor = this.gauge();
    this.baseline = this.floor - files;
    this.headroom = Math.max(limit - files, limit * LEAST_HEADROOM);
  }

  /** A quick figure that rises at least as fast as the Emacs grows. */
  private gauge(): number {
    return setup.heap?.size() ?? bytesAllocated() + this.reserved;
  }

  note(bytes: number): void {
    this.reserved += bytes;
  }

  beginCall(now: number): void {
    if (setup.heap?.isAlone !== false || now - this.baselineTime < BASELINE_AGE_MS) return;
    this.baseline = this.gauge();
    this.baselineTime = now;
  }

  /** It needs a heap without garbage. */
  private measure(): number {
    const { heap } = setup;
    const level = this.gauge();
    this.baseline = Math.min(this.baseline, level);
    const growth = heap === undefined ? 0 : level - this.baseline;
    const used = heap?.isAlone === true || growth > this.allowance ? growth : Math.max(growth, reachableBytes());
    this.floor = level;
    this.headroom = Math.max(this.allowance - used, this.limit * LEAST_HEADROOM);
    if (used < this.limit * (1 - LEAST_HEADROOM)) this.allowance = this.limit;
    return used;
  }

  private isSurelyRoomFor(wanted: number): boolean {
    const level = this.gauge();
    this.floor = Math.min(this.floor, level);
    this.baseline = Math.min(this.baseline, level);
    return level + wanted - this.floor <= this.headroom;
  }

  /** Each step costs far more than the one before, and most garbage is young. */
  hasRoomFor(wanted: number): boolean {
    if (wanted > this.limit) return false;
    if (this.isSurelyRoomFor(wanted)) return true;
    host.memory?.collect('young');
    if (this.isSurelyRoomFor(wanted)) return true;
    collectAll();
    return this.isSurelyRoomFor(wanted + this.limit * LEAST_HEADROOM) || this.measure() + wanted <= this.allowance;
  }

  /** Takes stock after a call was stopped, and says whether the Emacs may go on. */
  recover(): boolean {
    collectAll();
    const kept = this.measure();
    const wasOver = this.allowance > this.limit;
    this.allowance = Math.max(this.limit, kept + this.limit * LEAST_HEADROOM);
    return !wasOver || kept <= 2 * this.limit;
  }
}
