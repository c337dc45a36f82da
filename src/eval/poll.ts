/** The one poll that calls and loops count down to. It serves quitting and whoever else asks. */
import { Cons } from '../object/cons.ts';
import { intern } from '../object/obarray.ts';
import { signal } from '../object/signal.ts';
import { t } from '../object/symbol.ts';
import { nil } from '../object/value.ts';
import { call } from './call.ts';
import { defvar } from './defvar.ts';
import { machine } from './frames.ts';
import { throwTo } from './handlers.ts';

const POLL_INTERVAL = 20_000;

/** Counts down like `machine.fuel`, for the work that is done within primitives. */
let primitiveFuel = POLL_INTERVAL;

function pollSoon(): void {
  if (quitFlag.isSet) machine.fuel = primitiveFuel = 0;
}

export const quitFlag = defvar('quit-flag', nil, { onChange: pollSoon });
export const inhibitQuit = defvar('inhibit-quit', nil);
export const throwOnInput = defvar('throw-on-input', nil);

const listeners: (() => void)[] = [];

/** Has `listener` run at every poll, which is many times a second. It may signal. */
export function onPoll(listener: () => void): void {
  listeners.push(listener);
}

const evaluatorListeners: (() => void)[] = [];

/** Like `onPoll`, but never in the middle of a primitive's work, so `listener` may run any Lisp. */
export function onEvaluatorPoll(listener: () => void): void {
  evaluatorListeners.push(listener);
}

/** Acts on `quit-flag`, unless quitting is inhibited. */
export function checkQuit(): void {
  const flag = quitFlag.value;
  if (flag === nil) return;
  if (inhibitQuit.isSet) {
    // Nothing announces the end of the inhibition, so keep looking.
    machine.fuel = 0;
    return;
  }
  quitFlag.value = nil;
  if (flag === intern('kill-emacs')) call(flag);
  if (flag === throwOnInput.value && !(flag instanceof Cons)) throwTo(flag, t);
  signal('quit');
}

export function poll(): void {
  machine.fuel = POLL_INTERVAL;
  for (const listener of listeners) listener();
  for (const listener of evaluatorListeners) listener();
  checkQuit();
}

function pollInPrimitive(): void {
  primitiveFuel = POLL_INTERVAL;
  machine.fuel = 0;
  for (const listener of listeners) listener();
  checkQuit();
}

/** For a primitive's long loop: counts `steps` of work towards the next poll. */
export function maybeQuit(steps = 1): void {
  if ((primitiveFuel -= steps) < 0) pollInPrimitive();
}
