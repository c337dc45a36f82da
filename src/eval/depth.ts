/** The limit on the depth of evaluation. */
import { signal } from '../object/signal.ts';
import { recordUnwind } from './bindings.ts';
import { defvar } from './defvar.ts';
import { evaluationDepth, Frame, frames, machine } from './frames.ts';

const SMALLEST_LIMIT = 100;
const GROWTH = 200 * Frame.size;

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

/** Deeper than any usual program goes, JavaScript's own stack is watched too. */
const WATCHED_BASE = 2000 * Frame.size;
/** More arguments than the frames of one `GROWTH` take room, with some to spare for handling an error. */
const PROBE_SIZE = 40_000;
let probe: number[] | undefined;

/** V8 ends the process if its stack runs out in certain places, such as while it compiles a `RegExp`. */
function hasStackRoom(): boolean {
  try {
    Reflect.apply(Boolean, undefined, (probe ??= new Array<number>(PROBE_SIZE).fill(0)));
    return true;
  } catch {
    return false;
  }
}

/** Makes room for a frame that starts at `base`, and says whether the limit and the stack allow it. */
export function reserveFrame(base: number): boolean {
  if (maxLispEvalDepth.integerOr(SMALLEST_LIMIT) < SMALLEST_LIMIT) maxLispEvalDepth.value = SMALLEST_LIMIT;
  const allowed = maxLispEvalDepth.integerOr(Infinity) * Frame.size;
  if (base > WATCHED_BASE && !hasStackRoom()) return false;
  while (frames.length < base + GROWTH + Frame.size) frames.push(null);
  if (watch !== undefined && base >= watch.base) {
    watch.notify();
    watch = undefined;
  }
  machine.limit = Math.min(allowed, base + GROWTH, watch?.base ?? Infinity) | 0;
  return base < allowed;
}

/** The slow path of pushing a frame. */
export function checkDepth(): void {
  if (reserveFrame(machine.top)) return;
  if (evaluationDepth() < maxLispEvalDepth.integerOr(Infinity)) {
    // It is the stack that is nearly full. Handlers and clean-ups get a part of what is left.
    while (frames.length < machine.top + GROWTH) frames.push(null);
    machine.limit = machine.top + GROWTH / 4;
  }
  signal('excessive-lisp-nesting', evaluationDepth() + 1);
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
