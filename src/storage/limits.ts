/**
 * Running out of memory. V8 ends the process when its heap is full, so Lisp gets an error well before
 * that. Memory is measured at the poll and before bulk allocations, more often as room runs out.
 */
import { defvar } from '../eval/defvar.ts';
import { clearDeadFrames, machine } from '../eval/frames.ts';
import { Termination } from '../eval/handlers.ts';
import { onPoll } from '../eval/poll.ts';
import { host } from '../host/host.ts';
import { onBulkAllocation, WORD } from '../object/allocation.ts';
import { list } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { error, signalWith } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { truth } from '../object/symbol.ts';
import { nil } from '../object/value.ts';
import { checkSize } from './settings.ts';
import { bytesAllocated } from './sizes.ts';
import { measureUsage, totalOf, type Usage } from './usage.ts';

const MEGABYTE = 2 ** 20;
/** The shares of the engine's limit at which Lisp gets an error, and at which a run that ignores those ends. */
const ERROR_SHARE = 0.6;
const FATAL_SHARE = 0.82;
/** The share of the machine's memory that a run may take in all. */
const MACHINE_SHARE = 0.75;
/** Asking for the limits takes milliseconds, so a run with a smaller heap than this does not. */
const SURELY_AVAILABLE = 40 * MEGABYTE;
const LONGEST_STRIDE = 32 * MEGABYTE;
const SHORTEST_STRIDE = MEGABYTE / 2;
/** Not everything that takes memory is counted, so it is also measured by the clock. */
const POLLS_A_GLANCE = 8;
const MILLISECONDS_A_MEASUREMENT = 10;

const memoryFull = defvar('memory-full', nil);
const signalData = defvar('memory-signal-data', () =>
  list(intern('error'), makeString('Memory exhausted--use C-x s then exit and restart Emacs')),
);

const maxStoreSize = defvar('store--max-size', nil, {
  check: checkSize,
  onChange() {
    machine.fuel = stride = 0;
  },
});

/** A limit that lets a handler of its error work: once exceeded, it is only exceeded again by further growth. */
class Limit {
  private bytes = Infinity;
  /** What was live when the limit was last looked into, and when it was last found to be exceeded. */
  private lastLive = 0;
  private exceededAt = 0;

  moveTo(bytes: number): void {
    if (bytes !== this.bytes) this.lastLive = this.exceededAt = 0;
    this.bytes = bytes;
  }

  private get slack(): number {
    return Math.max(2 * MEGABYTE, this.bytes / 16);
  }

  /** How much more may be taken, garbage included, before a collection has to tell what is live. */
  roomAt(used: number): number {
    return Math.max(this.bytes, this.lastLive + this.slack) - used;
  }

  isExceeded(live: number, wanted: number): boolean {
    const allowed = Math.max(this.bytes, this.exceededAt + this.slack / 2);
    this.lastLive = live;
    if (live <= this.bytes) this.exceededAt = 0;
    else if (live + wanted > allowed) this.exceededAt = live;
    return live + wanted > (live <= this.bytes ? this.bytes : allowed);
  }
}

const storeLimit = new Limit();
const heapLimit = new Limit();
const machineLimit = new Limit();
let engineRoom: number | undefined;

let measuredAtBytes = 0;
let measuredAtTime = 0;
let stride = 8 * MEGABYTE;
let polls = 0;
/** Bulk allocations since the last measurement, some of which the counters miss. */
let bulkBytes = 0;

function learnLimits(): void {
  engineRoom = host.memory?.heapLimit?.() ?? Infinity;
  heapLimit.moveTo(ERROR_SHARE * engineRoom);
  const total = host.memory?.system().total ?? 0;
  if (total > 0) machineLimit.moveTo(MACHINE_SHARE * total);
}

function roomAt(usage: Usage, wanted: number, isFixed: boolean): number {
  const total = totalOf(usage) + wanted;
  const heap = usage.heap + (isFixed ? 0 : wanted);
  return Math.min(storeLimit.roomAt(total), machineLimit.roomAt(total), heapLimit.roomAt(heap));
}

/** The space that takes the store past its limit. */
function spaceAtFault(usage: Usage, isFixed: boolean): string {
  if (isFixed) return 'fixed';
  return usage.stack > usage.heap / 4 ? 'stack' : 'heap';
}

function refuseExcess(usage: Usage, wanted: number, isFixed: boolean): void {
  if (usage.heap > FATAL_SHARE * (engineRoom ?? Infinity)) {
    throw new Termination('Memory exhausted, and the program went on allocating');
  }
  const isHeapFull = heapLimit.isExceeded(usage.heap, isFixed ? 0 : wanted);
  const isFull = machineLimit.isExceeded(totalOf(usage), wanted) || isHeapFull;
  const isStoreFull = storeLimit.isExceeded(totalOf(usage), wanted);
  memoryFull.value = truth(isFull);
  if (isFull) signalWith(nil, signalData.value);
  if (isStoreFull) error(`ROM: MEMORY LIMIT (popmemlim) EXCEEDED (using ${spaceAtFault(usage, isFixed)} space)`);
}

function measure(wanted: number, isFixed: boolean): void {
  measuredAtBytes = bytesAllocated();
  measuredAtTime = host.clock.monotonic();
  bulkBytes = 0;
  storeLimit.moveTo(WORD * maxStoreSize.integerOr(Infinity));
  stride = LONGEST_STRIDE;
  if (host.memory === undefined) return;
  let usage = measureUsage();
  if (engineRoom === undefined && usage.heap + usage.fixed / 8 + wanted > SURELY_AVAILABLE) learnLimits();
  if (roomAt(usage, wanted, isFixed) < 0) {
    stride = SHORTEST_STRIDE;
    clearDeadFrames();
    host.memory.collect('full');
    // The engine frees fixed memory in the background, and waits for that at its next collection.
    host.memory.collect('young');
    usage = measureUsage();
    refuseExcess(usage, wanted, isFixed);
  } else if (memoryFull.isSet && usage.heap < (ERROR_SHARE / 2) * (engineRoom ?? Infinity)) {
    memoryFull.value = nil;
  }
  const room = engineRoom === undefined ? SURELY_AVAILABLE : Infinity;
  stride = Math.max(SHORTEST_STRIDE, Math.min(room / 4, roomAt(usage, wanted, isFixed) / 2, LONGEST_STRIDE));
}

onPoll(() => {
  const isLate = ++polls % POLLS_A_GLANCE === 0 && host.clock.monotonic() - measuredAtTime > MILLISECONDS_A_MEASUREMENT;
  if (isLate || bytesAllocated() - measuredAtBytes >= stride) measure(0, false);
});

onBulkAllocation((bytes, isFixed) => {
  machine.fuel = bytes === 0 || bytes > MEGABYTE ? 0 : machine.fuel - (bytes >> 6);
  if ((bulkBytes += bytes) >= stride) measure(bytes, isFixed);
});
