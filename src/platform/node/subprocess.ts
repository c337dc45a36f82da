/**
 * A worker is a child process. A thread would not do: V8 aborts the whole process when one large
 * allocation overruns a thread's heap, and a thread in a system call cannot be ended.
 *
 * Messages go both ways on one socket, each as its length and then V8's serialization.
 */
import fs from 'node:fs';
import type { Socket } from 'node:net';
import type { CallContext, WorkerEvents, WorkerLink, WorkerPlatform, WorkerPort } from '../embedding.ts';
import { assetFile } from './assets.ts';
import { builtin } from './builtins.ts';
import { readWhenReady, writeFully } from './descriptors.ts';

const DESCRIPTOR = 3;
const HEADER = 4;
const KEPT_DIAGNOSTICS = 8192;
/** Room above the limit for Node itself and for garbage, so that the gentler check comes first. */
const HEAP_FACTOR = 2;
const HEAP_MARGIN_MB = 96;
const WATCH_INTERVAL = 50;
const OUT_OF_MEMORY = /out of memory|allocation failed|invalid (array length|size|table size)/i;

function frame(message: unknown): Buffer {
  const body = builtin('v8').serialize(message);
  const header = Buffer.allocUnsafe(HEADER);
  header.writeUInt32LE(body.length);
  return Buffer.concat([header, body]);
}

function readFrames(socket: Socket, receive: (message: unknown) => void): void {
  let length: number | undefined;
  socket.on('readable', () => {
    for (;;) {
      const bytes = socket.read(length ?? HEADER) as Buffer | null;
      if (bytes === null || bytes.length < (length ?? HEADER)) return;
      if (length !== undefined) receive(builtin('v8').deserialize(bytes));
      length = length === undefined ? bytes.readUInt32LE() : undefined;
    }
  });
}

/** In mebibytes, or 0 on a system that does not tell. */
function residentSize(pid: number | undefined): number {
  try {
    return Number(/^VmRSS:\s*(\d+)/m.exec(fs.readFileSync(`/proc/${pid ?? 0}/status`, 'latin1'))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/** Workers that are running Lisp. The idle ones end by themselves when their socket closes. */
const busy = new Set<() => void>();

function endBusyWorkers(): void {
  for (const terminate of busy) terminate();
}

function startWorker(events: WorkerEvents, memoryMb: number | undefined): WorkerLink {
  const heapMb = Math.ceil(HEAP_FACTOR * (memoryMb ?? Infinity) + HEAP_MARGIN_MB);
  const flags = ['--stack-size=7000', ...(heapMb < Infinity ? [`--max-old-space-size=${heapMb}`] : [])];
  const env = {
    ...process.env,
    NODE_OPTIONS: undefined,
    ...('electron' in process.versions && { ELECTRON_RUN_AS_NODE: '1' }),
  };
  const child = builtin('child_process').spawn(process.execPath, [...flags, assetFile('serve.cjs')], {
    env,
    stdio: ['inherit', 'ignore', 'pipe', 'pipe'],
  });
  let diagnostics = '';
  let watch: NodeJS.Timeout | undefined;
  let isOver = false;

  function terminate(): void {
    isOver = true;
    // An idle worker gets to end its own children first.
    if (busy.has(terminate)) child.kill('SIGKILL');
    socket?.destroy();
    setBusy(false);
  }

  function end(isOutOfMemory: boolean, description: string): void {
    if (isOver) return;
    terminate();
    events.ended({ isOutOfMemory, description });
  }

  // Array buffers are outside of V8's limit on the heap.
  function checkSize(): void {
    if (residentSize(child.pid) > heapMb + HEAP_MARGIN_MB) end(true, 'it grew too large');
  }

  function setBusy(isBusy: boolean): void {
    for (const handle of [child, ...sockets]) handle[isBusy ? 'ref' : 'unref']();
    clearInterval(watch);
    if (isBusy && heapMb < Infinity) watch = setInterval(checkSize, WATCH_INTERVAL);
    if (isBusy) busy.add(terminate);
    else busy.delete(terminate);
  }

  child.on('error', (failure) => end(false, failure.message));
  // A process that could not be started has no streams, and reports why in a moment.
  const sockets = child.pid === undefined ? [] : (child.stdio.slice(2) as Socket[]);
  const [errors, socket] = [sockets.at(0), sockets.at(1)];
  child.on('close', (status, signal) => end(OUT_OF_MEMORY.test(diagnostics), signal ?? `status ${status ?? 0}`));
  errors?.on('data', (bytes) => (diagnostics = (diagnostics + bytes.toString()).slice(0, KEPT_DIAGNOSTICS)));
  // The end of the process is what gets reported.
  socket?.on('error', () => undefined);
  if (socket !== undefined) readFrames(socket, (message) => (isOver ? undefined : events.message(message)));
  if (!process.listeners('exit').includes(endBusyWorkers)) process.on('exit', endBusyWorkers);
  return { send: (message) => void socket?.write(frame(message)), setBusy, terminate };
}

let callContext: CallContext<object> | undefined;

export const nodeWorkers: WorkerPlatform = {
  startWorker,
  standardStreams: { stdout: (text) => process.stdout.write(text), stderr: (text) => process.stderr.write(text) },
  get callContext() {
    return (callContext ??= new (builtin('async_hooks').AsyncLocalStorage)<object>());
  },
};

function readExactly(length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let done = 0; done < length;) {
    const count = readWhenReady(DESCRIPTOR, bytes.subarray(done), null);
    if (count === 0) process.exit(0);
    done += count;
  }
  return bytes;
}

function wait(): unknown {
  return builtin('v8').deserialize(readExactly(readExactly(HEADER).readUInt32LE()));
}

/** The child's end. It lets the event loop turn between calls, for the collector's callbacks. */
export const parentPort: WorkerPort = {
  post: (message) => writeFully(DESCRIPTOR, frame(message), null),
  next: () => new Promise((resolve) => setImmediate(resolve)).then(wait),
  wait,
};

/** Gives a function for each poll to call, which ends this process once its parent has gone. */
export function watchParent(): () => void {
  const parent = process.ppid;
  let polls = 0;
  // The terminal sends this to both, and it is for the parent to act on.
  process.on('SIGINT', () => undefined);
  return () => {
    if (++polls % 32 === 0 && process.ppid !== parent) process.exit(1);
  };
}
