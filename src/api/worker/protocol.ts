/**
 * The messages between a caller and its worker. The caller sends one request at a time. While Lisp
 * waits for a host function, the caller may send that function's own requests, and then its answer.
 */
import type { OutputStream } from '../../host/host.ts';
import type { EmacsOptions } from '../options.ts';
import type { Packet } from './exchange.ts';

export type Method = 'eval' | 'call' | 'defun' | 'readFile' | 'readBytes' | 'writeFile';

/** The options that can be copied to a worker. */
export type PlainOptions = Omit<EmacsOptions, 'stdout' | 'stderr' | 'stdin' | 'signal'>;

export interface Start {
  readonly type: 'start';
  readonly options: PlainOptions;
  /** The streams that the caller wants to get. */
  readonly streams: readonly OutputStream[];
  readonly stdin: Packet;
}

export interface Request {
  readonly type: 'request';
  readonly method: Method;
  readonly args: Packet;
}

/** The end of a start, of a request or of a host function. */
export interface Reply {
  readonly type: 'reply';
  readonly isError: boolean;
  readonly value: Packet;
  /** Whether the Emacs in the worker is gone. */
  readonly hasEnded?: boolean;
}

/** Takes the place of a host function's reply once the call's time is up. */
export interface Expiry {
  readonly type: 'expiry';
}

export interface HostCall {
  readonly type: 'host-call';
  /** The function, and then its arguments. */
  readonly call: Packet;
}

export interface Output {
  readonly type: 'output';
  readonly stream: OutputStream;
  readonly text: string;
}

export type ToWorker = Start | Request | Reply | Expiry;
export type FromWorker = Reply | HostCall | Output;
