/** Hearing the signals that end a program, on behalf of the Lisp thread, whose event loop never runs. */
import { abandonAwaitedChild } from './children.ts';
import { shared, wakeLisp } from './link.ts';
import { Shared } from './protocol.ts';

/** SIGHUP, SIGINT and SIGTERM, which have these numbers everywhere. */
const ENDING_SIGNALS = [1, 2, 15];
/** Milliseconds that Lisp gets to notice a signal, before the signal has its usual effect. */
const PATIENCE = 500;

interface SignalHandle {
  onsignal: () => void;
  start(signal: number): void;
  close(): void;
}

/** A worker gets no signal events, but the handle that they are made from works on any thread. */
interface Bindings {
  binding(name: 'signal_wrap'): { Signal: new () => SignalHandle };
}

export function watchSignals(): void {
  const { Signal } = (process as unknown as Bindings).binding('signal_wrap');
  const handles = ENDING_SIGNALS.map((signal) => {
    const handle = new Signal();
    handle.onsignal = () => {
      Atomics.store(shared, Shared.signal, signal);
      abandonAwaitedChild();
      wakeLisp();
      setTimeout(() => {
        // Either way the run is ending, and another signal ends it at once.
        for (const each of handles.splice(0)) each.close();
        if (Atomics.load(shared, Shared.signal) !== 0) process.kill(process.pid, signal);
      }, PATIENCE);
    };
    handle.start(signal);
    return handle;
  });
}
