/** `value<`: the standard order of values of one type. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { Cons } from '../../object/cons.ts';
import { checkProgress, LONG_WALK } from '../../object/list.ts';
import { isNumber } from '../../object/number.ts';
import { Opaque } from '../../object/opaque.ts';
import { error, signal } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, bare, PositionedSymbol, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { isGreater, isLess } from '../number/comparison.ts';
import { compareStrings } from '../string/comparison.ts';

const GREATEST_DEPTH = 200;

function compareLists(list: Cons, other: Cons, depth: number): number {
  let a: Value = list;
  let b: Value = other;
  for (let steps = 1; a instanceof Cons && b instanceof Cons; steps++) {
    const order = compareAt(a.car, b.car, depth + 1);
    if (order !== 0) return order;
    a = a.cdr;
    b = b.cdr;
    if (steps >= LONG_WALK) checkProgress(list, steps);
  }
  return compareAt(a, b, depth + 1);
}

function compareItems(a: readonly Value[], b: readonly Value[], depth: number): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const order = compareAt(a[at], b[at], depth + 1);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

function compareSameKind(a: Value, b: Value, depth: number): number {
  if (a instanceof LispVector && b instanceof LispVector) return compareItems(a.items, b.items, depth);
  if (a instanceof LispRecord && b instanceof LispRecord) return compareItems(a.slots, b.slots, depth);
  if (a instanceof PositionedSymbol && b instanceof PositionedSymbol) return compareAt(a.symbol, b.symbol, depth);
  return a instanceof Opaque && b instanceof Opaque ? (a.compare?.(b) ?? 0) : 0;
}

/** Negative if `a` comes first, positive if `b` does, and zero if they are the same or unordered. */
function compareAt(a: Value, b: Value, depth: number): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (depth > GREATEST_DEPTH) error('Maximum depth exceeded in comparison');
  if (a === b) return 0;
  maybeQuit();
  if (a instanceof Cons && b instanceof Cons) return compareLists(a, b, depth);
  if (a instanceof LispString && b instanceof LispString) return compareStrings(a, b);
  if (isNumber(a) && isNumber(b)) return Number(isGreater(a, b)) - Number(isLess(a, b));
  const first = asSymbol(a);
  const second = asSymbol(b);
  if (first !== undefined && second !== undefined) return compareStrings(first.nameString, second.nameString);
  if (bare(a) === nil && b instanceof Cons) return -1;
  if (bare(b) === nil && a instanceof Cons) return 1;
  const isSameKind = a !== nil && b !== nil && a.constructor === b.constructor;
  return isSameKind ? compareSameKind(a, b, depth) : signal('type-mismatch', a, b);
}

export function isValueLess(a: Value, b: Value): boolean {
  return compareAt(a, b, 0) < 0;
}

defun('value<', { min: 2, max: 2 }, (a, b) => truth(isValueLess(a, b)));
