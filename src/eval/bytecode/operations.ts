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
import { settled } from '../handlers.ts';
import { evaluateBody } from '../interpreter.ts';
import { scopeHost } from '../locals.ts';
import { Op, type PrimitiveInstruction, primitiveInstruction } from './opcodes.ts';

/** An instruction means the primitive itself, whatever has become of its name. */
export function primitiveNamed(name: string): Subr {
  return primitives.get(name) ?? signal('void-function', intern(name));
}

/** An instruction that the interpreter does not do itself. */
class Operation {
  /** How many values `body` takes. Without one, `runSeldom` does the work, and this counts the bytes of its operand. */
  readonly count: number;
  readonly body: FixedBody | null;

  constructor(count: number, body: FixedBody | null) {
    this.count = count;
    this.body = body;
  }
}

export const operations: (Operation | null)[] = Array.from({ length: 256 }, () => null);

/** The size of the operand of each instruction that `runSeldom` does. */
const SELDOM = new Map<Op, number>([
  [Op.saveCurrentBuffer, 0],
  [Op.saveCurrentBufferOld, 0],
  [Op.saveExcursion, 0],
  [Op.saveRestriction, 0],
  [Op.unwindProtect, 0],
  [Op.stackSet2, 2],
]);

function operationOf(op: number, { name, count }: PrimitiveInstruction): Operation {
  if (name === 'car' || name === 'cdr') return new Operation(1, (list) => callInFrame(name, list));
  const { max, body } = primitiveNamed(name);
  if (count === undefined || count > 3) {
    wideOperations.set(op, { count, body: body as ManyBody });
    return new Operation(count === undefined ? 1 : 0, null);
  }
  if (max !== 'many') return new Operation(count, body as FixedBody);
  const many = body as ManyBody;
  if (count === 1) return new Operation(1, (a) => many([a]));
  return new Operation(count, count === 2 ? (a, b) => many([a, b]) : (a, b, c) => many([a, b, c]));
}

export function findOperation(op: number, offset: number): Operation {
  const size = SELDOM.get(op);
  if (size !== undefined) return (operations[op] = new Operation(size, null));
  const instruction = primitiveInstruction(op) ?? error(`Invalid byte opcode: op=${op}, ptr=${offset}`);
  return (operations[op] = operationOf(op, instruction));
}

/** The instructions that take more than three values, or as many as their operand says. */
const wideOperations = new Map<number, { readonly count: number | undefined; readonly body: ManyBody }>();

function runWide(op: number, stack: Value[], top: number, operand: number): number {
  const { count = operand, body } = wideOperations.get(op) ?? error(`Invalid byte opcode: op=${op}`);
  const first = top - count + 1;
  stack[first] = body(stack.slice(first, top + 1));
  return first;
}

/** Does an instruction that is not a call with up to three values, and returns the new top. Its operand is at `pc`. */
export function runSeldom(op: Op, stack: Value[], top: number, bytes: Uint8Array, pc: number): number {
  switch (op) {
    case Op.saveExcursion:
      scopeHost.saveExcursion();
      return top;
    case Op.saveCurrentBuffer:
    case Op.saveCurrentBufferOld:
      scopeHost.saveCurrentBuffer();
      return top;
    case Op.saveRestriction:
      scopeHost.saveRestriction();
      return top;
    case Op.unwindProtect:
      protectWith(stack[top]);
      return top - 1;
    case Op.stackSet2:
      stack[top - (bytes[pc] | (bytes[pc + 1] << 8))] = stack[top];
      return top - 1;
    default:
      return runWide(op, stack, top, bytes[pc]);
  }
}

/** Runs a primitive in a frame of its own, which is how an accessor's error shows in a backtrace. */
export function callInFrame(name: string, ...args: Value[]): Value {
  const base = pushFrame(intern(name), args.length);
  args.forEach((argument, index) => (frames[base + Frame.firstArgument + index] = argument));
  const result = settled(primitiveNamed(name).run(args.length, ...args));
  machine.top = base;
  return result;
}

/** The clean-up of `unwind-protect` is a function, or in code from before Emacs 25 a list of forms. */
export function protectWith(cleanup: Value): void {
  if (cleanup instanceof Cons && !isFunction(cleanup)) recordUnwind(() => evaluateBody(cleanup, { environment: nil }));
  else if (cleanup !== nil) recordUnwind(() => call0(cleanup));
}
