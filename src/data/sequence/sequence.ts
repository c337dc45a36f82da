/** What applies to lists and arrays alike: length, elements, copies and reversal. */
import { defun } from '../../eval/define.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { CharTable } from '../../object/char-table.ts';
import { MAX_CHAR } from '../../object/character.ts';
import { checkFixnum } from '../../object/check.ts';
import { Cons, isList, type List } from '../../object/cons.ts';
import { sharedIfEmpty, vectorOf } from '../../object/empty.ts';
import { Closure } from '../../object/function.ts';
import { checkAcyclic, listLength, LONG_WALK } from '../../object/list.ts';
import { passing } from '../../object/pool.ts';
import { signal, wrongType } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { copyString } from '../string/concat.ts';
import { aref } from './array.ts';
import { isArray } from './items.ts';
import { copyList, nth } from './list.ts';

export const sequenceLength = defun('length', { min: 1, max: 1 }, (sequence): number => {
  if (sequence instanceof LispString) return sequence.length;
  if (isList(sequence)) return listLength(sequence);
  if (sequence instanceof LispVector) return sequence.items.length;
  if (sequence instanceof LispRecord) return sequence.slots.length;
  if (sequence instanceof BoolVector) return sequence.length;
  if (sequence instanceof Closure) return sequence.size;
  return sequence instanceof CharTable ? MAX_CHAR : wrongType('sequencep', sequence);
});

/** A list is only walked for a cycle when it is compared with a length above this. */
const LONGEST_UNCHECKED = 0xffff;

/** Has the sign of the length of `sequence` less `length`. It walks a list no further than that takes. */
function compareLength(sequence: Value, length: Value): number {
  const limit = checkFixnum(length);
  if (!(sequence instanceof Cons)) return sequenceLength(sequence) - limit;
  if (limit >= LONGEST_UNCHECKED) checkAcyclic(sequence);
  let count = 0;
  for (let tail: Value = sequence; tail instanceof Cons && count <= limit; tail = tail.cdr) count++;
  return count - limit;
}

defun('length<', { min: 2, max: 2 }, (sequence, length) => truth(compareLength(sequence, length) < 0));
defun('length>', { min: 2, max: 2 }, (sequence, length) => truth(compareLength(sequence, length) > 0));
defun('length=', { min: 2, max: 2 }, (sequence, length) => truth(compareLength(sequence, length) === 0));

defun('elt', { min: 2, max: 2 }, (sequence, index) => {
  if (isList(sequence)) return nth(index, sequence);
  return isArray(sequence) ? aref(sequence, index) : wrongType('sequencep', sequence);
});

defun('copy-sequence', { min: 1, max: 1 }, (sequence): Value => {
  if (isList(sequence)) return copyList(sequence);
  if (sequence instanceof LispString) return copyString(sequence);
  if (sequence instanceof LispVector) return vectorOf(sequence.items.slice());
  if (sequence instanceof LispRecord) return new LispRecord(sequence.slots.slice());
  if (sequence instanceof CharTable || sequence instanceof BoolVector) return sequence.copy();
  return wrongType('sequencep', sequence);
});

function reversedList(list: Value): List {
  let reversed: List = nil;
  let steps = 0;
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) {
    reversed = new Cons(tail.car, reversed);
    if (++steps === LONG_WALK) checkAcyclic(list);
  }
  return tail === nil ? reversed : wrongType('listp', tail);
}

function reverseBits(bits: BoolVector): BoolVector {
  for (let low = 0, high = bits.length - 1; low < high; low++, high--) {
    const bit = bits.get(low);
    bits.set(low, bits.get(high));
    bits.set(high, bit);
  }
  return bits;
}

export const reverse = defun('reverse', { min: 1, max: 1 }, (sequence): Value => {
  if (isList(sequence)) return reversedList(sequence);
  if (sequence instanceof LispVector) return vectorOf(sequence.items.toReversed());
  if (sequence instanceof BoolVector) return reverseBits(sequence.copy());
  if (!(sequence instanceof LispString)) return wrongType('sequencep', sequence);
  const { length } = sequence;
  const chars = passing.codes(length);
  for (let at = 0; at < length; at++) chars[length - 1 - at] = sequence.at(at);
  return sharedIfEmpty(stringFromElements(chars, sequence.multibyte));
});

/** Reversing the links of a circular list leads back to its first cell. */
function reverseLinks(list: List): List {
  let reversed: List = nil;
  let tail: Value = list;
  while (tail instanceof Cons) {
    const next: Value = tail.cdr;
    if (next === list) signal('circular-list', list);
    tail.cdr = reversed;
    reversed = tail;
    tail = next;
  }
  return tail === nil ? reversed : wrongType('listp', list);
}

defun('nreverse', { min: 1, max: 1 }, (sequence): Value => {
  if (isList(sequence)) return reverseLinks(sequence);
  if (sequence instanceof LispString) return reverse(sequence);
  if (sequence instanceof BoolVector) return reverseBits(sequence);
  if (!(sequence instanceof LispVector)) return wrongType('arrayp', sequence);
  sequence.items.reverse();
  return sequence;
});
