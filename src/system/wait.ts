/** Waiting. Timers, filters and sentinels run here and nowhere else. */
import { call2 } from '../eval/call.ts';
import { defun } from '../eval/define.ts';
import { onPoll, poll } from '../eval/poll.ts';
import { host } from '../host/host.ts';
import { checkFixnum, checkNumber } from '../object/check.ts';
import { LispFloat } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { collectEvents, listeners } from './events.ts';
import { checkProcess } from './process/table.ts';
import { runDueTimers, startIdling, stopIdling, timeToNextTimer } from './timers.ts';

/** The longest stretch of milliseconds without a look at signals and quitting. */
const LONGEST_NAP = 50;

export interface Waiting {
  /** For how many seconds at most. Without it, there is no limit. */
  readonly seconds?: number;
  /** Ends the wait by returning true. `sawOutput` says whether any process has had output so far. */
  readonly until?: (sawOutput: boolean) => boolean;
  /** The one process to attend to. */
  readonly only?: Value;
  readonly withoutTimers?: boolean;
  /** Whether it is the user's input that is waited for. */
  readonly forInput?: boolean;
}

/** Grows whenever a wait has run Lisp, after which the screen may be out of date. */
export let dispatchCount = 0;
/** The number of the signal that is ending the run, or 0. */
export let endingSignal = 0;

let isWaitingForInput = false;
const waitHooks: (() => void)[] = [];

/** Has `hook` run at the start of every wait. */
export function onWait(hook: () => void): void {
  waitHooks.push(hook);
}

function attended({ only }: Waiting): { readonly dueTime: number; dispatch(): boolean }[] {
  return [...listeners.values()]
    .filter(({ owner }) => only === undefined || owner === only)
    .map(({ listener }) => listener);
}

/** Waits, and says whether `until` ended the wait. Whatever is ready is attended to at least once. */
export function wait(waiting: Waiting): boolean {
  const { clock } = host;
  const { seconds = Infinity, until, withoutTimers = false, forInput = false } = waiting;
  const deadline = clock.monotonic() + 1000 * seconds;
  for (const hook of waitHooks) hook();
  // Only waiting for the user without a time limit counts as being idle.
  const idles = forInput && seconds === Infinity;
  if (idles) startIdling();
  let sawOutput = false;
  for (let nap = 0; ;) {
    collectEvents(nap);
    poll();
    isWaitingForInput = forInput;
    if (!withoutTimers && runDueTimers()) dispatchCount++;
    for (const listener of attended(waiting)) {
      isWaitingForInput = forInput;
      if (listener.dueTime > clock.monotonic()) continue;
      if (listener.dispatch()) sawOutput = true;
      dispatchCount++;
    }
    isWaitingForInput = false;
    if (until?.(sawOutput) === true) {
      if (idles) stopIdling();
      return true;
    }
    const now = clock.monotonic();
    if (now >= deadline) return false;
    const next = attended(waiting).reduce((least, { dueTime }) => Math.min(least, dueTime), deadline);
    nap = Math.max(0, Math.min(next - now, withoutTimers ? Infinity : timeToNextTimer(), LONGEST_NAP));
  }
}

function secondsOf(seconds: Value, milliseconds: Value): number {
  const number = checkNumber(seconds);
  const whole = number instanceof LispFloat ? number.value : Number(number);
  return milliseconds === nil ? whole : whole + checkFixnum(milliseconds) / 1000;
}

defun('sleep-for', { min: 1, max: 2 }, (time, milliseconds) => {
  const seconds = secondsOf(time, milliseconds);
  if (seconds > 0) wait({ seconds });
  return nil;
});

defun('accept-process-output', { min: 0, max: 4 }, (which, time, milliseconds, justThisOne) => {
  const process = which === nil ? nil : checkProcess(which);
  const isTimed = time !== nil || milliseconds !== nil;
  const seconds = isTimed ? secondsOf(time ?? 0, milliseconds) || 0 : undefined;
  if (process === nil) return truth(wait({ seconds: seconds ?? 0, until: (sawOutput) => sawOutput }));
  const { deliveries, state } = process;
  const isOver = (): boolean => process.channel === null || process.state === 'stop' || process.state === 'listen';
  wait({
    seconds,
    until: () => process.deliveries > deliveries || isOver() || (state === 'connect' && process.state !== state),
    only: justThisOne === nil ? undefined : process,
    withoutTimers: typeof justThisOne === 'number',
  });
  return truth(process.deliveries > deliveries);
});

defun('waiting-for-user-input-p', { min: 0, max: 0 }, () => truth(isWaitingForInput));

// A signal that asks the run to end has `kill-emacs` run its hook, and is the exit status.
onPoll(() => {
  const signal = host.poll?.() ?? 0;
  if (signal !== 0) call2(intern('kill-emacs'), (endingSignal = signal), nil);
});
