/** How the interpreters hand hot code to the compiler, which is a higher layer. */
import type { Closure, Code, Outcome } from '../object/function.ts';
import type { Value } from '../object/value.ts';
import type { Scope } from './define.ts';

/** The rest of a running loop of source, which returns false if it could not start after all. */
export type CompiledLoop = (scope: Scope) => boolean;

export interface Compiler {
  /** Sets the `entry` of the closure's code, or lowers its heat to be asked again later. */
  compileFunction(closure: Closure): void;
  /** Finishes a running call of byte code from `offset`. Gives false if it did nothing. */
  resumeByteCode(code: Code, constants: Value[], offset: number, stack: Value[]): Outcome | false;
  /** Compiles the `while` form with the arguments `args`, for scopes that are shaped like `scope`. */
  compileLoop(args: Value, scope: Scope): CompiledLoop | undefined;
}

/** Heat counts calls and turns of loops. Without a compiler, nothing gets hot. */
export const tiering = {
  compiler: undefined as Compiler | undefined,
  sourceThreshold: 0x3fffffff,
  byteCodeThreshold: 0x3fffffff,
  loopThreshold: 0x3fffffff,
  byteLoopThreshold: 0x3fffffff,
};

/** The heat of code that is not to be compiled: it would take too long to reach any threshold. */
export const COLD_FOR_GOOD = -0x3fffffff;

/** Brings a hot closure onto its compiled code, and says whether there is any. */
export function promote(closure: Closure, interpreted: Closure['run']): boolean {
  const { code } = closure;
  if (code.entry === interpreted) {
    if (tiering.compiler === undefined) code.heat = COLD_FOR_GOOD;
    else tiering.compiler.compileFunction(closure);
  }
  closure.run = code.entry;
  return code.entry !== interpreted;
}
