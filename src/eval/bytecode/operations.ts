/** What byte code does beyond moving values about, shared by its interpreter and its compiled form. */
import { Cons } from '../../object/cons.ts';
import type { Subr } from '../../object/function.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { recordUnwind } from '../bindings.ts';
import { call0, pushFrame } from '../call.ts';
import { type FixedBody, type ManyBody, primitives } from '../define.ts';
import { isFunction } from '../definitions.ts';
import { Frame, frames, machine } from '../frames.ts';
import { evaluateBody } from '../interpreter.ts';
import { primitiveInstruction } from './opcodes.ts';

/** An instruction means the primitive itself, whatever has become of its name. */
export function primitiveNamed(name: string): Subr {
  return primitives.get(name) ?? signal('void-function', intern(name));
}

/** The primitive of an instruction, ready to be called. */
export class Operation {
  /** How many values it takes, or -1 if the next byte says. */
  readonly count: number;
  readonly fixed: FixedBody | null;
  readonly many: ManyBody;

  constructor(subr: Subr, count: number) {
    this.count = count;
    this.fixed = subr.max === 'many' ? null : (subr.body as FixedBody);
    this.many = subr.body as ManyBody;
  }
}

export const operations: (Operation | null)[] = Array.from({ length: 256 }, () => null);

export function findOperation(op: number, offset: number): Operation {
  const instruction = primitiveInstruction(op) ?? error(`Invalid byte opcode: op=${op}, ptr=${offset}`);
  return (operations[op] = new Operation(primitiveNamed(instruction.name), instruction.count ?? -1));
}

/** Runs a primitive in a frame of its own, which is how an accessor's error shows in a backtrace. */
export function callInFrame(name: string, ...args: Value[]): Value {
  const base = pushFrame(intern(name), args.length);
  args.forEach((argument, index) => (frames[base + Frame.firstArgument + index] = argument));
  const result = primitiveNamed(name).run(args.length, ...args);
  machine.top = base;
  return result;
}

/** The clean-up of `unwind-protect` is a function, or in code from before Emacs 25 a list of forms. */
export function protectWith(cleanup: Value): void {
  if (cleanup instanceof Cons && !isFunction(cleanup)) recordUnwind(() => evaluateBody(cleanup, { environment: nil }));
  else if (cleanup !== nil) recordUnwind(() => call0(cleanup));
}
