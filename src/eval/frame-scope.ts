/**
 * Looking at the variables of a frame, as debuggers do. Only the interpreter of forms keeps track of
 * them, so a frame of byte code or of compiled source shows none of its own.
 */
import { checkWholeNumber } from '../object/check.ts';
import { Cons, cons } from '../object/cons.ts';
import { listFrom } from '../object/list.ts';
import { error } from '../object/signal.ts';
import { nil, type Value } from '../object/value.ts';
import { type Activation, framesFrom } from './backtrace.ts';
import { activeBindings, type Binding, bindingMark, recordUnwind, withUnwinding } from './bindings.ts';
import { defun } from './define.ts';
import { Frame, frames } from './frames.ts';
import { evaluate } from './interpreter.ts';
import { defaultValue, valueIn, writeBinding } from './variables.ts';

interface Moment {
  readonly environment: Value;
  readonly mark: number;
}

/** What was in effect when the frame at `index` was entered, as far as that is known. */
function momentOf(activations: readonly Activation[], index: number): Moment {
  if (index >= activations.length) error('Activation frame not found!');
  const known = activations.findLast(({ scope }, at) => at <= index && scope !== undefined);
  const mark = known === undefined ? bindingMark() : (frames[known.base + Frame.bindingMark] as number);
  return { environment: index < 0 ? nil : (activations[index].scope?.environment ?? nil), mark };
}

function exchange(binding: Binding): void {
  const { variable, scope, saved } = binding;
  if (scope?.locals.has(variable) === false) return;
  binding.saved = scope === null ? defaultValue(variable) : valueIn(variable, scope);
  writeBinding(variable, scope, saved);
}

/** Runs `body` with the dynamic bindings from `mark` on undone, and then puts them back. */
export function rewound<T>(mark: number, body: () => T): T {
  const bindings = activeBindings().filter((binding) => binding.mark >= mark);
  return withUnwinding(() => {
    bindings.toReversed().forEach(exchange);
    recordUnwind(() => {
      bindings.forEach(exchange);
    });
    return body();
  });
}

defun('backtrace-eval', { min: 2, max: 3 }, (form, level, start) => {
  const { environment, mark } = momentOf(framesFrom(start), checkWholeNumber(level));
  return rewound(mark, () => evaluate(form, environment));
});

defun('backtrace--locals', { min: 1, max: 2 }, (level, start) => {
  const activations = framesFrom(start);
  const outer = momentOf(activations, checkWholeNumber(level));
  const inner = momentOf(activations, checkWholeNumber(level) - 1);
  const locals: Value[] = [];
  for (let tail = inner.environment; tail instanceof Cons && tail !== outer.environment; tail = tail.cdr) {
    if (tail.car instanceof Cons) locals.unshift(cons(tail.car.car, tail.car.cdr));
  }
  const dynamic = activeBindings().filter(({ mark }) => mark >= outer.mark && mark < inner.mark);
  return rewound(inner.mark, () => {
    for (const { variable, scope } of dynamic) {
      locals.push(cons(variable, (scope === null ? defaultValue(variable) : valueIn(variable, scope)) ?? nil));
    }
    return listFrom(locals);
  });
});
