/**
 * Hash codes that agree with `eq`, `eql` and `equal`. They are 32-bit integers. Those that go by an object's
 * identity last for one run only. A structure is hashed by its first few elements and levels, so cycles do no harm.
 */
import { unitAt } from './character.ts';
import { Cons } from './cons.ts';
import { Closure } from './function.ts';
import { LispFloat } from './number.ts';
import { Opaque } from './opaque.ts';
import { LispString } from './string.ts';
import { bare, LispSymbol, PositionedSymbol } from './symbol.ts';
import { nil, type Value } from './value.ts';
import { LispRecord, LispVector } from './vector.ts';

/** Images sort entries by their hashes. Raise this with any change of what `hashEqual` or a table's `hashOf` gives. */
export const HASH_VERSION = 1;

const DEEPEST_LEVEL = 3;
const MOST_ELEMENTS = 12;
/** Of a longer text, the hash takes this many units at the end, and as many from all over the rest. */
const SAMPLED_UNITS = 64;

export function mixHash(hash: number, part: number): number {
  const product = Math.imul(hash, 0x9e3779b1);
  return ((product ^ (product >>> 15)) + part) | 0;
}

export function hashInteger(integer: number): number {
  const low = integer | 0;
  return low === integer ? low : mixHash((integer / 2 ** 32) | 0, low);
}

const floatCell = new Float64Array(1);
const floatWords = new Int32Array(floatCell.buffer);

function hashFloat(value: number): number {
  floatCell[0] = value;
  return mixHash(floatWords[1], floatWords[0]);
}

function hashBignum(integer: bigint): number {
  return Number(integer % 2147483647n) | 0;
}

function hashText(text: string, length: number): number {
  let hash = length;
  let at = 0;
  if (length > 2 * SAMPLED_UNITS) {
    const stride = Math.floor(length / SAMPLED_UNITS);
    for (; at < length - SAMPLED_UNITS; at += stride) hash = Math.imul(hash ^ unitAt(text, at), 0x01000193);
    at = length - SAMPLED_UNITS;
  }
  for (; at < length; at++) hash = Math.imul(hash ^ unitAt(text, at), 0x01000193);
  return hash ^ (hash >>> 16);
}

export function hashString(string: LispString): number {
  const units = string.narrow();
  if (units !== null) return hashText(units, string.length);
  let hash = 0;
  for (let at = 0; at < string.length; at++) hash = mixHash(hash, string.at(at));
  return hash;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

let identitiesAsked = 0;

/** What `hash` gives, unless that would be something else in another run. */
export function ifLasting(hash: () => number): number | undefined {
  const before = identitiesAsked;
  const result = hash();
  return identitiesAsked === before ? result : undefined;
}

function hashIdentity(object: object): number {
  identitiesAsked = (identitiesAsked + 1) | 0;
  let identity = identities.get(object);
  if (identity === undefined) {
    identity = mixHash(++identityCount, 0);
    identities.set(object, identity);
  }
  return identity;
}

export function hashEq(value: Value): number {
  if (typeof value === 'number') return hashInteger(value);
  if (typeof value === 'bigint') return hashBignum(value);
  const object = value instanceof PositionedSymbol ? bare(value) : value;
  return typeof object === 'object' && object !== nil ? hashIdentity(object) : 0;
}

export function hashEql(value: Value): number {
  return value instanceof LispFloat ? hashFloat(value.value) : hashEq(value);
}

function hashList(list: Cons, level: number): number {
  let hash = 1;
  let tail: Value = list;
  for (let count = 0; tail instanceof Cons; tail = tail.cdr) {
    if (count++ === MOST_ELEMENTS) return hash;
    hash = mixHash(hash, hashPart(tail.car, level));
  }
  return mixHash(hash, hashPart(tail, level));
}

/** Long arrays are sampled from end to end, since they often share a beginning. */
function hashItems(items: readonly Value[], level: number): number {
  const stride = Math.ceil(items.length / (level === 1 ? 4 * MOST_ELEMENTS : MOST_ELEMENTS));
  let hash = items.length;
  for (let at = 0; at < items.length; at += stride) hash = mixHash(hash, hashPart(items[at], level));
  return hash;
}

function hashPart(value: Value, level: number): number {
  if (typeof value === 'number') return hashInteger(value);
  if (value === nil) return 0;
  if (value instanceof Cons) return level > DEEPEST_LEVEL ? 0 : hashList(value, level + 1);
  if (value instanceof LispSymbol) return hashText(value.name, value.name.length);
  if (value instanceof LispString) return hashString(value);
  if (value instanceof PositionedSymbol) return hashPart(value.symbol, level);
  if (level > DEEPEST_LEVEL) return 0;
  if (value instanceof LispVector) return hashItems(value.items, level + 1);
  if (value instanceof LispRecord) return hashItems(value.slots, level + 1);
  if (value instanceof Closure) return hashItems(value.slots(), level + 1);
  return value instanceof Opaque ? hashOpaque(value, level + 1) : hashEql(value);
}

function hashOpaque(value: Opaque, level: number): number {
  return (value.hash((part) => hashPart(part, level)) ?? hashIdentity(value)) | 0;
}

export function hashEqual(value: Value): number {
  return hashPart(value, 0);
}
