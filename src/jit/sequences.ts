/** The usual cases of some primitives on sequences, for generated code. Each gives `undefined` for the rest. */
import type { Link } from '../object/cons.ts';
import { LONG_WALK } from '../object/list.ts';
import { LispString } from '../object/string.ts';
import { nil, type Value } from '../object/value.ts';
import { LispVector } from '../object/vector.ts';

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
