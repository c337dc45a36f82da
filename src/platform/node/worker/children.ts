/** Starting children, each in a session of its own, and following them to their end. */
import type { ChildProcess, StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import type { Readable } from 'node:stream';
import type { ChannelId, Child, Command, Connections, ExitStatus, Redirections } from '../../../host/channels.ts';
import { unlessFailing } from '../../../host/failure.ts';
import { builtin } from '../builtins.ts';
import { monotonic } from '../clock.ts';
import { Descriptors, exitStatusOf, invocationOf } from '../command.ts';
import { Channel, channels, streamSink } from './channel.ts';
import { emit } from './link.ts';
import { openPipe } from './pipes.ts';
import { openMasters, Terminal } from './terminal.ts';

type Stdio = Exclude<StdioOptions, string>;

/** How many reads may follow a child's end. Its own children could keep the output coming for ever. */
const LAST_READS = 64;
/** Milliseconds to wait for a child's last output where it cannot be read at once. */
const LAST_WAIT = 20;

const terminals = new WeakMap<Channel, Terminal>();

/** The child that Lisp waits for, or last waited for. */
let awaited: ChildProcess | undefined;

export function abandonAwaitedChild(): void {
  awaited?.kill('SIGKILL');
}

interface Spawning {
  readonly prelude?: string;
  readonly detached?: boolean;
}

/** Takes over `descriptors`. */
async function spawn(command: Command, stdio: Stdio, descriptors: Descriptors, how: Spawning): Promise<ChildProcess> {
  let child: ChildProcess;
  try {
    const { file, args, options } = invocationOf(command, how.prelude);
    const all = [...stdio];
    const cover = openMasters.size > 0 ? descriptors.keep(fs.openSync('/dev/null', 'r')) : 'ignore';
    for (let at = all.length; at <= Math.max(...openMasters); at++) all.push(openMasters.has(at) ? cover : 'ignore');
    child = builtin('child_process').spawn(file, args, { ...options, stdio: all, detached: how.detached });
  } finally {
    descriptors.close();
  }
  await once(child, 'spawn');
  return child;
}

async function exitOf(child: ChildProcess): Promise<ExitStatus> {
  if (child.exitCode === null && child.signalCode === null) await once(child, 'exit');
  return exitStatusOf(child.exitCode, child.signalCode);
}

function readerOf(descriptor: number): Readable {
  return new (builtin('net').Socket)({ fd: descriptor, writable: false });
}

/** Runs `command` to its end, and gives both of its outputs mixed. */
export async function run(
  command: Command,
  input: Redirections['input'],
): Promise<ExitStatus & { output: Uint8Array }> {
  const descriptors = new Descriptors();
  const source = descriptors.input(input);
  const pipe = await openPipe();
  const target = pipe === undefined ? 'pipe' : descriptors.keep(pipe.writing);
  const mixed = pipe && readerOf(pipe.reading);
  const pieces: Buffer[] = [];
  const collect = (stream: Readable | null | undefined): Promise<unknown> | undefined =>
    stream
      ? once(
          stream.on('data', (bytes: Buffer) => pieces.push(bytes)),
          'end',
        )
      : undefined;
  const ended = collect(mixed);
  const child = await spawn(command, [source, target, target], descriptors, {});
  awaited = child;
  const [status] = await Promise.all([exitOf(child), ended, collect(child.stdout), collect(child.stderr)]);
  return { ...status, output: new Uint8Array(Buffer.concat(pieces)) };
}

export async function launch(command: Command, redirections: Redirections): Promise<void> {
  const descriptors = new Descriptors();
  await spawn(command, descriptors.standard(redirections), descriptors, { detached: true });
}

/** A stream that a child writes, and its descriptor. */
interface Outlet {
  readonly channel: Channel;
  readonly stream: Readable;
  readonly descriptor: number;
}

/** Delivers what a child that has ended left in `outlet`, without waiting for more. */
function drain({ channel, stream, descriptor }: Outlet): void {
  // Each read gives its data to the channel's listener.
  while (stream.read() !== null);
  const chunk = new Uint8Array(1 << 16);
  for (let reads = 0; reads < LAST_READS && !stream.destroyed; reads++) {
    const count = unlessFailing(() => fs.readSync(descriptor, chunk));
    if (count === 0) channel.finish(stream);
    if (count === 0 || count === undefined) return;
    channel.deliver(chunk.subarray(0, count));
  }
}

/** The wiring of one child. Where there is no real pipe, an end is "pipe", and Node makes the stream. */
class Wiring {
  readonly descriptors = new Descriptors();
  readonly outlets: Outlet[] = [];

  async input(channel: Channel): Promise<number | 'pipe'> {
    const pipe = await openPipe();
    if (pipe === undefined) return 'pipe';
    const stream = new (builtin('net').Socket)({ fd: pipe.writing, readable: false });
    // A pipe has no half to shut down, so its end is its closing.
    channel.sink = { ...streamSink(stream), end: () => void stream.write('', () => stream.destroy()) };
    channel.onClose(() => stream.destroy());
    return this.descriptors.keep(pipe.reading);
  }

  async output(channel: Channel, announcesEnd: boolean): Promise<number | 'pipe'> {
    const pipe = await openPipe();
    if (pipe === undefined) return 'pipe';
    this.read({ channel, stream: readerOf(pipe.reading), descriptor: pipe.reading }, announcesEnd);
    return this.descriptors.keep(pipe.writing);
  }

  read(outlet: Outlet, announcesEnd: boolean): void {
    outlet.channel.read(outlet.stream, announcesEnd);
    this.outlets.push(outlet);
  }
}

async function follow(child: ChildProcess, channel: Channel, { outlets }: Wiring): Promise<void> {
  const status = await exitOf(child);
  if (child.stdout ?? child.stderr) await new Promise((resolve) => setTimeout(resolve, LAST_WAIT));
  for (const outlet of outlets) drain(outlet);
  emit({ channel: channel.id, kind: 'exit', status, time: monotonic() });
}

async function startOn(channel: Channel, command: Command | null, connections: Connections): Promise<Child> {
  const wiring = new Wiring();
  const terminal = connections.input === 'pty' || connections.output === 'pty' ? Terminal.open() : undefined;
  if (terminal !== undefined) {
    terminals.set(channel, terminal);
    channel.sink = terminal;
    channel.onClose(() => terminal.close());
    wiring.read({ channel, stream: terminal.output, descriptor: terminal.master }, false);
  }
  if (command === null) return { channel: channel.id, terminal: terminal?.name };
  const errorChannel = channels.get(connections.errors ?? 0);
  const input = terminal && connections.input === 'pty' ? terminal.slave : await wiring.input(channel);
  const output = terminal && connections.output === 'pty' ? terminal.slave : await wiring.output(channel, false);
  const stdio: Stdio = [input, output, errorChannel ? await wiring.output(errorChannel, true) : output];
  if (terminal !== undefined) stdio.push('pipe');

  const child = await spawn(command, stdio, wiring.descriptors, { prelude: terminal?.prelude, detached: true });
  if (child.stdin) channel.sink = streamSink(child.stdin);
  if (child.stdout) channel.read(child.stdout, false);
  if (child.stderr) (errorChannel ?? channel).read(child.stderr, errorChannel !== undefined);
  channel.onClose(() => child.stdin?.destroy());
  // Input that came before the terminal is set up would be echoed.
  if (terminal !== undefined) await once((child.stdio[3] as Readable).resume(), 'close');
  void follow(child, channel, wiring);
  return { channel: channel.id, pid: child.pid, terminal: terminal?.name };
}

export async function start(command: Command | null, connections: Connections): Promise<Child> {
  const channel = new Channel();
  try {
    return await startOn(channel, command, connections);
  } catch (thrown) {
    channel.close();
    throw thrown;
  }
}

export function resize(id: ChannelId, rows: number, columns: number): void {
  const channel = channels.get(id);
  if (channel !== undefined) terminals.get(channel)?.resize(rows, columns);
}
