/** JavaScript functions as Lisp functions. */
import { errorConditions } from '../../eval/conditions.ts';
import { isStackOverflow } from '../../eval/foreign.ts';
import { currentArguments } from '../../eval/frames.ts';
import { handlerStack } from '../../eval/handlers.ts';
import { poll } from '../../eval/poll.ts';
import { Subr } from '../../object/function.ts';
import { list, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signalWith } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import type { HostFunction } from '../handles.ts';
import { fromLisp, Refusal, symbolNamed, toLisp } from './conversion.ts';
import { shared } from './setup.ts';
import { checkStop } from './stop.ts';

const jsError = intern('js-error');

/** The exceptions behind errors, by the errors' data. */
export const causes = new WeakMap<object, unknown>();

export function defineHostError(): void {
  putProperty(jsError, errorConditions, list(jsError, intern('error')));
  putProperty(jsError, intern('error-message'), makeString('JavaScript error'));
}

/** A function that takes any number of arguments, and is not among the primitives. */
export function anonymousPrimitive(name: string, body: (args: Value[]) => Value): Subr {
  return new Subr(name, { min: 0, max: 'many' }, body, (count) => body(currentArguments(count)));
}

function signalThrown(thrown: unknown): never {
  if (isStackOverflow(thrown)) throw thrown;
  if (thrown instanceof shared.LispError) return signalWith(symbolNamed(thrown.symbol), toLisp(thrown.data));
  const data = list(makeString(thrown instanceof Error ? thrown.message : String(thrown)));
  if (data !== null) causes.set(data, thrown);
  return signalWith(jsError, data);
}

/** Runs code of the application's. What it throws is signalled, and it cannot overrule a limit. */
export function callOut<T>(body: () => T): T {
  const handlers = handlerStack.top;
  let result: T;
  try {
    result = body();
  } catch (thrown) {
    handlerStack.top = handlers;
    checkStop();
    return signalThrown(thrown);
  }
  checkStop();
  return result;
}

export function makeHostFunction(name: string, body: HostFunction): Subr {
  return anonymousPrimitive(name, (args) => {
    const converted = args.map(fromLisp);
    const result = callOut(() => body(...converted));
    // A host function may have taken any time, so the limits are looked at now.
    poll();
    if (result instanceof Promise) {
      result.catch(() => undefined);
      signalThrown(new TypeError(`${name} returned a promise, and only an Emacs from spawnEmacs can wait for one`));
    }
    try {
      return toLisp(result);
    } catch (thrown) {
      if (thrown instanceof Refusal) signalThrown(thrown);
      throw thrown;
    }
  });
}
