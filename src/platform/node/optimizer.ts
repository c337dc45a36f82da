/**
 * Tuning V8's optimising compiler on Node 20, which has no tier between that and the quick one. Later
 * versions do not know these flags, and need none.
 */

interface LegacyProcess {
  binding(name: 'v8'): { setFlagsFromString(flags: string): void };
}

/** Milliseconds for which a run stays unoptimised. A short one would only wait for the compiler at its exit. */
const UNOPTIMISED_TIME = 130;

/** `node:v8` would take as long to load as a tenth of the start-up. */
function setFlags(flags: string): void {
  const { noDeprecation } = process;
  process.noDeprecation = true;
  (process as unknown as LegacyProcess).binding('v8').setFlagsFromString(flags);
  process.noDeprecation = noDeprecation;
}

/** Holds the compiler back, and returns a function to be called often, which lets it go in time. */
export function tuneOptimizer(monotonic: () => number): () => void {
  if (Number.parseInt(process.versions.v8) >= 12) return () => undefined;
  // A job that runs thousands of functions swamps the compiler, so it is asked later, and to inline less.
  setFlags('--no-turbofan --interrupt-budget=250000 --max-inlined-bytecode-size-cumulative=400');
  let due = monotonic() + UNOPTIMISED_TIME;
  return () => {
    if (due === Infinity || monotonic() < due) return;
    due = Infinity;
    setFlags('--turbofan');
  };
}
