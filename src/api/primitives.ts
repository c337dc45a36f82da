/** What a module of primitives is written against. `docs/storage.md` describes it. */
import type { LispSymbol, LispValue } from './values.ts';

export interface PrimitiveOptions {
  /** The least number of arguments, 0 unless given. */
  readonly min?: number;
  /** The most, `min` unless given. `many` is `&rest`; with `unevalled`, each argument arrives as a `LispForm`. */
  readonly max?: number | 'many' | 'unevalled';
  /** Makes it a command: code letters as for `interactive`, or a form if it starts with a parenthesis. */
  readonly interactive?: string;
  /** A last line such as `usage: (NAME ARGS...)` names the arguments. */
  readonly doc?: string;
}

export interface VariableOptions {
  /** A boolean holds only t or nil; an integer refuses anything else. */
  readonly type?: 'boolean' | 'integer';
  readonly doc?: string;
}

/** An unevaluated argument. */
export interface LispForm {
  readonly form: LispValue;
  /** Evaluates the form where it was written. */
  evaluate(): LispValue;
}

export interface Definitions {
  readonly defun: (name: string, options: PrimitiveOptions, body: (...args: never[]) => unknown) => void;
  /** The result's `value` is the variable's value as Lisp sees it at that moment. */
  readonly defvar: (name: string, initial: unknown, options?: VariableOptions) => { value: unknown };
  /** Calls a Lisp function, or the one of that name. An error or a `throw` in it also ends the primitive. */
  readonly call: (fn: unknown, ...args: unknown[]) => LispValue;
  readonly signal: (condition: string, ...data: unknown[]) => never;
  readonly sym: (name: string) => LispSymbol;
}

/** The default export of a module of primitives. */
export type PrimitiveModule = (definitions: Definitions) => void;
