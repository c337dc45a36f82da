/** The classes that users see. Every core is a bundle of its own, and is handed these rather than importing copies. */
export { ExitError, LimitError, LispError } from './errors.ts';
export { LispHandle } from './handles.ts';
export { isPlainObject, LispCons, LispSource, LispSymbol, sym, vectors } from './values.ts';
