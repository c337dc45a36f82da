/**
 * The stack of Lisp frames, which is both the backtrace and the evaluation depth.
 *
 * A frame is `FRAME_SIZE` slots of one array: the function as it was called, its shape, and up to
 * six arguments. With more, the first argument slot holds them all in an array. The shape is the
 * number of arguments, or `UNEVALUATED` when the first slot holds the argument forms, or the `Site`
 * of a call in compiled source. Compiled code leaves the frames of the forms around a call
 * unwritten, and its `Site` says what they would be.
 */
import type { Value } from '../object/value.ts';

export const FRAME_SIZE = 8;
export const SHAPE = 1;
export const FIRST_ARGUMENT = 2;
export const INLINE_ARGUMENTS = 6;
export const UNEVALUATED = -1;

/** A call in compiled source. */
export class Site {
  readonly callee: Value;
  readonly count: number;
  /** The forms that are being evaluated around the call, outermost first. */
  readonly enclosing: readonly Value[];
  /** Whether the frame of `funcall` lies unwritten between those and the call's own. */
  readonly isFuncall: boolean;

  constructor(callee: Value, count: number, enclosing: readonly Value[], isFuncall = false) {
    this.isFuncall = isFuncall;
    this.callee = callee;
    this.count = count;
    this.enclosing = enclosing;
  }
}

export type Slot = Value | Value[] | Site | undefined;

export const frames: Slot[] = [null];

/** The evaluator's registers. They are fields so that generated code can reach them. */
export const machine = {
  /** Where the next frame goes. */
  top: 0,
  /** A frame that starts below this is within both the array and `max-lisp-eval-depth`. */
  limit: 0,
  /** Counts calls and loop turns down to the next poll. */
  fuel: 0,
};

export function evaluationDepth(): number {
  return machine.top / FRAME_SIZE;
}

/** A copy of the `count` arguments of the frame at `base`, from `start` on. */
export function frameArguments(base: number, count: number, start = 0): Value[] {
  const first = base + FIRST_ARGUMENT;
  if (count > INLINE_ARGUMENTS) return (frames[first] as Value[]).slice(start);
  return frames.slice(first + start, first + count) as Value[];
}

/** The `count` arguments of the running call. Do not change the array. */
export function currentArguments(count: number): Value[] {
  const base = machine.top - FRAME_SIZE;
  return count > INLINE_ARGUMENTS ? (frames[base + FIRST_ARGUMENT] as Value[]) : frameArguments(base, count);
}

/** The function of the running call, as the caller named it. */
export function currentCallee(): Value {
  return frames[machine.top - FRAME_SIZE] as Value;
}

/** Lets go of the arguments of calls that have returned. */
export function clearDeadFrames(): void {
  frames.fill(null, machine.top);
}
