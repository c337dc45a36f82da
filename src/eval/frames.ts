/**
 * The stack of Lisp frames, which is both the backtrace and the evaluation depth.
 *
 * A frame is `Frame.size` slots of one array: the function as it was called, its shape, and up to
 * six arguments. With more, the first argument slot holds them all in an array. The shape is the
 * number of arguments, or `Shape.unevaluated` when the first slot holds the argument forms, or the `Site`
 * of a call in compiled source. Compiled code leaves the frames of the forms around a call
 * unwritten, and its `Site` says what they would be. The interpreter of forms also notes its scope and
 * the height of the binding stack, for debuggers.
 */
import type { Scope } from './define.ts';
import type { Value } from '../object/value.ts';

export const enum Frame {
  shape = 1,
  firstArgument = 2,
  scope = 8,
  bindingMark = 9,
  size = 10,
}

export const enum Shape {
  inlineArguments = 6,
  unevaluated = -1,
  /** Added to the number of arguments by the interpreter of forms. */
  interpreted = 0x20000000,
}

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

export type Slot = Value | Value[] | Site | Scope | undefined;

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
  return machine.top / Frame.size;
}

/** A copy of the `count` arguments of the frame at `base`, from `start` on. */
export function frameArguments(base: number, count: number, start = 0): Value[] {
  const first = base + Frame.firstArgument;
  if (count > Shape.inlineArguments) return (frames[first] as Value[]).slice(start);
  // `slice` calls into V8's runtime, which costs more than these few elements.
  const args: Value[] = [];
  for (let at = first + start; at < first + count; at++) args.push(frames[at] as Value);
  return args;
}

/** The `count` arguments of the running call. Do not change the array. */
export function currentArguments(count: number): Value[] {
  const base = machine.top - Frame.size;
  return count > Shape.inlineArguments ? (frames[base + Frame.firstArgument] as Value[]) : frameArguments(base, count);
}

/** The function of the frame at `base`, as the caller named it. */
export function calleeAt(base: number): Value {
  const shape = frames[base + Frame.shape];
  return shape instanceof Site && !shape.isFuncall ? shape.callee : (frames[base] as Value);
}

export function currentCallee(): Value {
  return calleeAt(machine.top - Frame.size);
}

/** Lets go of what calls that have returned left behind: above the top, and in slots that live frames do not use. */
export function clearDeadFrames(): void {
  frames.fill(null, machine.top);
  for (let base = machine.top - Frame.size; base >= 0; base -= Frame.size) {
    const shape = frames[base + Frame.shape] as number | Site;
    const count = shape instanceof Site ? shape.count : Math.abs(shape) % Shape.interpreted;
    const isInterpreted = typeof shape === 'number' && (shape === Shape.unevaluated || shape >= Shape.interpreted);
    const used = Frame.firstArgument + (count > Shape.inlineArguments ? 1 : count);
    frames.fill(undefined, base + used, base + (isInterpreted ? Frame.scope : Frame.bindingMark));
    if (!(shape instanceof Site)) continue;
    const unwritten = Frame.size * (shape.enclosing.length + Number(shape.isFuncall));
    frames.fill(null, base - unwritten, base);
    base -= unwritten;
  }
}

/** The frames that call the debugger when they return, by their start. */
export const markedFrames = new Set<number>();

/** Forgets the marks of the frames that are left when the stack is cut to `top`. */
export function dropMarksFrom(top: number): void {
  if (markedFrames.size > 0) for (const base of markedFrames) if (base >= top) markedFrames.delete(base);
}
