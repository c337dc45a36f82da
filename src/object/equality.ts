/** `eql` and `equal`. Neither runs Lisp code. */
import { Cons } from './cons.ts';
import { Closure } from './function.ts';
import { sameStringProperties } from './interval/string.ts';
import { checkProgress, LONG_WALK } from './list.ts';
import { LispFloat } from './number.ts';
import { Opaque } from './opaque.ts';
import { error } from './signal.ts';
import { LispString } from './string.ts';
import { eq, isSameSymbol, LispSymbol, PositionedSymbol, symbolPositions } from './symbol.ts';
import { nil, type Value } from './value.ts';
import { LispRecord, LispVector } from './vector.ts';

export { hashEqual } from './hashing.ts';

/** From this depth on, the pairs that are being compared are remembered, so that cycles end. */
const WATCHFUL_DEPTH = 10;
/** That is costly, so the first so many pairs go unrecorded unless they lie much deeper. */
const UNRECORDED_PAIRS = 2000;
const GREATEST_DEPTH = 200;

const floatPair = new Float64Array(2);
const floatPairWords = new Int32Array(floatPair.buffer);

/** Compares bits, which tells the two zeros apart, and NaNs by their sign and payload. */
function sameFloat(a: number, b: number): boolean {
  if (a === b) return a !== 0 || Object.is(a, b);
  if (!Number.isNaN(a)) return false;
  floatPair[0] = a;
  floatPair[1] = b;
  return floatPairWords[0] === floatPairWords[2] && floatPairWords[1] === floatPairWords[3];
}

export function eql(a: Value, b: Value): boolean {
  if (a instanceof LispFloat) return b instanceof LispFloat && sameFloat(a.value, b.value);
  return eq(a, b);
}

/** `string-equal`: a unibyte and a multibyte string are the same only if both are ASCII. */
export function sameString(a: LispString, b: LispString): boolean {
  if (a.length !== b.length) return false;
  const units = a.narrow();
  if (units !== b.narrow()) return false;
  if (units !== null) return a.multibyte === b.multibyte || a.isAscii();
  for (let at = 0; at < a.length; at++) if (a.at(at) !== b.at(at)) return false;
  return true;
}

type PropertyComparer = (a: LispString, b: LispString, same: (a: Value, b: Value) => boolean) => boolean;

/** How the comparison under way treats text properties: `null` ignores them. */
let compareProperties: PropertyComparer | null = null;
let deepPairs = 0;
let visited: Map<Value, Set<Value>> | null = null;

/** Whether `a` has been compared with `b` before; if so, that comparison decides. */
function isRevisited(a: Value, b: Value, depth: number): boolean {
  if (depth > GREATEST_DEPTH) error('Stack overflow in equal');
  if (depth < 4 * WATCHFUL_DEPTH && ++deepPairs < UNRECORDED_PAIRS) return false;
  visited ??= new Map();
  const partners = visited.get(a);
  if (partners?.has(b) === true) return true;
  if (partners === undefined) visited.set(a, new Set([b]));
  else partners.add(b);
  return false;
}

/** Numbers apart from objects: V8 makes a comparison that sees only one kind into a single instruction. */
function same(a: Value, b: Value, depth: number): boolean {
  if (typeof a !== 'object') return a === b;
  return typeof b === 'object' && (a === b || differentButEqual(a, b, depth));
}

function sameList(list: Cons, other: Cons, depth: number): boolean {
  let a = list;
  let b = other;
  for (let steps = 1; ; steps++) {
    if (!same(a.car, b.car, depth + 1)) return false;
    const restA = a.cdr;
    const restB = b.cdr;
    if (restA === nil && restB === nil) return true;
    if (!(restA instanceof Cons && restB instanceof Cons)) return same(restA, restB, depth + 1);
    if (restA === restB) return true;
    a = restA;
    b = restB;
    if (steps >= LONG_WALK) checkProgress(list, steps);
  }
}

function sameItems(a: readonly Value[], b: readonly Value[], depth: number): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) {
    if (!same(a[at], b[at], depth + 1)) return false;
  }
  return true;
}

function comparerAt(depth: number): (a: Value, b: Value) => boolean {
  return (a, b) => same(a, b, depth);
}

function sameRareObject(a: Value, b: Value, depth: number): boolean {
  if (a instanceof PositionedSymbol) {
    if (symbolPositions.enabled) return eq(a, b);
    return b instanceof PositionedSymbol && a.symbol === b.symbol && a.position === b.position;
  }
  if (depth > WATCHFUL_DEPTH && isRevisited(a, b, depth)) return true;
  if (a instanceof LispVector) return b instanceof LispVector && sameItems(a.items, b.items, depth);
  if (a instanceof LispRecord) return b instanceof LispRecord && sameItems(a.slots, b.slots, depth);
  if (a instanceof Closure) return b instanceof Closure && sameItems(a.slots(), b.slots(), depth);
  return a instanceof Opaque && b instanceof Opaque && a.equals(b, comparerAt(depth + 1));
}

/** `equal`, for two objects that are not identical. */
function differentButEqual(a: Value, b: Value, depth: number): boolean {
  if (a instanceof Cons) {
    if (!(b instanceof Cons)) return false;
    return (depth > WATCHFUL_DEPTH && isRevisited(a, b, depth)) || sameList(a, b, depth);
  }
  if (a instanceof LispSymbol || a === nil) return symbolPositions.enabled && isSameSymbol(a, b);
  if (a instanceof LispString) {
    if (!(b instanceof LispString && sameString(a, b))) return false;
    if (compareProperties === null || (depth > WATCHFUL_DEPTH && isRevisited(a, b, depth))) return true;
    return compareProperties(a, b, comparerAt(depth + 1));
  }
  if (a instanceof LispFloat) return b instanceof LispFloat && sameFloat(a.value, b.value);
  return sameRareObject(a, b, depth);
}

function compareAfresh(a: Value, b: Value, properties: PropertyComparer | null): boolean {
  compareProperties = properties;
  deepPairs = 0;
  visited = null;
  const result = same(a, b, 0);
  visited = null;
  return result;
}

export function equal(a: Value, b: Value): boolean {
  return typeof a === 'object' ? compareAfresh(a, b, null) : a === b;
}

export function equalIncludingProperties(a: Value, b: Value): boolean {
  return compareAfresh(a, b, sameStringProperties);
}
