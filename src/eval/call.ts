/** Calling Lisp functions from the core. */
import type { Callable, Outcome } from '../object/function.ts';
import { unresolvedCallee } from '../object/symbol.ts';
import type { Value } from '../object/value.ts';
import { checkDepth } from './depth.ts';
import { Frame, frames, machine, Shape } from './frames.ts';
import { settled } from './handlers.ts';

/** What to run for a call of `fn` whose frame has been pushed. Only symbols and function objects have a `callee`. */
export function calleeOf(fn: Value): Callable {
  return (fn as { callee?: Callable } | null)?.callee ?? unresolvedCallee;
}

/** Pushes a frame that still lacks its arguments, and returns where it starts. */
export function pushFrame(fn: Value, shape: number): number {
  const base = machine.top;
  if (base >= machine.limit) checkDepth();
  frames[base] = fn;
  frames[base + 1] = shape;
  machine.top = base + Frame.size;
  return base;
}

/** Pops the frame at `base`, unless a jump has cut the stack further already. */
export function leavingFrame(base: number, outcome: Outcome): Outcome {
  if (outcome !== undefined) machine.top = base;
  return outcome;
}

export function call0(fn: Value): Value {
  const base = pushFrame(fn, 0);
  const result = settled(calleeOf(fn).run(0));
  machine.top = base;
  return result;
}

export function call1(fn: Value, a: Value): Value {
  const base = pushFrame(fn, 1);
  frames[base + 2] = a;
  const result = settled(calleeOf(fn).run(1, a));
  machine.top = base;
  return result;
}

export function call2(fn: Value, a: Value, b: Value): Value {
  const base = pushFrame(fn, 2);
  frames[base + 2] = a;
  frames[base + 3] = b;
  const result = settled(calleeOf(fn).run(2, a, b));
  machine.top = base;
  return result;
}

export function call3(fn: Value, a: Value, b: Value, c: Value): Value {
  const base = pushFrame(fn, 3);
  frames[base + 2] = a;
  frames[base + 3] = b;
  frames[base + 4] = c;
  const result = settled(calleeOf(fn).run(3, a, b, c));
  machine.top = base;
  return result;
}

/** Calls `fn` with the `count` values of `source` from `start` on. The caller has to pass an exit on. */
export function runWithSlice(fn: Value, source: readonly Value[], start: number, count: number): Outcome {
  const base = pushFrame(fn, count);
  let result: Outcome;
  if (count > Shape.inlineArguments) {
    const args = source.slice(start, start + count);
    frames[base + 2] = args;
    result = calleeOf(fn).run(count, args[0], args[1], args[2], args[3], args[4], args[5]);
  } else {
    const a = (frames[base + 2] = count > 0 ? source[start] : undefined);
    const b = (frames[base + 3] = count > 1 ? source[start + 1] : undefined);
    const c = (frames[base + 4] = count > 2 ? source[start + 2] : undefined);
    const d = (frames[base + 5] = count > 3 ? source[start + 3] : undefined);
    const e = (frames[base + 6] = count > 4 ? source[start + 4] : undefined);
    const f = (frames[base + 7] = count > 5 ? source[start + 5] : undefined);
    result = calleeOf(fn).run(count, a, b, c, d, e, f);
  }
  return leavingFrame(base, result);
}

export function callWithArray(fn: Value, args: readonly Value[]): Value {
  return settled(runWithSlice(fn, args, 0, args.length));
}

/** `funcall`. On a hot path, `call0` to `call3` save the array. */
export function call(fn: Value, ...args: Value[]): Value {
  return settled(runWithSlice(fn, args, 0, args.length));
}
