/** The machine's clocks and time zones. */
import fs from 'node:fs';
import { unlessFailing } from '../../host/failure.ts';
import type { Clock } from '../../host/host.ts';

const MILLISECOND = 1_000_000n;

/** What to add to the high-resolution clock to get the time of day. */
let epochOffset = 0n;

/** `Date` tells only the millisecond, so the fine clock is kept within that. */
function now(): bigint {
  const earliest = BigInt(Date.now()) * MILLISECOND;
  const fine = process.hrtime.bigint();
  const time = fine + epochOffset;
  if (time >= earliest && time < BigInt(Date.now() + 1) * MILLISECOND) return time;
  epochOffset = earliest - fine;
  return earliest;
}

export function monotonic(): number {
  return process.uptime() * 1000;
}

let sleeper: Int32Array | undefined;

export function sleep(milliseconds: number): void {
  Atomics.wait((sleeper ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0, milliseconds);
}

function zoneFile(name: string | null): string {
  if (name === null) return '/etc/localtime';
  return name.startsWith('/') ? name : `${process.env.TZDIR ?? '/usr/share/zoneinfo'}/${name}`;
}

export const clock: Clock = {
  now,
  monotonic,
  cpuTime() {
    const { user, system } = process.cpuUsage();
    return user + system;
  },
  sleep,
  zoneData(name) {
    const file = zoneFile(name);
    if (!fs.existsSync(file)) return undefined;
    return unlessFailing(() => (fs.statSync(file).isFile() ? new Uint8Array(fs.readFileSync(file)) : undefined));
  },
};
