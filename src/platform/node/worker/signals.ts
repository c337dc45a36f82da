/** Hearing the signals that end a program, on behalf of the Lisp thread, whose event loop never runs. */
import { abandonAwaitedChild } from './children.ts';
import { shared, wakeLisp } from './link.ts';
import { Shared } from './protocol.ts';

/** SIGHUP, SIGINT and SIGTERM, which have these numbers everywhere. */
const ENDING_SIGNALS = [1, 2, 15];
/** Milliseconds that Lisp gets to notice a signal, before the signal has its usual effect. */
const PATIENCE = 500;
/** An editor has unsaved work to lose. */
const EDITOR_PATIENCE = 10_000;

interface SignalHandle {
  onsignal: () => void;
  start(signal: number): void;
  close(): void;
}

/** A worker gets no signal events, but the handle that they are made from works on any thread. */
interface Bindings {
  binding(name: 'signal_wrap'): { Signal: new () => SignalHandle };
}

export function onSignal(signal: number, listener: () => void): SignalHandle {
  const { Signal } = (process as unknown as Bindings).binding('signal_wrap');
  const handle = new Signal();
  handle.onsignal = listener;
  handle.start(signal);
  return handle;
}

let handles: SignalHandle[] | undefined;
let lastResort: (() => void) | undefined;
let isEnding = false;

/** Has Lisp end the run, as `signal` asks. If Lisp does not notice in time, the signal has its usual effect. */
export function askToEnd(signal: number): void {
  if (isEnding) return;
  isEnding = true;
  Atomics.store(shared, Shared.signal, signal);
  abandonAwaitedChild();
  wakeLisp();
  const giveUp = (): void => {
    // Either way the run is ending, and another signal ends it at once.
    for (const handle of handles ?? []) handle.close();
    if (Atomics.load(shared, Shared.signal) === 0) return;
    lastResort?.();
    process.kill(process.pid, signal);
  };
  setTimeout(giveUp, lastResort === undefined ? PATIENCE : EDITOR_PATIENCE);
}

/** `cleanUp` runs before a signal ends a run that has not noticed it. */
export function watchSignals(cleanUp?: () => void): void {
  lastResort ??= cleanUp;
  handles ??= ENDING_SIGNALS.map((signal) => onSignal(signal, () => askToEnd(signal)));
}
