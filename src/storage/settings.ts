/** The variables that steer the collector and report on it. `lisp/storeutils.el` gives some of them its own names. */
import { defvar } from '../eval/defvar.ts';
import { machine } from '../eval/frames.ts';
import { checkWholeNumber } from '../object/check.ts';
import { onStart } from '../object/lifecycle.ts';
import { LispFloat } from '../object/number.ts';
import { outOfRange } from '../object/signal.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';

/** V8 collects when it needs to, so ordinary jobs gain nothing from more collections. */
export const INITIAL_THRESHOLD = 100_000_000;
export const SMALLEST_THRESHOLD = 10_000;
export const USUAL_RATIO = 25;
const LARGEST_RATIO = 64;

function pollSoon(): void {
  machine.fuel = 0;
}

export function checkSize(value: Value): void {
  if (value !== nil) checkWholeNumber(value);
}

function checkRatio(value: Value): void {
  if (value === nil) return;
  const ratio = checkWholeNumber(value);
  if (ratio < 1 || ratio > LARGEST_RATIO) outOfRange(value, 1, LARGEST_RATIO);
}

export const threshold = defvar('gc-cons-threshold', INITIAL_THRESHOLD, { type: 'integer', onChange: pollSoon });
export const percentage = defvar('gc-cons-percentage', () => new LispFloat(1));
export const showsMessages = defvar('garbage-collection-messages', nil, { type: 'boolean' });
export const postGcHook = defvar('post-gc-hook', nil);
export const gcsDone = defvar('gcs-done', 0, { type: 'integer' });
export const gcElapsed = defvar('gc-elapsed', nil);

// Sizes are in words.
export const minStoreSize = defvar('store--min-size', 0, { check: checkSize });
export const storeSize = defvar('store--current-size', 0);
export const isCopying = defvar('store--copy', t);
export const storeHook = defvar('store--hook', nil);
export const ratio = defvar('store--ratio', nil, { check: checkRatio });
export const automaticTime = defvar('store--time', 0, { type: 'integer' });
export const isVerbose = defvar('store--verbose', nil);
/** How many objects the last census had to visit. */
export const objectsTraced = defvar('store--objects-traced', 0);

onStart(() => {
  gcsDone.value = 0;
  gcElapsed.value = new LispFloat(0);
});
