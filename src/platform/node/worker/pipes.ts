/**
 * Real pipes. What Node calls a pipe is a socket, which cannot serve for two streams at once, and
 * which a child on Linux cannot open again as /dev/stdin or /dev/stderr. Node has no call that
 * makes a pipe, but a shell makes one for each here-document, and /proc opens either end of it.
 */
import { once } from 'node:events';
import fs from 'node:fs';
import { unlessFailing } from '../../../host/failure.ts';
import { builtin } from '../builtins.ts';
import { SHELL } from '../command.ts';

export interface Pipe {
  readonly reading: number;
  readonly writing: number;
}

const SHELL_DESCRIPTORS = [3, 4, 5, 6, 7, 8, 9];
const SCRIPT = `${SHELL_DESCRIPTORS.map((number) => `exec ${number}<<E\n\nE\n`).join('')}echo; read line`;

const spare: Pipe[] = [];
let isPossible = process.platform === 'linux';

function openEnds(path: string): Pipe | undefined {
  if (!fs.statSync(path).isFIFO()) return undefined;
  const reading = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  // The document is one newline.
  fs.readSync(reading, new Uint8Array(1));
  return { reading, writing: fs.openSync(path, fs.constants.O_WRONLY) };
}

async function restock(): Promise<void> {
  const shell = builtin('child_process').spawn(SHELL, ['-c', SCRIPT], { stdio: ['pipe', 'pipe', 'ignore'], env: {} });
  shell.on('error', () => undefined);
  if (shell.pid === undefined) return;
  await once(shell.stdout, 'readable');
  for (const number of SHELL_DESCRIPTORS) {
    const pipe = unlessFailing(() => openEnds(`/proc/${shell.pid}/fd/${number}`));
    if (pipe !== undefined) spare.push(pipe);
  }
  isPossible = spare.length > 0;
  shell.stdin.destroy();
  shell.stdout.destroy();
  await once(shell, 'exit');
}

/** A new pipe, or `undefined` on a system where Node's sockets have to do. */
export async function openPipe(): Promise<Pipe | undefined> {
  if (spare.length === 0 && isPossible) await restock();
  return spare.pop();
}
