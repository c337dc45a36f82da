/** Reading the user's terminal, and hearing that its size has changed, on behalf of the Lisp thread. */
import { unlessFailing } from '../../../host/failure.ts';
import { abandonAwaitedChild } from './children.ts';
import { keys, shared, wakeLisp } from './link.ts';
import { Shared } from './protocol.ts';
import { askToEnd, onSignal, watchSignals } from './signals.ts';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import tty from 'node:tty';

const HANG_UP = 1;
const QUIT_CHAR = 7;

let input: tty.ReadStream | undefined;
let isReading = false;
let farewell = '';

function hangUp(): void {
  askToEnd(HANG_UP);
}

function connect(): tty.ReadStream {
  const stream = new tty.ReadStream(0);
  stream.on('data', (bytes: Buffer) => {
    keys.postMessage(new Uint8Array(bytes));
    Atomics.add(shared, Shared.keys, 1);
    if (bytes.includes(QUIT_CHAR)) abandonAwaitedChild();
    wakeLisp();
  });
  stream.on('end', hangUp).on('error', hangUp);
  onSignal(os.constants.signals.SIGWINCH, () => {
    Atomics.add(shared, Shared.resizes, 1);
    wakeLisp();
  });
  watchSignals(restoreTerminal);
  return stream;
}

export function readKeyboard(shouldRead: boolean): void {
  input ??= connect();
  isReading = shouldRead;
  if (shouldRead) input.resume();
  else input.pause();
}

export function setFarewell(text: string): void {
  farewell = text;
}

/** For a Lisp thread that is stuck while a signal ends the run. */
function restoreTerminal(): void {
  if (!isReading) return;
  unlessFailing(() => fs.writeSync(1, farewell));
  unlessFailing(() => spawnSync('stty', ['sane'], { stdio: [0, 'ignore', 'ignore'] }));
}
