/** The outermost level of a batch run: evaluating `top-level`, and reporting what nobody handles. */
import { call } from '../eval/call.ts';
import { defvar } from '../eval/defvar.ts';
import { catching, exposingForeign, handlerStack, handling } from '../eval/handlers.ts';
import { evaluate } from '../eval/interpreter.ts';
import { pushHandlerFunction } from '../eval/signals.ts';
import { symbolValue } from '../eval/variables.ts';
import type { Cons } from '../object/cons.ts';
import { list } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { backtraceHandler } from './error-backtrace.ts';
import { killEmacs } from './identity.ts';

export const topLevel = defvar('top-level', nil, { special: false });

const FAILURE_STATUS = 255;

function evaluateTopLevel(): Value {
  pushHandlerFunction(intern('error'), backtraceHandler, handlerStack.top);
  return exposingForeign(() => evaluate(topLevel.value, list(t)));
}

function report(failure: Cons): Value {
  const show = (reporter: Value): Value => call(reporter, failure, makeString(''), nil);
  handling(
    list(t),
    () => show(symbolValue(intern('command-error-function'))),
    () => show(intern('command-error-default-function')),
  );
  return killEmacs(FAILURE_STATUS);
}

/** Runs the command line, and ends the run. */
export function runTopLevel(): never {
  for (let round = 0; round < 2; round++) {
    catching(intern('top-level'), () => handling(list(intern('debug'), t), evaluateTopLevel, report));
  }
  return killEmacs(0);
}
