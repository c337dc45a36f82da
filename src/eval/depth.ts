/** The limit on the depth of evaluation. */
import { signal } from '../object/signal.ts';
import { recordUnwind } from './bindings.ts';
import { defvar } from './defvar.ts';
import { evaluationDepth, Frame, frames, machine } from './frames.ts';

const SMALLEST_LIMIT = 100;
const GROWTH = 256 * Frame.size;

export const maxLispEvalDepth = defvar('max-lisp-eval-depth', 1600, {
  type: 'integer',
  onChange: () => {
    machine.limit = 0;
  },
});

let watch: { readonly base: number; readonly notify: () => void } | undefined;

/** Has `notify` run once, when evaluation next gets deeper than `depth`. */
export function watchDepth(depth: number, notify: () => void): void {
  watch = { base: depth * Frame.size, notify };
  machine.limit = 0;
}

/** Makes room for a frame that starts at `base`, and says whether the limit allows it. */
export function reserveFrame(base: number): boolean {
  if (maxLispEvalDepth.integerOr(SMALLEST_LIMIT) < SMALLEST_LIMIT) maxLispEvalDepth.value = SMALLEST_LIMIT;
  const allowed = maxLispEvalDepth.integerOr(Infinity) * Frame.size;
  if (frames.length < base + Frame.size) while (frames.length < base + GROWTH) frames.push(null);
  if (watch !== undefined && base >= watch.base) {
    watch.notify();
    watch = undefined;
  }
  machine.limit = Math.min(allowed, frames.length - Frame.size + 1, watch?.base ?? Infinity) | 0;
  return base < allowed;
}

/** The slow path of pushing a frame. */
export function checkDepth(): void {
  if (!reserveFrame(machine.top)) signal('excessive-lisp-nesting', evaluationDepth() + 1);
}

const depthReserve = defvar('lisp-eval-depth-reserve', 200, { type: 'integer' });

/** Borrows from the reserve so that `room` more frames fit, until the binding stack is unwound. */
export function allowExtraDepth(room: number): void {
  const limit = maxLispEvalDepth.integerOr(Infinity);
  const loan = Math.min(evaluationDepth() + room - limit, depthReserve.integerOr(0));
  if (loan <= 0) return;
  const lend = (amount: number): void => {
    maxLispEvalDepth.value = maxLispEvalDepth.integerOr(limit) + amount;
    depthReserve.value = depthReserve.integerOr(0) - amount;
  };
  lend(loan);
  recordUnwind(() => {
    lend(-loan);
  });
}
