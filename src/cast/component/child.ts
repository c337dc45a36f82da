/**
 * Components that are child processes. Each leads a process group of its own, so that Ctrl-C reaches
 * it only through us, in order, and so that what it has started ends with it.
 */
import { spawn } from 'node:child_process';
import { describeError } from '../errors.ts';
import { settlesWithin } from '../waiting.ts';
import { type Channel, type ChannelEvents, LineSplitter, readLines } from './channel.ts';
import { isMessage } from './peer.ts';

const MAX_MESSAGE = 64 << 20;
const MAX_REQUESTS = 1024;
const MAX_UNREAD = 16 << 20;
const EXIT_GRACE_MS = 2000;

export interface Program {
  readonly command: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

const groups = new Set<number>();

function killGroup(leader: number | undefined): void {
  if (leader === undefined || !groups.delete(leader)) return;
  if (groups.size === 0) process.off('exit', killAllGroups);
  try {
    process.kill(process.platform === 'win32' ? leader : -leader, 'SIGKILL');
  } catch {
    // Nothing of the group was left.
  }
}

function killAllGroups(): void {
  groups.forEach(killGroup);
}

function parseLine(line: string): unknown {
  try {
    return line.startsWith('{') ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

export function launchChild({ command, args, env }: Program, events: ChannelEvents): Channel {
  const child = spawn(command, args, { detached: true, env: { ...process.env, ...env } });
  const { stdin, stdout, stderr, pid } = child;
  if (pid !== undefined && groups.add(pid).size === 1) process.on('exit', killAllGroups);

  let requests = 0;
  /** A component that asks faster than it is answered, or than it reads, is made to wait. */
  const throttle = (): void => {
    if (requests > MAX_REQUESTS || stdin.writableLength > MAX_UNREAD) stdout.pause();
    else stdout.resume();
  };
  const lines = new LineSplitter((line, isWhole) => {
    const message = isWhole ? parseLine(line) : undefined;
    if (!isWhole) {
      events.onExit('it wrote a line longer than 64 MB');
    } else if (isMessage(message)) {
      requests++;
      void events.onMessage(message).then(() => {
        requests--;
        throttle();
      });
    } else if (line !== '') {
      events.onOutput(line);
    }
  }, MAX_MESSAGE);
  stdout.setEncoding('utf8').on('data', (text: string) => {
    lines.write(text);
    throttle();
  });
  stdout.on('end', () => lines.flush());
  // A broken pipe means that the child has gone, which its exit reports.
  stdin.on('drain', throttle).on('error', throttle);
  void readLines(stderr, (line) => events.onOutput(line));

  const closed = new Promise((resolve) => child.on('close', resolve));
  const exited = new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => resolve(`cannot start ${command}: ${describeError(error)}`));
    child.on('exit', (status, signal) => {
      if (signal !== null) resolve(`it was killed by ${signal}`);
      else resolve(status === 0 ? undefined : `it exited with status ${status ?? 0}`);
    });
  }).then(async (failure) => {
    killGroup(pid);
    // Its last words come before the news of its end, unless a daemon of its making holds the pipes open.
    await settlesWithin(closed, EXIT_GRACE_MS);
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
    events.onExit(failure);
  });

  return {
    send: (message) => stdin.write(`${JSON.stringify(message)}\n`),
    async end(isOrderly) {
      stdin.end();
      if (isOrderly) await settlesWithin(exited, EXIT_GRACE_MS);
      killGroup(pid);
      await exited;
    },
  };
}
