/** The base of every Lisp type that the evaluator need not know: buffers, tables, windows and so on. */
import type { Value } from './value.ts';

export abstract class Opaque {
  /** The name that `type-of` gives. */
  abstract get typeName(): string;

  /** The text between `#<` and `>`. `print` gives another value as the printer in use would. */
  describe(_print: (value: Value) => string, _escape: boolean): string {
    return this.typeName;
  }

  /** `equal`, for a type that has more to it than identity. `same` compares the parts. */
  equals(other: Opaque, _same: (a: Value, b: Value) => boolean): boolean {
    return this === other;
  }

  /** A hash that agrees with `equals`, or `undefined` to go by identity. */
  hash(_hashOf: (value: Value) => number): number | undefined {
    return undefined;
  }

  /** `value<` against another object of the same type: negative, zero (or unordered), or positive. */
  compare?(other: this): number;
}

/** What arithmetic accepts in the place of an integer: a marker. */
export abstract class Positioned extends Opaque {
  /** Signals an error if there is no position. */
  abstract toPosition(): number;
}
