/** Signalling errors from any layer. The evaluator decides what a signal does. */
import { cons } from './cons.ts';
import { list } from './list.ts';
import { intern } from './obarray.ts';
import { makeString } from './string.ts';
import type { LispSymbol } from './symbol.ts';
import type { Value } from './value.ts';

type Dispatcher = (symbol: Value, data: Value) => never;

/** Without an evaluator, as in a test of one data structure, a signal is an ordinary exception. */
let dispatch: Dispatcher = (symbol, data) => {
  throw new Error('Lisp error', { cause: cons(symbol, data) });
};

export function setSignalDispatcher(dispatcher: Dispatcher): void {
  dispatch = dispatcher;
}

/** Signals `condition` with the list `data`. */
export function signalWith(condition: Value, data: Value): never {
  return dispatch(condition, data);
}

/** Signals `condition`. A JavaScript string among `data` becomes a Lisp string. */
export function signal(condition: string | LispSymbol, ...data: (Value | string)[]): never {
  const items = data.map((item) => (typeof item === 'string' ? makeString(item) : item));
  return dispatch(typeof condition === 'string' ? intern(condition) : condition, list(...items));
}

/** Signals a plain `error`. `message` is final: see `requote` in `eval/quoting.ts` for its quotes. */
export function error(message: string, ...data: Value[]): never {
  return signal('error', message, ...data);
}

export function wrongType(predicate: string, value: Value): never {
  return signal('wrong-type-argument', intern(predicate), value);
}

export function outOfRange(...data: Value[]): never {
  return signal('args-out-of-range', ...data);
}
