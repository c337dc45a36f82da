/** There is one empty vector, and one empty string of each kind: programs compare them with `eq`. */
import { defineRoot } from './persistence.ts';
import { LispString } from './string.ts';
import type { Value } from './value.ts';
import { LispVector } from './vector.ts';

const empties = defineRoot('empty-arrays', () => ({
  unibyte: new LispString('', false),
  multibyte: new LispString('', true),
  vector: new LispVector([]),
}));

export function emptyString(multibyte = false): LispString {
  return multibyte ? empties.value.multibyte : empties.value.unibyte;
}

/** `string`, or if that is empty, the one empty string of its kind. */
export function sharedIfEmpty(string: LispString): LispString {
  return string.length === 0 ? emptyString(string.multibyte) : string;
}

/** A vector that owns `items`, or the one empty vector. */
export function vectorOf(items: Value[]): LispVector {
  return items.length === 0 ? empties.value.vector : new LispVector(items);
}
