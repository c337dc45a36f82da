/**
 * The backtrace of an error that ends a batch run. The reference's library is compiled natively, so a
 * primitive that it calls has no frame there. This backtrace leaves those frames out too.
 */
import { type Activation, withoutFrames } from '../eval/backtrace.ts';
import { call } from '../eval/call.ts';
import { isByteCode } from '../eval/closure.ts';
import { indirectFunction } from '../eval/definitions.ts';
import { currentArguments } from '../eval/frames.ts';
import { Closure, Subr } from '../object/function.ts';
import { intern } from '../object/obarray.ts';
import { LispString } from '../object/string.ts';
import { LispSymbol } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { isInLibrary } from '../system/load/library.ts';

const printer = intern('debug-early--handler');
const fileFinder = intern('symbol-file');

function isLibraryFunction(callee: Value): boolean {
  const definition = indirectFunction(callee);
  if (!(callee instanceof LispSymbol && definition instanceof Closure && isByteCode(definition))) return false;
  const file = fileFinder.definition === nil ? nil : call(fileFinder, callee, intern('defun'));
  return file instanceof LispString && isInLibrary(file.text);
}

/** Native code does keep the frame of `eval`. */
function isInlinedNatively({ callee }: Activation, caller: Activation): boolean {
  const definition = indirectFunction(callee);
  return definition instanceof Subr && definition.name !== 'eval' && isLibraryFunction(caller.callee);
}

function printBacktrace(failure: Value): Value {
  // `loadup.el` loads the printer first of all.
  if (printer.definition === nil) return nil;
  const isHidden = (frame: Activation, caller: Activation): boolean =>
    frame.callee === backtraceHandler || isInlinedNatively(frame, caller);
  return withoutFrames(isHidden, () => call(printer, failure));
}

/** A function for `handler-bind`. */
export const backtraceHandler = new Subr('print-backtrace', { min: 1, max: 1 }, printBacktrace, () =>
  printBacktrace(currentArguments(1)[0]),
);
