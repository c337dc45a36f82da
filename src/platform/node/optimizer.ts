/** Tuning V8 on Node 20, which has no tier between its quick compiler and its optimising one. */
import { binding, isNode20 } from './bindings.ts';

/**
 * Milliseconds for which a run stays unoptimised. Node waits for the compiler at its exit, which costs a short run more
 * than it gains. Whatever goes on after the start usually has much to load, but a user's image is made to need little.
 */
const UNOPTIMISED_TIME = { usual: 40, preloaded: 500 };

/** A job that runs thousands of functions swamps the compiler, so it is asked later, and to do less for each. */
const TUNED = '--interrupt-budget=150000 --max-inlined-bytecode-size-cumulative=300';
/** V8's own values of those flags, and of the ones that the command starts it with, which have done their work. */
const DEFAULTS = `--turbofan --interrupt-budget=67584 --max-inlined-bytecode-size-cumulative=920
  --stack-size=${process.arch === 'arm64' ? 864 : 984}
  --min-semi-space-size=0 --max-semi-space-size=0`;

let current: string | undefined;

function setFlags(flags: string): void {
  binding('v8').setFlagsFromString(flags);
}

/** Holds the compiler back, and returns a function to be called often, which lets it go in time. */
export function tuneOptimizer(monotonic: () => number, run: keyof typeof UNOPTIMISED_TIME): () => void {
  if (!isNode20) return () => undefined;
  setFlags((current = `${TUNED} --no-turbofan`));
  let due = monotonic() + UNOPTIMISED_TIME[run];
  return () => {
    if (due === Infinity || monotonic() < due) return;
    due = Infinity;
    setFlags((current = `${TUNED} --turbofan`));
  };
}

/** Node's own modules come with a code cache, which V8 accepts only under the flags that it was made with. */
export function withDefaultFlags<T>(load: () => T): T {
  if (current === undefined) return load();
  setFlags(DEFAULTS);
  const result = load();
  setFlags(current);
  return result;
}
