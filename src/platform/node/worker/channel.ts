/** One numbered source of events, with the streams that it reads and the one that it writes. */
import type { Readable, Writable } from 'node:stream';
import type { ChannelId, SocketAddress } from '../../../host/channels.ts';
import { failureCode } from '../../../host/failure.ts';
import { emit } from './link.ts';

/** Reading stops while Lisp has so many bytes to deal with, which makes a flooding writer wait. */
const WINDOW = 1 << 18;

export interface Sink {
  write(bytes: Uint8Array, done: (failure?: string) => void, to?: SocketAddress): void;
  end(): void;
}

export function streamSink(stream: Writable): Sink {
  // Each failed write is reported through its own callback.
  stream.on('error', () => undefined);
  return {
    write: (bytes, done) =>
      void stream.write(bytes, (error) => done(error ? (failureCode(error) ?? 'EPIPE') : undefined)),
    end: () => void stream.end(),
  };
}

export const channels = new Map<ChannelId, Channel>();

let lastId = 0;

export class Channel {
  readonly id = ++lastId;
  sink: Sink = { write: (_, done) => done(), end: () => undefined };
  private readonly sources = new Map<Readable, { listener: (bytes: Buffer) => void; announcesEnd: boolean }>();
  private readonly closers: (() => void)[] = [];
  private unacknowledged = 0;

  constructor() {
    channels.set(this.id, this);
  }

  get isOpen(): boolean {
    return channels.has(this.id);
  }

  get isFull(): boolean {
    return this.unacknowledged > WINDOW;
  }

  deliver(bytes: Uint8Array, from?: SocketAddress): void {
    if (!this.isOpen) return;
    this.unacknowledged += bytes.length;
    emit({ channel: this.id, kind: 'data', bytes: new Uint8Array(bytes), from });
    if (this.isFull) for (const source of this.sources.keys()) source.pause();
  }

  acknowledge(count: number): void {
    this.unacknowledged -= count;
    if (!this.isFull) for (const source of this.sources.keys()) source.resume();
  }

  /** Delivers what `source` gives. With `announcesEnd`, its end is the end of the channel's data. */
  read(source: Readable, announcesEnd: boolean): void {
    const listener = (bytes: Buffer): void => this.deliver(bytes);
    const finish = (error?: unknown): void => this.finish(source, error);
    this.sources.set(source, { listener, announcesEnd });
    source.on('data', listener).on('end', finish).on('error', finish);
    this.onClose(() => source.destroy());
  }

  /** Notes that `source` has given all that it has. */
  finish(source: Readable, error?: unknown): void {
    const announcesEnd = this.sources.get(source)?.announcesEnd ?? false;
    this.sources.delete(source);
    if (announcesEnd && this.isOpen) emit({ channel: this.id, kind: 'end', failure: failureCode(error) });
  }

  /** Leaves `source` to another reader. */
  release(source: Readable): void {
    const listener = this.sources.get(source)?.listener;
    if (listener !== undefined) source.off('data', listener);
    this.sources.delete(source);
  }

  onClose(closer: () => void): void {
    this.closers.push(closer);
  }

  close(): void {
    channels.delete(this.id);
    for (const closer of this.closers.splice(0).reverse()) closer();
  }
}
