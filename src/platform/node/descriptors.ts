/** Blocking reads and writes, also on a descriptor that another program has made non-blocking. */
import fs from 'node:fs';
import { attempt, hostFailure } from '../../host/failure.ts';
import { sleep } from './clock.ts';

const LONGEST_PAUSE = 20;
/** Node refuses to move 2 GiB in one call. */
const LARGEST_TRANSFER = 1 << 30;

function whenReady(transfer: () => number): number {
  for (let pause = 0.1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    const count = attempt(transfer, (code) => {
      if (code !== 'EAGAIN' && code !== 'EINTR') throw hostFailure(code);
      return undefined;
    });
    if (count !== undefined) return count;
    sleep(pause);
  }
}

export function readWhenReady(descriptor: number, into: Uint8Array, position: number | null): number {
  return whenReady(() => fs.readSync(descriptor, into, 0, Math.min(into.length, LARGEST_TRANSFER), position));
}

export function writeFully(descriptor: number, bytes: Uint8Array, position: number | null): void {
  for (let done = 0; done < bytes.length;) {
    const count = Math.min(bytes.length - done, LARGEST_TRANSFER);
    done += whenReady(() => fs.writeSync(descriptor, bytes, done, count, position === null ? null : position + done));
  }
}
