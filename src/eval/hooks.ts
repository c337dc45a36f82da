/** Running hooks. A hook is one function or a list of them, where t stands for the default value's. */
import { checkSymbol } from '../object/check.ts';
import { Cons } from '../object/cons.ts';
import { type LispSymbol, t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { callWithArray } from './call.ts';
import { defun } from './define.ts';
import { isLambdaList } from './definitions.ts';
import { defaultValue, findValue } from './variables.ts';

function visitFunctions(value: Value, hook: LispSymbol | null, visit: (fn: Value) => boolean): boolean {
  if (value === nil) return false;
  if (!(value instanceof Cons) || isLambdaList(value)) return visit(value);
  for (let tail: Value = value; tail instanceof Cons; tail = tail.cdr) {
    if (tail.car !== t) {
      if (visit(tail.car)) return true;
    } else if (hook !== null && visitFunctions(defaultValue(hook) ?? nil, null, visit)) {
      return true;
    }
  }
  return false;
}

/** Passes each function of `hook` to `visit` until that returns true, and says whether it did. */
export function someHookFunction(hook: LispSymbol, visit: (fn: Value) => boolean): boolean {
  return visitFunctions(findValue(hook) ?? nil, hook, visit);
}

/** `run-hook-with-args`. */
export function runHook(hook: LispSymbol, ...args: Value[]): void {
  someHookFunction(hook, (fn) => {
    callWithArray(fn, args);
    return false;
  });
}

function firstResult(hook: Value, run: (fn: Value) => Value): Value {
  let result: Value = nil;
  someHookFunction(checkSymbol(hook), (fn) => (result = run(fn)) !== nil);
  return result;
}

defun('run-hooks', { min: 0, max: 'many' }, (hooks) => {
  for (const hook of hooks) runHook(checkSymbol(hook));
  return nil;
});

defun('run-hook-with-args', { min: 1, max: 'many' }, ([hook, ...args]) => {
  runHook(checkSymbol(hook), ...args);
  return nil;
});

export const runHookUntilSuccess = defun(
  'run-hook-with-args-until-success',
  { min: 1, max: 'many' },
  ([hook, ...args]) => firstResult(hook, (fn) => callWithArray(fn, args)),
);

export const runHookUntilFailure = defun(
  'run-hook-with-args-until-failure',
  { min: 1, max: 'many' },
  ([hook, ...args]) => (someHookFunction(checkSymbol(hook), (fn) => callWithArray(fn, args) === nil) ? nil : t),
);

defun('run-hook-wrapped', { min: 2, max: 'many' }, ([hook, wrapper, ...args]) =>
  firstResult(hook, (fn) => callWithArray(wrapper, [fn, ...args])),
);
