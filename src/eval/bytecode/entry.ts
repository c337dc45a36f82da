/** Starting byte code: as a function, or as the `byte-code` form of a compiled file. */
import { writeUnits } from '../../object/character.ts';
import { cons } from '../../object/cons.ts';
import { type Closure, ClosureSlot, Code, type Entry, type Outcome, type Program } from '../../object/function.ts';
import { listFrom } from '../../object/list.ts';
import { error, signal } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';
import { bindingStack, unbindTo } from '../bindings.ts';
import { defun } from '../define.ts';
import { currentArguments, machine, Shape } from '../frames.ts';
import { settled } from '../handlers.ts';
import { bindParameters } from '../parameters.ts';
import { poll } from '../poll.ts';
import { promote, tiering } from '../tiering.ts';
import { execute } from './interpreter.ts';
import { unpackArity } from './opcodes.ts';

/** Stacks of the same size are copied from the same blank. */
const blankStacks = new Map<number, Value[]>();

const DEEPEST_STACK = 1 << 20;

const SLAB_SIZE = 1 << 15;
/** Programs are cut from a common array, since giving each its own costs more than running most. */
let slab = new Uint8Array(0);
let slabUsed = 0;

function bytesOf(source: LispString): Uint8Array {
  if (slabUsed + source.length > slab.length) {
    slab = new Uint8Array(Math.max(SLAB_SIZE, source.length));
    slabUsed = 0;
  }
  const bytes = slab.subarray(slabUsed, (slabUsed += source.length));
  const units = source.narrow();
  if (units !== null) writeUnits(units, bytes, 0);
  else bytes.set(source.elements());
  return bytes;
}

export function programOf(code: Code): Program {
  if (code.program !== null) return code.program;
  const { 0: arity, 1: source, 2: constants, 3: depth } = code.slots;
  const isValid = source instanceof LispString && constants instanceof LispVector && typeof depth === 'number';
  if (!isValid || depth < 0 || depth > DEEPEST_STACK) return error('Invalid byte-code');
  const bytes = bytesOf(source);
  let blankStack = blankStacks.get(depth);
  if (blankStack === undefined) blankStacks.set(depth, (blankStack = filledArray(depth + 1, nil)));
  return (code.program = { bytes, blankStack, arity: typeof arity === 'number' ? arity : -1 });
}

function constantsOf(closure: Closure): Value[] {
  return (closure.environment as LispVector).items;
}

function runDynamic(closure: Closure, stack: Value[], count: number): Outcome {
  const mark = bindingStack.top;
  bindParameters(closure, closure.slot(ClosureSlot.arguments), currentArguments(count), nil);
  const result = execute(closure.code, constantsOf(closure), stack, 0, -1, false);
  if (result !== undefined) unbindTo(mark);
  return result;
}

/** Interprets a closure whose frame is on top, however hot it is. */
export function interpretByteCode(closure: Closure, count: number): Outcome {
  const { code } = closure;
  const { arity, blankStack } = programOf(code);
  const stack = blankStack.slice();
  if (arity < 0) return runDynamic(closure, stack, count);
  const { required, positional, hasRest } = unpackArity(arity);
  if (count < required || (count > positional && !hasRest)) {
    signal('wrong-number-of-arguments', cons(required, positional), count);
  }
  const args = currentArguments(count);
  for (let index = 0; index < positional && index < count; index++) stack[index] = args[index];
  if (hasRest) stack[positional] = listFrom(args, positional);
  return execute(code, constantsOf(closure), stack, 0, hasRest ? positional : positional - 1, false);
}

export const runByteCode: Entry<Closure> = function (count, a = nil, b = nil, c = nil, d = nil, e = nil, f = nil) {
  const { code } = this;
  if (++code.heat > tiering.byteCodeThreshold && promote(this, runByteCode)) return this.run(count, a, b, c, d, e, f);
  if (--machine.fuel < 0) poll();
  const { arity, blankStack } = code.program ?? programOf(code);
  const positional = arity >> 8;
  // The usual call takes its arguments from the parameters, which saves copying them out of the frame.
  if (count < (arity & 0x7f) || count > positional || count > Shape.inlineArguments)
    return interpretByteCode(this, count);
  let stack: Value[];
  // V8 makes a literal in line, where `slice` is a call. Most stacks fit one of these.
  if (blankStack.length <= 6) {
    stack = [a, b, c, d, e, f];
  } else if (blankStack.length <= 10) {
    stack = [a, b, c, d, e, f, nil, nil, nil, nil];
  } else if (blankStack.length <= 16) {
    stack = [a, b, c, d, e, f, nil, nil, nil, nil, nil, nil, nil, nil, nil, nil];
  } else {
    stack = blankStack.slice();
    stack[0] = a;
    stack[1] = b;
    stack[2] = c;
    stack[3] = d;
    stack[4] = e;
    stack[5] = f;
  }
  return execute(code, constantsOf(this), stack, 0, (arity & 0x80) === 0 ? positional - 1 : positional, false);
};

defun('byte-code', { min: 3, max: 3 }, (source, constants, depth) => {
  const code = new Code([0, source, constants, depth], runByteCode);
  const stack = programOf(code).blankStack.slice();
  return settled(execute(code, (constants as LispVector).items, stack, 0, -1, false));
});
