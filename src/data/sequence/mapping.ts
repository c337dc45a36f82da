/**
 * Calling a function on each element. The length is taken first, but each element is read only when
 * its turn comes, so the function may change or shorten the sequence.
 */
import { call1, calleeOf, leavingFrame, pushFrame } from '../../eval/call.ts';
import { defun, defunLeaving } from '../../eval/define.ts';
import { Frame, frames } from '../../eval/frames.ts';
import { settled } from '../../eval/handlers.ts';
import { CharTable } from '../../object/char-table.ts';
import { Cons } from '../../object/cons.ts';
import type { Outcome } from '../../object/function.ts';
import { listFrom, listLength } from '../../object/list.ts';
import { wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord } from '../../object/vector.ts';
import { concat } from '../string/concat.ts';
import { aref } from './array.ts';
import { nconc } from './list.ts';
import { sequenceLength } from './sequence.ts';

/** Gives `list`, or passes an exit on. All the calls have the same frame, in which only the argument changes. */
function mapListInto(results: Value[] | null, fn: Value, list: Cons): Outcome {
  const length = listLength(list);
  const base = pushFrame(fn, 1);
  let tail: Value = list;
  for (let at = 0; at < length && tail instanceof Cons; at++, tail = tail.cdr) {
    const outcome = calleeOf(fn).run(1, (frames[base + Frame.firstArgument] = tail.car));
    if (outcome === undefined) return outcome;
    results?.push(outcome);
  }
  return leavingFrame(base, list);
}

/** Adds what `fn` returns to `results`, if there is such an array. Gives `sequence`, or passes an exit on. */
function mapInto(results: Value[] | null, fn: Value, sequence: Value): Outcome {
  if (sequence instanceof Cons) return mapListInto(results, fn, sequence);
  if (sequence instanceof CharTable) wrongType('listp', sequence);
  if (sequence instanceof LispRecord) wrongType('sequencep', sequence);
  const length = sequenceLength(sequence);
  for (let at = 0; at < length; at++) {
    const result = call1(fn, aref(sequence, at));
    results?.push(result);
  }
  return sequence;
}

function mapToArray(fn: Value, sequence: Value): Value[] {
  const results: Value[] = [];
  settled(mapInto(results, fn, sequence));
  return results;
}

/** Builds the result as it goes, which saves an array for the most common case. */
function mapList(fn: Value, list: Cons): Cons {
  const length = listLength(list);
  const head = new Cons(call1(fn, list.car), nil);
  let last = head;
  let tail = list.cdr;
  for (let at = 1; at < length && tail instanceof Cons; at++, tail = tail.cdr) {
    last = last.cdr = new Cons(call1(fn, tail.car), nil);
  }
  return head;
}

defun('mapcar', { min: 2, max: 2 }, (fn, sequence): Value => {
  if (sequence === nil) return nil;
  return sequence instanceof Cons ? mapList(fn, sequence) : listFrom(mapToArray(fn, sequence));
});

defunLeaving('mapc', { min: 2, max: 2 }, (fn: Value, sequence: Value) => mapInto(null, fn, sequence));

defun('mapcan', { min: 2, max: 2 }, (fn, sequence) => nconc(mapToArray(fn, sequence)));

defun('mapconcat', { min: 2, max: 3 }, (fn, sequence, separator) => {
  const results = mapToArray(fn, sequence);
  if (separator === nil || (separator instanceof LispString && separator.length === 0)) return concat(results);
  const parts: Value[] = [];
  for (const result of results) {
    if (parts.length > 0) parts.push(separator);
    parts.push(result);
  }
  return concat(parts);
});
