/** Checks of arguments of the basic types. Each returns its argument narrowed, or signals. */
import { isCharacter } from './character.ts';
import { Cons, isList, type List } from './cons.ts';
import { compact, type Integer, isFixnum, isInteger, isNumber, type LispNumber } from './number.ts';
import { Positioned } from './opaque.ts';
import { wrongType } from './signal.ts';
import { LispString } from './string.ts';
import { asSymbol, type LispSymbol } from './symbol.ts';
import type { Value } from './value.ts';
import { LispVector } from './vector.ts';

export function checkCons(value: Value): Cons {
  return value instanceof Cons ? value : wrongType('consp', value);
}

export function checkList(value: Value): List {
  return isList(value) ? value : wrongType('listp', value);
}

/** For nil this gives `nilSymbol`, which is no value: see `symbolAsValue`. */
export function checkSymbol(value: Value): LispSymbol {
  return asSymbol(value) ?? wrongType('symbolp', value);
}

export function checkString(value: Value): LispString {
  return value instanceof LispString ? value : wrongType('stringp', value);
}

export function checkVector(value: Value): LispVector {
  return value instanceof LispVector ? value : wrongType('vectorp', value);
}

export function checkNumber(value: Value): LispNumber {
  return isNumber(value) ? value : wrongType('numberp', value);
}

export function checkInteger(value: Value): Integer {
  return isInteger(value) ? value : wrongType('integerp', value);
}

/** No count or position is as large as the safe integers' bounds, so those can stand for more. */
function saturate(integer: bigint): number {
  return integer > 0n ? Number.MAX_SAFE_INTEGER : Number.MIN_SAFE_INTEGER;
}

/** A fixnum for use as a count or an index. One beyond the safe integers is clamped to them. */
export function checkFixnum(value: Value, predicate = 'fixnump'): number {
  if (typeof value === 'number') return compact(value);
  return typeof value === 'bigint' && isFixnum(value) ? saturate(value) : wrongType(predicate, value);
}

export function checkWholeNumber(value: Value): number {
  const number = checkFixnum(value, 'wholenump');
  return number >= 0 ? number : wrongType('wholenump', value);
}

export function checkCharacter(value: Value): number {
  return isCharacter(value) ? value : wrongType('characterp', value);
}

/** An integer or a marker, as a number that is not yet checked against any bounds. */
export function checkPosition(value: Value): number {
  if (typeof value === 'number') return compact(value);
  if (value instanceof Positioned) return value.toPosition();
  return typeof value === 'bigint' ? saturate(value) : wrongType('integer-or-marker-p', value);
}
