/** Making, walking and cutting lists. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { BULK, CONS_BYTES, reserveBulk } from '../../object/allocation.ts';
import { checkCons, checkInteger, checkList, checkWholeNumber } from '../../object/check.ts';
import { car, carSafe, cdr, cdrSafe, Cons, cons, type List } from '../../object/cons.ts';
import { checkAcyclic, isCircular, ListBuilder, listFrom, LONG_WALK } from '../../object/list.ts';
import type { Integer } from '../../object/number.ts';
import { wrongType } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { LONGEST_VECTOR, memoryExhausted, sequenceItems } from './items.ts';

defun('cons', { min: 2, max: 2 }, cons);
defun('car', { min: 1, max: 1 }, car);
defun('cdr', { min: 1, max: 1 }, cdr);
defun('car-safe', { min: 1, max: 1 }, carSafe);
defun('cdr-safe', { min: 1, max: 1 }, cdrSafe);
defun('setcar', { min: 2, max: 2 }, (cell, value) => (checkCons(cell).car = value));
defun('setcdr', { min: 2, max: 2 }, (cell, value) => (checkCons(cell).cdr = value));
defun('list', { min: 0, max: 'many' }, (items) => listFrom(items));

defun('make-list', { min: 2, max: 2 }, (length, item) => {
  const count = checkWholeNumber(length);
  if (count > LONGEST_VECTOR) memoryExhausted(CONS_BYTES * count);
  if (count > BULK) reserveBulk(CONS_BYTES * count);
  let list: List = nil;
  for (let made = 0; made < count; made++) list = new Cons(item, list);
  maybeQuit(count);
  return list;
});

/** A walk of any length: once it has gone round a cycle, it leaves out the other full rounds. */
function walkFar(count: Integer, list: Value): Value {
  let tail = list;
  let landmark = list;
  let landmarkStep = 0;
  for (let step = 1; step <= count; step++) {
    if (!(tail instanceof Cons)) return tail === nil ? nil : wrongType('listp', list);
    tail = tail.cdr;
    if (tail === landmark) return walkFar(Number((BigInt(count) - BigInt(step)) % BigInt(step - landmarkStep)), tail);
    if ((step & (step - 1)) === 0) {
      landmark = tail;
      landmarkStep = step;
    }
  }
  return tail;
}

export const nthcdr = defun('nthcdr', { min: 2, max: 2 }, (count, list): Value => {
  if (typeof count !== 'number' || count > LONG_WALK) return walkFar(checkInteger(count), list);
  let tail = list;
  for (let step = 0; step < count; step++) {
    if (!(tail instanceof Cons)) return tail === nil ? nil : wrongType('listp', list);
    tail = tail.cdr;
  }
  return tail;
});

export const nth = defun('nth', { min: 2, max: 2 }, (index, list) => car(nthcdr(index, list)));

defun('take', { min: 2, max: 2 }, (countValue, list) => {
  const count = Number(checkInteger(countValue));
  if (count > LONGEST_VECTOR) checkAcyclic(list);
  const taken = new ListBuilder();
  let tail = list;
  for (let step = 0; step < count && tail !== nil; step++) {
    if (!(tail instanceof Cons)) return wrongType('listp', tail);
    taken.add(tail.car);
    tail = tail.cdr;
  }
  return taken.head;
});

defun('ntake', { min: 2, max: 2 }, (countValue, list) => {
  const count = checkInteger(countValue);
  if (count <= 0) return nil;
  const last = nthcdr(typeof count === 'number' ? count - 1 : count - 1n, list);
  if (last instanceof Cons) last.cdr = nil;
  else if (last !== nil) wrongType('listp', list);
  return list;
});

/** The number of cells before the end; of a circular list, no fewer than it has. */
defun('safe-length', { min: 1, max: 1 }, (list) => {
  let length = 0;
  let landmark = list;
  for (let tail = list; tail instanceof Cons;) {
    tail = tail.cdr;
    length++;
    if (tail === landmark) break;
    if ((length & (length - 1)) === 0) landmark = tail;
  }
  return length;
});

defun('proper-list-p', { min: 1, max: 1 }, (list) => {
  let length = 0;
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) {
    if (++length === LONG_WALK && isCircular(list)) return nil;
  }
  return tail === nil ? length : nil;
});

/** Adds the elements of a proper list to `builder`. */
export function addList(builder: ListBuilder, list: Value): void {
  let steps = 0;
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) {
    builder.add(tail.car);
    if (++steps === LONG_WALK) checkAcyclic(list);
  }
  if (tail !== nil) wrongType('listp', tail);
}

export function copyList(list: Value): List {
  const copy = new ListBuilder();
  addList(copy, list);
  return copy.head;
}

defun('append', { min: 0, max: 'many' }, (sequences): Value => {
  if (sequences.length === 0) return nil;
  const result = new ListBuilder();
  for (let at = 0; at < sequences.length - 1; at++) {
    const sequence = sequences[at];
    if (sequence instanceof Cons) addList(result, sequence);
    else if (sequence !== nil) for (const item of sequenceItems(sequence)) result.add(item);
  }
  return result.finish(sequences[sequences.length - 1]);
});

function lastCell(list: Cons): Cons {
  let last = list;
  for (let steps = 1; last.cdr instanceof Cons; steps++) {
    last = last.cdr;
    if (steps === LONG_WALK) checkAcyclic(list);
  }
  return last;
}

export const nconc = defun('nconc', { min: 0, max: 'many' }, (lists): Value => {
  let result: Value = nil;
  let last: List = nil;
  for (let at = 0; at < lists.length; at++) {
    const list = lists[at];
    if (last === nil) result = list;
    else last.cdr = list;
    if (list !== nil && at + 1 < lists.length) last = lastCell(checkCons(list));
  }
  return result;
});

defun('copy-alist', { min: 1, max: 1 }, (alist) => {
  const copy = copyList(checkList(alist));
  for (let tail: Value = copy; tail instanceof Cons; tail = tail.cdr) {
    if (tail.car instanceof Cons) tail.car = new Cons(tail.car.car, tail.car.cdr);
  }
  return copy;
});
