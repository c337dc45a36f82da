/** What the package exports on every platform, besides `createEmacs` and `spawnEmacs`. */
export { ExitError, LimitError, LispError } from './errors.ts';
export { type HostFunction, LispBuffer, LispHandle } from './handles.ts';
export type { EmacsOptions, Limits, Mount, WorkerOptions } from './options.ts';
export type { LispForm, PrimitiveModule } from './primitives.ts';
export type { Emacs, EmacsWorker } from './types.ts';
export { cons, lisp, LispCons, type LispSource, LispSymbol, type LispValue, sym, vector } from './values.ts';
