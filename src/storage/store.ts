/** The primitives under `lisp/storeutils.el`. */
import { defun } from '../eval/define.ts';
import { Cons } from '../object/cons.ts';
import { nil, type Value } from '../object/value.ts';
import { t } from '../object/symbol.ts';
import { isHeapLocked, lockHeap, unlockHeap } from './heap-lock.ts';
import { isPure } from './pure/seal.ts';
import { measureUsage, totalOf, toWords } from './usage.ts';

defun('store--lock', { min: 0, max: 0 }, () => {
  lockHeap();
  return nil;
});

defun('store--unlock', { min: 0, max: 0 }, () => {
  unlockHeap();
  return nil;
});

function isReleasable(value: Value): value is Cons {
  return value instanceof Cons && !isPure(value) && !isHeapLocked(value);
}

/** The engine frees nothing on request, so the cells of the list let go of each other and of their elements. */
defun('store--release', { min: 1, max: 1 }, (list) => {
  if (!isReleasable(list)) return nil;
  for (let tail: Value = list; isReleasable(tail);) {
    const next: Value = tail.cdr;
    tail.car = tail.cdr = nil;
    tail = next;
  }
  return t;
});

defun('store--size', { min: 0, max: 0 }, () => toWords(totalOf(measureUsage())));
