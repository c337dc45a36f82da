/** What `createEmacs` and `spawnEmacs` give. */
import type { Callee, HostFunction, LispBuffer, Outcome } from './handles.ts';
import type { LispSource, LispValue } from './values.ts';

interface Methods<InWorker extends boolean> {
  /** Evaluates the forms of `source` with lexical binding, and gives the value of the last. */
  eval<Result = LispValue>(source: string | LispSource): Outcome<Result, InWorker>;
  /** Calls a Lisp function. A string is its name. */
  call<Result = LispValue>(callee: Callee, ...args: unknown[]): Outcome<Result, InWorker>;
  /** Defines the Lisp function `name` to call `body`. */
  defun(name: string, body: HostFunction): Outcome<void, InWorker>;
  /** The buffer called `name`, which is made if there is none. */
  buffer(name: string): Outcome<LispBuffer<InWorker>, InWorker>;
  /** The text of a UTF-8 file that Lisp can see. */
  readFile(name: string): Outcome<string, InWorker>;
  readBytes(name: string): Outcome<Uint8Array, InWorker>;
  /** Writes a file where Lisp could, and makes the folders that it needs. */
  writeFile(name: string, contents: string | Uint8Array): Outcome<void, InWorker>;
  /** Ends the Emacs at once, and a running call with it. It runs no Lisp. */
  dispose(): Outcome<void, InWorker>;
  readonly disposed: boolean;
  [Symbol.dispose](): void;
}

/** An Emacs on the caller's thread. */
export type Emacs = Methods<false>;

/** An Emacs in a worker. Calls run one at a time, in the order in which they were made. */
export type EmacsWorker = Methods<true> & { [Symbol.asyncDispose](): Promise<void> };
