/** Parameter lists such as `(a &optional b &rest c)`, and the binding of arguments to them. */
import { Cons } from '../object/cons.ts';
import { checkProgress, listFrom, LONG_WALK } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { signal } from '../object/signal.ts';
import { asSymbol, type LispSymbol, symbolAsValue } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { specbind } from './bindings.ts';

const optionalMark = intern('&optional');
const restMark = intern('&rest');

export interface Parameters {
  readonly names: readonly LispSymbol[];
  readonly required: number;
  /** The index of the name that takes the remaining arguments, or -1. */
  readonly rest: number;
}

/** Gives `undefined` for a list that is not valid. */
export function parseParameters(list: Value): Parameters | undefined {
  const names: LispSymbol[] = [];
  let required = -1;
  let rest = -1;
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) {
    const name = asSymbol(tail.car);
    if (name === undefined) return undefined;
    if (name === optionalMark || name === restMark) {
      if (rest >= 0 || (name === optionalMark && required >= 0)) return undefined;
      if (required < 0) required = names.length;
      if (name === restMark) rest = names.length;
    } else if (names.push(name) >= LONG_WALK) {
      checkProgress(list, names.length);
    }
  }
  if (tail !== nil || rest === names.length) return undefined;
  return { names, required: required < 0 ? names.length : required, rest };
}

/** Binds the parameters of `fn`, dynamically if `environment` is nil, and returns the new environment. */
export function bindParameters(fn: Value, list: Value, args: readonly Value[], environment: Value): Value {
  const { names, required, rest } = parseParameters(list) ?? signal('invalid-function', fn);
  if (args.length < required || (rest < 0 && args.length > names.length)) {
    signal('wrong-number-of-arguments', fn, args.length);
  }
  let extended = environment;
  for (let index = 0; index < names.length; index++) {
    let value: Value = nil;
    if (index === rest) value = listFrom(args, index);
    else if (index < args.length && (rest < 0 || index < rest)) value = args[index];
    if (environment === nil) specbind(names[index], value);
    else extended = new Cons(new Cons(symbolAsValue(names[index]), value), extended);
  }
  return extended;
}
