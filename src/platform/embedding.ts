/** What the library needs from the place where it runs. Node and browsers each implement it once. */
import type { Cryptography } from '../host/cryptography.ts';
import type { Clock, Host, Memory } from '../host/host.ts';
import type { LibraryLoader } from '../host/libraries.ts';
import type { Library } from './memory/library.ts';
import type { Volume } from './memory/volume.ts';

/** The machine as the command has it. */
export interface OpenSystem {
  readonly host: Host;
  /** The real places of Emacs's library, of Eland's own Lisp and of the command. */
  readonly library: string;
  readonly ownLisp: string;
  readonly program: string;
  /** Ends the programs and connections that Lisp has left. */
  close(): void;
}

/** What a thread needs to hold an Emacs. */
export interface Platform {
  /** Gives the exports of `api/core/index.ts`, evaluated anew each time. */
  loadCore(): Promise<unknown>;
  /** The image at a file name or address, or else the standard one. Its bytes are never changed. */
  loadImage(location?: string): Promise<Uint8Array>;
  openLibrary(): Promise<Library>;
  /** The address to import a module of the user's from, if its location is not one already. */
  readonly moduleAddress?: (location: string) => string;
  readonly loadPackage: LibraryLoader;
  readonly clock: Clock;
  readonly unitCodec?: Host['unitCodec'];
  readonly memory?: Memory;
  readonly cryptography?: Cryptography;
  /** The bytes in use on this thread's heap and in its array buffers, garbage included. It is quick. */
  readonly heapSize?: () => number;
  /** Called at each poll of a running Emacs. */
  readonly poll?: () => void;
  readonly openFolder?: (folder: string) => Volume;
  readonly openSystem?: () => OpenSystem;
}

export interface WorkerEvents {
  message(message: unknown): void;
  /** The worker has ended without being told to. */
  ended(cause: { readonly isOutOfMemory: boolean; readonly description: string }): void;
}

/** The caller's end of a worker. Messages are what `structuredClone` can copy. */
export interface WorkerLink {
  /** With `isAwaited`, the worker is in `wait` or about to be, and the message is also plain JSON. */
  send(message: unknown, isAwaited: boolean): void;
  /** Says whether a result is outstanding. An idle worker does not keep the program alive. */
  setBusy?(isBusy: boolean): void;
  terminate(): void;
}

/** The worker's own end. */
export interface WorkerPort {
  post(message: unknown): void;
  /** The next message that is not awaited. */
  next(): Promise<unknown>;
  /** Blocks until the next awaited message. A thread that cannot block has no such method. */
  readonly wait?: () => unknown;
}

/** Carries a value along the callbacks and promises that `run` starts, as `AsyncLocalStorage` does. */
export interface CallContext<T> {
  run<Result>(value: T, body: () => Result): Result;
  getStore(): T | undefined;
}

/** What a thread needs to have an Emacs in a worker. The worker's script calls `serve`. */
export interface WorkerPlatform {
  startWorker(events: WorkerEvents, memoryMb: number | undefined): WorkerLink;
  readonly callContext?: CallContext<object>;
  /** Where the output of a worker goes that has the whole system open. */
  readonly standardStreams?: Record<'stdout' | 'stderr', (text: string) => void>;
}
