/**
 * The Lisp thread's end of the helper worker, which owns everything that needs an event loop. It is
 * started at first need. This thread never runs its own loop: it sleeps on a shared counter, and
 * takes messages off its ports by hand.
 */
import fs from 'node:fs';
import type { MessagePort, Worker } from 'node:worker_threads';
import type { ChannelEvent } from '../../host/channels.ts';
import { hostFailure } from '../../host/failure.ts';
import { builtin } from './builtins.ts';
import { monotonic } from './clock.ts';
import { type Operations, type Reply, type Request, Shared, type WorkerSetup } from './worker/protocol.ts';

const LONGEST_START = 60_000;

interface Link {
  readonly worker: Worker;
  readonly shared: Int32Array;
  readonly requests: MessagePort;
  readonly events: MessagePort;
  readonly keys: MessagePort;
}

export class Helper {
  private link: Link | undefined;
  private readonly script: string;
  private lastRequest = 0;
  /** How many messages with keys have been taken. */
  private keysTaken = 0;

  constructor(script: string) {
    this.script = script;
  }

  get isAvailable(): boolean {
    return this.link !== undefined || fs.existsSync(this.script);
  }

  start(): Link {
    if (this.link !== undefined) return this.link;
    if (!this.isAvailable) throw hostFailure('ENOSYS');
    const { MessageChannel, Worker } = builtin('worker_threads');
    const [requests, events, keys] = [new MessageChannel(), new MessageChannel(), new MessageChannel()];
    const shared = new Int32Array(new SharedArrayBuffer(Shared.size * Int32Array.BYTES_PER_ELEMENT));
    const workerData: WorkerSetup = { shared, requests: requests.port2, events: events.port2, keys: keys.port2 };
    const transferList = [requests.port2, events.port2, keys.port2];
    // Taking the worker's output keeps Node from setting up this thread's own standard streams.
    const worker = new Worker(this.script, { workerData, transferList, execArgv: [], stdout: true, stderr: true });
    worker.unref();
    return (this.link = { worker, shared, requests: requests.port1, events: events.port1, keys: keys.port1 });
  }

  close(): void {
    void this.link?.worker.terminate();
    this.link = undefined;
  }

  /** The number of a signal that asks the run to end, once, or 0. */
  takeSignal(): number {
    return this.link === undefined ? 0 : Atomics.exchange(this.link.shared, Shared.signal, 0);
  }

  /** Asks for something without waiting for it. */
  send<Name extends keyof Operations>(name: Name, ...args: Parameters<Operations[Name]>): void {
    this.start().requests.postMessage({ name, args } satisfies Request);
  }

  /** Asks for something and waits for it, unless a signal asks the run to end first. */
  ask<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Awaited<ReturnType<Operations[Name]>> {
    const { shared, requests } = this.start();
    const id = ++this.lastRequest;
    const deadline = monotonic() + LONGEST_START;
    requests.postMessage({ name, args, id } satisfies Request);
    for (;;) {
      const reply = this.receive(requests, LONGEST_START) as Reply | undefined;
      if (reply?.id === id) {
        if (reply.failure !== undefined) throw hostFailure(reply.failure);
        return reply.result as Awaited<ReturnType<Operations[Name]>>;
      }
      if (Atomics.load(shared, Shared.signal) !== 0) throw hostFailure('EINTR');
      if (Atomics.load(shared, Shared.alive) === 0 && monotonic() > deadline) throw hostFailure('ENOSYS');
    }
  }

  nextEvent(milliseconds: number): ChannelEvent | undefined {
    return this.receive(this.start().events, milliseconds) as ChannelEvent | undefined;
  }

  /** The next bytes that the user has typed, if any. */
  takeKeys(): Uint8Array | undefined {
    if (!this.hasKeys) return undefined;
    this.keysTaken++;
    return builtin('worker_threads').receiveMessageOnPort(this.start().keys)?.message as Uint8Array | undefined;
  }

  /** Sleeps until the helper has anything to say. */
  awaitKeys(milliseconds: number): void {
    const { shared } = this.start();
    const seen = Atomics.load(shared, Shared.messages);
    if (!this.hasKeys && Atomics.load(shared, Shared.signal) === 0)
      Atomics.wait(shared, Shared.messages, seen, milliseconds);
  }

  private get hasKeys(): boolean {
    return this.link !== undefined && Atomics.load(this.link.shared, Shared.keys) !== this.keysTaken;
  }

  private receive(port: MessagePort, milliseconds: number): unknown {
    const { receiveMessageOnPort } = builtin('worker_threads');
    const { shared } = this.start();
    const seen = Atomics.load(shared, Shared.messages);
    const ready = receiveMessageOnPort(port);
    if (ready !== undefined || milliseconds <= 0) return ready?.message;
    const isInterrupted = Atomics.load(shared, Shared.signal) !== 0 || (port === this.link?.events && this.hasKeys);
    if (!isInterrupted) Atomics.wait(shared, Shared.messages, seen, milliseconds);
    return receiveMessageOnPort(port)?.message;
  }
}
