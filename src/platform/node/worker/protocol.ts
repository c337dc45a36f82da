/** What passes between the Lisp thread and the helper worker. */
import type { MessagePort } from 'node:worker_threads';
import type { operations } from './operations.ts';

/** The cells of the shared array. `messages` counts what was posted, and is what Lisp sleeps on. */
export const Shared = { messages: 0, signal: 1, alive: 2, keys: 3, resizes: 4, size: 5 } as const;

export interface WorkerSetup {
  readonly shared: Int32Array;
  /** Requests come in here, and replies go back the same way. */
  readonly requests: MessagePort;
  readonly events: MessagePort;
  /** What the user types. */
  readonly keys: MessagePort;
}

export type Operations = typeof operations;

export interface Request {
  readonly name: keyof Operations;
  readonly args: unknown[];
  /** Only a request with an id gets a reply. */
  readonly id?: number;
}

export interface Reply {
  readonly id: number;
  readonly result?: unknown;
  /** An errno name. */
  readonly failure?: string;
}
