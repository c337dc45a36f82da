/** Reading the frame stack as a backtrace. */
import { checkWholeNumber } from '../object/check.ts';
import { carSafe, cdrSafe, Cons } from '../object/cons.ts';
import { list, listFrom } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { error } from '../object/signal.ts';
import { truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { call } from './call.ts';
import { isFrameMarked, markFrame } from './debugger.ts';
import { defun } from './define.ts';
import { indirectFunction } from './definitions.ts';
import { FIRST_ARGUMENT, FRAME_SIZE, frameArguments, frames, machine, SHAPE, Site, UNEVALUATED } from './frames.ts';

export interface Frame {
  readonly base: number;
  readonly callee: Value;
  /** Whether `args` are values rather than forms. */
  readonly isEvaluated: boolean;
  readonly args: Value;
}

/** The frames, innermost first. */
export function* backtraceFrames(): Generator<Frame> {
  for (let base = machine.top - FRAME_SIZE; base >= 0; base -= FRAME_SIZE) {
    const callee = frames[base] as Value;
    const shape = frames[base + SHAPE] as number | Site;
    const count = shape instanceof Site ? shape.count : shape;
    if (count === UNEVALUATED) yield { base, callee, isEvaluated: false, args: frames[base + FIRST_ARGUMENT] as Value };
    else yield { base, callee, isEvaluated: true, args: listFrom(frameArguments(base, count)) };
    if (!(shape instanceof Site)) continue;
    if (shape.isFuncall) {
      const args = listFrom([callee, ...frameArguments(base, count)]);
      base -= FRAME_SIZE;
      yield { base, callee: shape.callee, isEvaluated: true, args };
    }
    for (const form of shape.enclosing.toReversed()) {
      base -= FRAME_SIZE;
      yield { base, callee: carSafe(form), isEvaluated: false, args: cdrSafe(form) };
    }
  }
}

/** The frames from `start`, which is nil, a function, or a number of frames to skip consed on one. */
export function framesFrom(start: Value): Frame[] {
  const all = [...backtraceFrames()];
  if (start === nil) return all;
  const hasOffset = start instanceof Cons && typeof start.car === 'number';
  const fn = indirectFunction(hasOffset ? start.cdr : start);
  const index = all.findIndex((frame) => indirectFunction(frame.callee) === fn);
  return index < 0 ? [] : all.slice(index + (hasOffset ? Math.max(0, Number(start.car)) : 0));
}

export function frameAt(level: Value, start: Value): Frame {
  return framesFrom(start).at(checkWholeNumber(level)) ?? error('Activation frame not found!');
}

function visitFrame(fn: Value, frame: Frame): Value {
  const flags = isFrameMarked(frame.base) ? list(intern(':debug-on-exit'), truth(true)) : nil;
  return call(fn, truth(frame.isEvaluated), frame.callee, frame.args, flags);
}

defun('mapbacktrace', { min: 1, max: 2 }, (fn, start) => {
  for (const frame of framesFrom(start)) visitFrame(fn, frame);
  return nil;
});

defun('backtrace-frame--internal', { min: 3, max: 3 }, (fn, level, start) => {
  const frame = framesFrom(start).at(checkWholeNumber(level));
  return frame === undefined ? nil : visitFrame(fn, frame);
});

defun('backtrace-debug', { min: 2, max: 3 }, (level, flag, start) => {
  const frame = framesFrom(start).at(checkWholeNumber(level));
  if (frame !== undefined) markFrame(frame.base, flag !== nil);
  return flag;
});
