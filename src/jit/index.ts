/** Deciding what to compile, and putting compiled code in the place of the interpreters. */
import { programOf } from '../eval/bytecode/entry.ts';
import { isByteCode } from '../eval/closure.ts';
import { isStackOverflow } from '../eval/foreign.ts';
import { currentCallee } from '../eval/frames.ts';
import { runSource } from '../eval/interpreter.ts';
import { COLD_FOR_GOOD, type Compiler, tiering } from '../eval/tiering.ts';
import type { Closure, Code } from '../object/function.ts';
import { LispSymbol } from '../object/symbol.ts';
import { LispVector } from '../object/vector.ts';
import { compileByteCode, compileResumption, type Resumption } from './bytecode/compiler.ts';
import { Unsupported } from './emitter.ts';
import { jitMode } from './mode.ts';
import { DEEP_IN_NODE, spareStack } from './small-stack.ts';
import { Assumptions } from './source/assumptions.ts';
import { compileLoop, compileSource } from './source/compiler.ts';

const THRESHOLDS = {
  auto: { sourceThreshold: 60, byteCodeThreshold: 3000, loopThreshold: 200, byteLoopThreshold: 10_000 },
  eager: { sourceThreshold: 0, byteCodeThreshold: 0, loopThreshold: 0, byteLoopThreshold: 0 },
};

/**
 * Until V8 has optimised compiled byte code, that is slower than the interpreter, and optimising takes time in
 * proportion to its size. So each byte has to be earned with this much more heat.
 */
const HEAT_PER_BYTE = 50;
const postponed = new WeakSet<Code>();

/** Says whether `code` has to wait, which it does once. The thresholds of a hurry or of eager mode are final. */
function postpone(code: Code): boolean {
  if (tiering.byteCodeThreshold < THRESHOLDS.auto.byteCodeThreshold || postponed.has(code)) return false;
  postponed.add(code);
  code.heat -= Math.min(HEAT_PER_BYTE * programOf(code).bytes.length, -COLD_FOR_GOOD);
  return true;
}

/** The result of `compile`, or `undefined` if the interpreter has to go on. */
function attempt<T>(compile: () => T): T | undefined {
  try {
    return compile();
  } catch (thrown) {
    // A page or a flag may forbid making code from text.
    if (thrown instanceof EvalError) tiering.compiler = undefined;
    else if (!(thrown instanceof Unsupported) && !isStackOverflow(thrown)) throw thrown;
    return undefined;
  }
}

function runningName(): string {
  const callee = currentCallee();
  return callee instanceof LispSymbol ? callee.name : 'lambda';
}

/** How often each code has been retired. Each time doubles the wait, in case its world keeps changing. */
const retirements = new WeakMap<Code, number>();
const LONGEST_WAIT = 20;

function retire(code: Code): void {
  const count = Math.min(LONGEST_WAIT, (retirements.get(code) ?? 0) + 1);
  retirements.set(code, count);
  code.entry = runSource;
  code.heat = -(2 ** count);
}

function compileEntry(closure: Closure): Closure['run'] {
  const { code, environment } = closure;
  if (isByteCode(closure)) {
    if (!(environment instanceof LispVector)) throw new Unsupported('the constants are not a vector');
    return compileByteCode(code, environment.items, runningName());
  }
  const assumptions = new Assumptions(() => {
    retire(code);
  });
  return compileSource(closure, assumptions, runningName());
}

const resumptions = new WeakMap<Code, Map<number, Resumption | undefined>>();

/** Made out here, where it cannot keep the scope of a loop alive. */
const ignore = (): void => undefined;

const compiler: Compiler = {
  compileFunction(closure) {
    if (isByteCode(closure) && postpone(closure.code)) return;
    const entry = attempt(() => compileEntry(closure));
    if (entry === undefined) closure.code.heat = COLD_FOR_GOOD;
    else closure.code.entry = entry;
  },

  resumeByteCode(code, constants, offset, stack) {
    if (postpone(code)) return false;
    const byOffset = resumptions.get(code) ?? new Map<number, Resumption | undefined>();
    resumptions.set(code, byOffset);
    if (!byOffset.has(offset)) {
      byOffset.set(
        offset,
        attempt(() => compileResumption(code, constants, offset, runningName())),
      );
    }
    const resume = byOffset.get(offset);
    if (resume === undefined) code.heat = COLD_FOR_GOOD;
    return resume !== undefined && resume(constants, stack);
  },

  compileLoop: (args, scope) => attempt(() => compileLoop(args, scope, new Assumptions(ignore))),
};

export function installCompiler(): void {
  if (jitMode === 'off') return;
  Object.assign(tiering, THRESHOLDS[jitMode], { compiler });
  spareStack(DEEP_IN_NODE);
}
