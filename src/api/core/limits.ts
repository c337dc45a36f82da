/** The limits on time and memory, which are looked at in the evaluator's poll. */
import { machine } from '../../eval/frames.ts';
import { onPoll } from '../../eval/poll.ts';
import { host } from '../../host/host.ts';
import { onBulkAllocation } from '../../object/allocation.ts';
import { MemoryMeter } from './meter.ts';
import { setup, shared } from './setup.ts';
import { checkStop, stop } from './stop.ts';

/** The most calls and loop turns between two polls. Fewer are allowed while they are slow ones. */
const LONGEST_STRIDE = 512;
const SLOW_STRIDE_MS = 2;
const MEMORY_INTERVAL_MS = 1;
/** So many bytes may be reserved before the heap is looked at. */
const RESERVATION_STEP = 1 << 20;

let timeLimit = Infinity;
let memoryLimit = Infinity;
let meter: MemoryMeter | undefined;
let mayBeFull = false;
let isRunning = false;
let deadline = Infinity;
let stride = LONGEST_STRIDE;
let lastPoll = 0;
let lastMemoryCheck = 0;
let reserved = 0;

function checkMemory(wanted: number): void {
  if (meter === undefined || meter.hasRoomFor(wanted)) return;
  mayBeFull ||= wanted <= memoryLimit;
  stop(new shared.LimitError('memory'), false);
}

function checkLimits(): void {
  checkStop();
  if (!isRunning) return;
  const now = host.clock.monotonic();
  if (now > deadline) stop(new shared.LimitError('time'), false);
  stride = now - lastPoll > SLOW_STRIDE_MS ? 1 : Math.min(2 * stride, LONGEST_STRIDE);
  machine.fuel = stride;
  lastPoll = now;
  if (meter === undefined || now - lastMemoryCheck < MEMORY_INTERVAL_MS) return;
  lastMemoryCheck = now;
  checkMemory(0);
}

/** Hears of an allocation before it is made, or with 0 of one whose size is not known. */
export function reserve(bytes: number): void {
  meter?.note(bytes);
  if (!isRunning || (bytes > 0 && (reserved += bytes) < RESERVATION_STEP)) return;
  reserved = 0;
  checkLimits();
  if (bytes > 0) checkMemory(bytes);
}

export function installLimits(): void {
  const { timeMs = Infinity, memoryMb = Infinity } = setup.limits;
  timeLimit = timeMs;
  memoryLimit = memoryMb * 2 ** 20;
  if (memoryLimit < Infinity) meter = new MemoryMeter(memoryLimit);
  onBulkAllocation(reserve);
  onPoll(checkLimits);
}

/** Starts the clock of an outermost call, or with `milliseconds` that of its clean-up. */
export function beginLimits(milliseconds = timeLimit): void {
  if (milliseconds === Infinity && meter === undefined) return;
  isRunning = true;
  lastPoll = host.clock.monotonic();
  deadline = lastPoll + milliseconds;
  machine.fuel = Math.min(machine.fuel, stride);
  meter?.beginCall(lastPoll);
}

/** After a stopped call has been unwound: whether what it has left is little enough to go on with. */
export function recoverMemory(): boolean {
  const needsLook = mayBeFull;
  mayBeFull = isRunning = false;
  return !needsLook || meter?.recover() !== false;
}

export function endLimits(): void {
  isRunning = false;
}
