/** A browser's clocks. It tells neither processor time nor the rules of time zones. */
import type { Clock } from '../../host/host.ts';

declare const WebAssembly: {
  Memory: new (shape: { initial: number; maximum: number; shared: true }) => { buffer: SharedArrayBuffer };
};

let sleeper: Int32Array | undefined;
let canBlock = true;
let slept = 0;

/** A page's own thread may not block, so it spins. */
function sleep(milliseconds: number): void {
  const start = performance.now();
  try {
    // Without cross-origin isolation there is no `SharedArrayBuffer` by name, but this makes one.
    sleeper ??= new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
    if (canBlock) Atomics.wait(sleeper, 0, 0, milliseconds);
  } catch {
    canBlock = false;
  }
  let now = performance.now();
  while (now < start + milliseconds) now = performance.now();
  slept += now - start;
}

/** What to add to the fine clock to get the time of day. It changes when the machine has been asleep. */
let epochOffset = performance.timeOrigin;

function now(): bigint {
  const fine = performance.now();
  if (Math.abs(epochOffset + fine - Date.now()) > 1000) epochOffset = Date.now() - fine;
  return BigInt(Math.round((epochOffset + fine) * 1000)) * 1000n;
}

export const clock: Clock = {
  now,
  monotonic: () => performance.now(),
  cpuTime: () => Math.round((performance.now() - slept) * 1000),
  sleep,
  zoneData: () => undefined,
};
