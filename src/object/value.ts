/**
 * What a Lisp value is. `nil` is `null`, and `undefined` is never a value. An integer is a `number`
 * while it is safe and a `bigint` beyond, never `-0`, so that `===` compares integers.
 */
import type { Cons } from './cons.ts';
import type { Closure, Subr } from './function.ts';
import type { LispFloat } from './number.ts';
import type { Opaque } from './opaque.ts';
import type { LispString } from './string.ts';
import type { LispSymbol, PositionedSymbol } from './symbol.ts';
import type { LispRecord, LispVector } from './vector.ts';

export type Value =
  | null
  | number
  | bigint
  | LispFloat
  | Cons
  | LispSymbol
  | PositionedSymbol
  | LispString
  | LispVector
  | LispRecord
  | Subr
  | Closure
  | Opaque;

export const nil = null;
