/** Finding and deleting elements. Where `equal` means identity for the item, the walk is that of `eq`. */
import { call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { Cons, isList, type Link, type List } from '../../object/cons.ts';
import { sharedIfEmpty, vectorOf } from '../../object/empty.ts';
import { eql, equal, sameString } from '../../object/equality.ts';
import { assq, checkProgress, LONG_WALK, memq, rassq } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { signal, wrongType } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { eq, LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';

function goesByIdentity(value: Value): boolean {
  return typeof value !== 'object' || value === nil || value instanceof LispSymbol;
}

/** `equal`, without its set-up where the item is a string. */
function isEqualTo(item: Value, other: Value): boolean {
  return item instanceof LispString ? other instanceof LispString && sameString(item, other) : equal(item, other);
}

/** The first tail of `list` whose element satisfies `test`. */
function findTail(list: Value, test: (element: Value) => boolean): List {
  let steps = 0;
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) {
    if (test(tail.car)) return tail;
    if (++steps >= LONG_WALK) checkProgress(list, steps);
  }
  return tail === nil ? nil : wrongType('listp', list);
}

function findEntry(alist: Value, test: (entry: Cons) => boolean): Value {
  return findTail(alist, (entry) => entry instanceof Cons && test(entry))?.car ?? nil;
}

defun('memq', { min: 2, max: 2 }, memq);
defun('assq', { min: 2, max: 2 }, assq);

defun('memql', { min: 2, max: 2 }, (item, list) =>
  item instanceof LispFloat ? findTail(list, (element) => eql(item, element)) : memq(item, list),
);

/** Whether `other` is `equal` to `item`, which if it is a string has `length`. Most strings differ in that. */
function matches(item: Value, length: number | undefined, other: Value): boolean {
  if (length === undefined) return equal(item, other);
  return (other as { length?: number } | null)?.length === length && isEqualTo(item, other);
}

defun('member', { min: 2, max: 2 }, (item, list): List => {
  if (goesByIdentity(item)) return memq(item, list);
  const length = item instanceof LispString ? item.length : undefined;
  let steps = 0;
  for (let tail = list; tail !== nil; tail = (tail as Cons).cdr) {
    const element = (tail as Link).car;
    if (element === undefined) return wrongType('listp', list);
    if (matches(item, length, element)) return tail as Cons;
    if (++steps >= LONG_WALK) checkProgress(list, steps);
  }
  return nil;
});

export function assoc(key: Value, alist: Value): List {
  if (goesByIdentity(key)) return assq(key, alist);
  const length = key instanceof LispString ? key.length : undefined;
  let steps = 0;
  for (let tail = alist; tail !== nil; tail = (tail as Cons).cdr) {
    const entry = (tail as Link).car;
    if (entry === undefined) return wrongType('listp', alist);
    const candidate = (entry as Link | null)?.car;
    if (candidate !== undefined && matches(key, length, candidate)) return entry as Cons;
    if (++steps >= LONG_WALK) checkProgress(alist, steps);
  }
  return nil;
}

defun('assoc', { min: 2, max: 3 }, (key, alist, test) =>
  test === nil ? assoc(key, alist) : findEntry(alist, (entry) => call2(test, entry.car, key) !== nil),
);

defun('rassq', { min: 2, max: 2 }, rassq);

defun('rassoc', { min: 2, max: 2 }, (value, alist) =>
  goesByIdentity(value) ? rassq(value, alist) : findEntry(alist, (entry) => isEqualTo(value, entry.cdr)),
);

/** Cells leave the list on the way, so a cycle is noticed by a landmark rather than from the start. */
function deleteFromList(item: Value, list: Value, byIdentity: boolean): Value {
  let head = list;
  let kept: List = nil;
  let landmark: Value = nil;
  let steps = 0;
  let tail = list;
  for (; tail instanceof Cons; tail = tail.cdr) {
    if (tail === landmark) signal('circular-list', list);
    steps++;
    if ((steps & (steps - 1)) === 0) landmark = tail;
    if (!(byIdentity ? eq(item, tail.car) : isEqualTo(item, tail.car))) kept = tail;
    else if (kept === nil) head = tail.cdr;
    else kept.cdr = tail.cdr;
  }
  return tail === nil ? head : wrongType('listp', head);
}

defun('delq', { min: 2, max: 2 }, (item, list) => deleteFromList(item, list, true));

defun('delete', { min: 2, max: 2 }, (item, sequence) => {
  if (isList(sequence)) return deleteFromList(item, sequence, goesByIdentity(item));
  if (sequence instanceof LispVector) {
    const kept = sequence.items.filter((element) => !equal(element, item));
    return kept.length === sequence.items.length ? sequence : vectorOf(kept);
  }
  if (!(sequence instanceof LispString)) return wrongType('sequencep', sequence);
  const kept = sequence.elements().filter((element) => element !== item);
  return kept.length === sequence.length ? sequence : sharedIfEmpty(stringFromElements(kept, sequence.multibyte));
});
