/** The usual cases of some primitives on sequences, for generated code. Each gives `undefined` for the rest. */
import { BoolVector } from '../object/bool-vector.ts';
import { CharTable } from '../object/char-table.ts';
import { MAX_CHAR } from '../object/character.ts';
import type { Link } from '../object/cons.ts';
import { LONG_WALK } from '../object/list.ts';
import { LispString } from '../object/string.ts';
import { truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { LispVector } from '../object/vector.ts';

/** `aref` of a bool-vector or a char-table. */
export function otherElement(array: Value, index: Value): Value | undefined {
  if (typeof index !== 'number' || index < 0) return undefined;
  if (array instanceof BoolVector) return index < array.length ? truth(array.get(index)) : undefined;
  return array instanceof CharTable && index <= MAX_CHAR && !array.isUnicodeProperty ? array.get(index) : undefined;
}

export function setBit(array: Value, index: Value, value: Value): Value | undefined {
  if (!(array instanceof BoolVector) || typeof index !== 'number' || index < 0 || index >= array.length)
    return undefined;
  array.set(index, value !== nil);
  return value;
}

export function lengthOf(sequence: Value): number | undefined {
  if (sequence instanceof LispString) return sequence.length;
  if (sequence instanceof LispVector) return sequence.items.length;
  let length = 0;
  let tail: Value | undefined = sequence;
  for (; tail !== nil && tail !== undefined && length < LONG_WALK; length++) tail = (tail as Link).cdr;
  return tail === nil ? length : undefined;
}

export function nthOf(index: Value, list: Value): Value | undefined {
  if (typeof index !== 'number' || index >= LONG_WALK) return undefined;
  let tail: Value | undefined = list;
  for (let left = index; left > 0 && tail !== nil && tail !== undefined; left--) tail = (tail as Link).cdr;
  return tail === nil ? nil : (tail as Link | undefined)?.car;
}
