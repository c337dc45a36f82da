/** Reading the frame stack as a backtrace. */
import { checkWholeNumber } from '../object/check.ts';
import { carSafe, cdrSafe, Cons } from '../object/cons.ts';
import { list, listFrom } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { recordUnwind, withUnwinding } from './bindings.ts';
import { call } from './call.ts';
import { markFrame } from './debugger.ts';
import { defun, type Scope } from './define.ts';
import { indirectFunction } from './definitions.ts';
import { calleeAt, Frame, frameArguments, frames, machine, markedFrames, Shape, Site } from './frames.ts';

export interface Activation {
  readonly base: number;
  readonly callee: Value;
  /** Whether `args` are values rather than forms. */
  readonly isEvaluated: boolean;
  readonly args: Value;
  /** Only frames of the interpreter of forms have one. */
  readonly scope?: Scope;
}

/** The frames, innermost first. */
export function* backtraceFrames(): Generator<Activation> {
  for (let base = machine.top - Frame.size; base >= 0; base -= Frame.size) {
    const callee = calleeAt(base);
    const shape = frames[base + Frame.shape] as number | Site;
    const isInterpreted = typeof shape === 'number' && (shape === Shape.unevaluated || shape >= Shape.interpreted);
    const scope = isInterpreted ? (frames[base + Frame.scope] as Scope | undefined) : undefined;
    const isEvaluated = shape !== Shape.unevaluated;
    const count = shape instanceof Site ? shape.count : shape % Shape.interpreted;
    const args = isEvaluated ? listFrom(frameArguments(base, count)) : (frames[base + Frame.firstArgument] as Value);
    yield { base, callee, isEvaluated, args, scope };
    if (!(shape instanceof Site)) continue;
    if (shape.isFuncall) {
      base -= Frame.size;
      yield { base, callee: shape.callee, isEvaluated: true, args: new Cons(callee, args) };
    }
    for (const form of shape.enclosing.toReversed()) {
      base -= Frame.size;
      yield { base, callee: carSafe(form), isEvaluated: false, args: cdrSafe(form) };
    }
  }
}

/** The starts of frames that Lisp is not shown. */
let hidden: ReadonlySet<number> = new Set();

/** Runs `body` while Lisp's backtraces lack those of the present frames that `isHidden` picks. */
export function withoutFrames<T>(isHidden: (frame: Activation, caller: Activation) => boolean, body: () => T): T {
  const all = [...backtraceFrames()];
  const picked = all.filter((frame, index) => index + 1 < all.length && isHidden(frame, all[index + 1]));
  return withUnwinding(() => {
    const outer = hidden;
    recordUnwind(() => (hidden = outer));
    hidden = new Set(picked.map(({ base }) => base));
    return body();
  });
}

/** At `most` so many frames from `start`, which is nil, a function, or a number of frames to skip consed on one. */
export function framesFrom(start: Value, most = Infinity): Activation[] {
  const hasOffset = start instanceof Cons && typeof start.car === 'number';
  const fn = indirectFunction(hasOffset ? start.cdr : start);
  const offset = hasOffset ? Math.max(0, Number(start.car)) : 0;
  const found: Activation[] = [];
  for (const frame of backtraceFrames()) {
    const hasStarted = found.length > 0 || start === nil || indirectFunction(frame.callee) === fn;
    if (hasStarted && !hidden.has(frame.base) && found.push(frame) >= offset + most) break;
  }
  return found.slice(offset);
}

function frameAt(level: Value, start: Value): Activation | undefined {
  const index = checkWholeNumber(level);
  return framesFrom(start, index + 1).at(index);
}

function visitFrame(fn: Value, frame: Activation): Value {
  const flags = markedFrames.has(frame.base) ? list(intern(':debug-on-exit'), truth(true)) : nil;
  return call(fn, truth(frame.isEvaluated), frame.callee, frame.args, flags);
}

defun('mapbacktrace', { min: 1, max: 2 }, (fn, start) => {
  for (const frame of framesFrom(start)) visitFrame(fn, frame);
  return nil;
});

defun('backtrace-frame--internal', { min: 3, max: 3 }, (fn, level, start) => {
  const frame = frameAt(level, start);
  return frame === undefined ? nil : visitFrame(fn, frame);
});

defun('backtrace-debug', { min: 2, max: 3 }, (level, flag, start) => {
  const frame = frameAt(level, start);
  if (frame !== undefined) markFrame(frame.base, flag !== nil);
  return flag;
});
