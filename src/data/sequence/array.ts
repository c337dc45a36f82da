/** Making vectors and records, and the elements of every kind of array. */
import { defun } from '../../eval/define.ts';
import { BULK, reserveBulk, WORD } from '../../object/allocation.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { CharTable } from '../../object/char-table.ts';
import { charByteLength, MAX_CHAR } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkWholeNumber } from '../../object/check.ts';
import { vectorOf } from '../../object/empty.ts';
import { Closure } from '../../object/function.ts';
import { error, outOfRange, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispRecord, LispVector } from '../../object/vector.ts';
import { repeatElement, stringByteLength } from '../string/construction.ts';
import { LONGEST_VECTOR, memoryExhausted, sequenceItems } from './items.ts';

const MOST_RECORD_SLOTS = 4095;

/** A copy whose elements are of the kind that `filledArray` gives. */
function ownItems(items: readonly Value[]): Value[] {
  const copy = filledArray(0, nil);
  for (const item of items) copy.push(item);
  return copy;
}

defun('vector', { min: 0, max: 'many' }, (items) => vectorOf(ownItems(items)));

defun('make-vector', { min: 2, max: 2 }, (length, item) => {
  const count = checkWholeNumber(length);
  return count > LONGEST_VECTOR ? memoryExhausted(WORD * count) : vectorOf(filledArray(count, item));
});

defun('vconcat', { min: 0, max: 'many' }, (sequences): LispVector => {
  const items = filledArray(0, nil);
  for (const sequence of sequences) {
    const added = sequenceItems(sequence);
    if (items.length + added.length > LONGEST_VECTOR) memoryExhausted(WORD * LONGEST_VECTOR);
    if (added.length > BULK) reserveBulk(WORD * added.length);
    for (const item of added) items.push(item);
  }
  return vectorOf(items);
});

function checkSlotCount(count: number): number {
  if (count > MOST_RECORD_SLOTS) error(`Attempt to allocate a record of ${count} slots; max is ${MOST_RECORD_SLOTS}`);
  return count;
}

defun('record', { min: 1, max: 'many' }, (slots) => {
  checkSlotCount(slots.length);
  return new LispRecord(slots.slice());
});

defun('make-record', { min: 3, max: 3 }, (type, count, initial) => {
  const slots = filledArray(checkSlotCount(checkWholeNumber(count) + 1), initial);
  slots[0] = type;
  return new LispRecord(slots);
});

function checkIndex(array: Value, index: Value, length: number): number {
  return typeof index === 'number' && index >= 0 && index < length ? index : outOfRange(array, index);
}

export const aref = defun('aref', { min: 2, max: 2 }, (array, index): Value => {
  if (typeof index !== 'number') checkFixnum(index);
  if (array instanceof LispVector) return array.items[checkIndex(array, index, array.items.length)];
  if (array instanceof LispString) return array.at(checkIndex(array, index, array.length));
  if (array instanceof LispRecord) return array.slots[checkIndex(array, index, array.slots.length)];
  if (array instanceof CharTable) return array.get(checkCharacter(index));
  if (array instanceof BoolVector) return truth(array.get(checkIndex(array, index, array.length)));
  if (array instanceof Closure) return array.slot(checkIndex(array, index, array.size));
  return wrongType('arrayp', array);
});

/** A unibyte string becomes multibyte for a character that is no byte, if it has only ASCII. */
function storeInString(string: LispString, index: number, char: number): void {
  if (!string.multibyte && char > 0xff) {
    if (!string.isAscii()) outOfRange(string, char);
    string.multibyte = true;
  }
  string.setAt(index, char);
}

defun('aset', { min: 3, max: 3 }, (array, index, value): Value => {
  if (typeof index !== 'number') checkFixnum(index);
  if (array instanceof LispVector) array.items[checkIndex(array, index, array.items.length)] = value;
  else if (array instanceof LispRecord) array.slots[checkIndex(array, index, array.slots.length)] = value;
  else if (array instanceof LispString) {
    storeInString(array, checkIndex(array, index, array.length), checkCharacter(value));
  } else if (array instanceof BoolVector) array.set(checkIndex(array, index, array.length), value !== nil);
  else if (array instanceof CharTable) array.set(checkCharacter(index), value);
  else wrongType('arrayp', array);
  return value;
});

function fillString(string: LispString, char: number): void {
  const { length, multibyte } = string;
  if (multibyte && charByteLength(char) * length !== stringByteLength(string)) {
    error('Attempt to change byte length of a string');
  }
  string.assign(repeatElement(multibyte ? char : char & 0xff, length, multibyte));
}

defun('fillarray', { min: 2, max: 2 }, (array, item) => {
  if (array instanceof LispVector) array.items.fill(item);
  else if (array instanceof LispString) fillString(array, checkCharacter(item));
  else if (array instanceof BoolVector) array.fill(item !== nil);
  else if (array instanceof CharTable) {
    array.setRange(0, MAX_CHAR, item);
    array.defaultValue = item;
  } else wrongType('arrayp', array);
  return array;
});
