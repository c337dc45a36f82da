/** Running the timers that `timer.el` keeps. Both lists are sorted by time. */
import { specbind, withUnwinding } from '../eval/bindings.ts';
import { call0, call1 } from '../eval/call.ts';
import { defvar } from '../eval/defvar.ts';
import { inhibitQuit } from '../eval/poll.ts';
import { findValue } from '../eval/variables.ts';
import { host } from '../host/host.ts';
import { listToArray } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { LispVector } from '../object/vector.ts';

const timerList = defvar('timer-list', nil);
const timerIdleList = defvar('timer-idle-list', nil);

/** Where a timer keeps whether it has run, and the four parts of its time. */
const Slot = { triggered: 0, high: 1, low: 2, microseconds: 3, picoseconds: 8, count: 10 } as const;

/** When waiting for input began, by the monotonic clock, or `undefined` while Emacs is not idle. */
export let idleSince: number | undefined;

export function startIdling(): void {
  if (idleSince !== undefined) return;
  idleSince = host.clock.monotonic();
  const rearm = intern('internal-timer-start-idle');
  if (rearm.definition !== nil) call0(rearm);
}

export function stopIdling(): void {
  idleSince = undefined;
}

interface PendingTimer {
  readonly timer: LispVector;
  /** Milliseconds until it is due. */
  readonly delay: number;
}

/** The timers of `timers` that have yet to run, where `now` is in nanoseconds on their scale. */
function pendingOf(timers: Value, now: bigint): PendingTimer[] {
  return listToArray(timers).flatMap((timer) => {
    if (!(timer instanceof LispVector) || timer.items.length !== Slot.count || timer.items[Slot.triggered] !== nil)
      return [];
    const parts = [Slot.high, Slot.low, Slot.microseconds, Slot.picoseconds].map((slot) => timer.items[slot]);
    if (!parts.every((part) => typeof part === 'number')) return [];
    const [high, low, micro, pico] = parts.map(BigInt);
    const time = ((high << 16n) + low) * 1_000_000_000n + micro * 1000n + pico / 1000n;
    return [{ timer, delay: Number(time - now) / 1e6 }];
  });
}

function pendingTimers(): PendingTimer[] {
  const pending = pendingOf(timerList.value, host.clock.now());
  if (idleSince === undefined) return pending;
  const idleTime = BigInt(Math.floor((host.clock.monotonic() - idleSince) * 1e6));
  return [...pending, ...pendingOf(timerIdleList.value, idleTime)].sort((a, b) => a.delay - b.delay);
}

function runTimer(timer: LispVector): void {
  timer.items[Slot.triggered] = t;
  withUnwinding(() => {
    const deactivateMark = intern('deactivate-mark');
    specbind(inhibitQuit.symbol, t);
    specbind(deactivateMark, findValue(deactivateMark) ?? nil);
    call1(intern('timer-event-handler'), timer);
  });
}

/** Runs the timers that are due, and says whether there were any. Those that they start wait for the next call. */
export function runDueTimers(): boolean {
  if (!timerList.isSet && idleSince === undefined) return false;
  const due = pendingTimers().filter(({ delay }) => delay <= 0);
  for (const { timer } of due) if (timer.items[Slot.triggered] === nil) runTimer(timer);
  return due.length > 0;
}

/** Milliseconds until the next timer is due. */
export function timeToNextTimer(): number {
  return pendingTimers().reduce((least, { delay }) => Math.min(least, delay), Infinity);
}
