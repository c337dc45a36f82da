/** Entering the debugger: for an error, at the next call, and when a marked frame returns. */
import { Cons } from '../object/cons.ts';
import { onStart } from '../object/lifecycle.ts';
import { list, memq } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { LispString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { bindingMark, specbind, unbindTo } from './bindings.ts';
import { call, callWithArray } from './call.ts';
import { defvar } from './defvar.ts';
import { allowExtraDepth } from './depth.ts';
import { dropMarksFrom, markedFrames } from './frames.ts';
import { findValue } from './variables.ts';

/** Flags that the interpreter tests for each form. */
export const debugging = { isStepping: false, hasMarkedFrames: false };

const debuggerFunction = defvar('debugger', intern('debug-early'));
const debugOnError = defvar('debug-on-error', nil);
const debugOnQuit = defvar('debug-on-quit', nil, { type: 'boolean' });
const ignoredErrors = defvar('debug-ignored-errors', nil);
const inhibitDebugger = defvar('inhibit-debugger', nil);
const mayContinue = defvar('debugger-may-continue', t, { type: 'boolean' });
const whenEntered = defvar('internal-when-entered-debugger', -1, { type: 'integer' });
const debugOnNextCall = defvar('debug-on-next-call', nil, {
  type: 'boolean',
  onChange: (value) => {
    debugging.isStepping = value !== nil;
  },
});
export const debugOnSignal = defvar('debug-on-signal', nil);
defvar('debugger-stack-frame-as-list', nil, { type: 'boolean' });
defvar('backtrace-on-redisplay-error', nil, { type: 'boolean' });
defvar('backtrace-on-error-noninteractive', t, { type: 'boolean' });

onStart(() => {
  whenEntered.value = -1;
});

const DEBUGGER_DEPTH = 100;
const quitSymbol = intern('quit');

function inputEventCount(): number {
  const count = findValue(intern('num-nonmacro-input-events'));
  return typeof count === 'number' ? count : 0;
}

function callDebugger(...args: Value[]): Value {
  const mark = bindingMark();
  allowExtraDepth(DEBUGGER_DEPTH);
  debugOnNextCall.value = nil;
  whenEntered.value = inputEventCount();
  specbind(mayContinue.symbol, t);
  specbind(intern('inhibit-redisplay'), nil);
  specbind(inhibitDebugger.symbol, t);
  specbind(intern('inhibit-changing-match-data'), nil);
  const result = callWithArray(debuggerFunction.value, args);
  unbindTo(mark);
  return result;
}

function isWanted(wanted: Value, conditions: Value): boolean {
  if (!(wanted instanceof Cons)) return wanted !== nil;
  for (let tail = conditions; tail instanceof Cons; tail = tail.cdr) {
    if (memq(tail.car, wanted) !== nil) return true;
  }
  return false;
}

function isIgnored(conditions: Value, error: Cons): boolean {
  let message: Value = nil;
  for (let tail = ignoredErrors.value; tail instanceof Cons; tail = tail.cdr) {
    if (tail.car instanceof LispString) {
      message ??= call(intern('error-message-string'), error);
      if (call(intern('string-match'), tail.car, message, nil, t) !== nil) return true;
    } else if (isWanted(list(tail.car), conditions)) {
      return true;
    }
  }
  return false;
}

/** Enters the debugger for `error` if the user's settings ask for it. */
export function debugError(conditions: Value, error: Cons): void {
  if (inhibitDebugger.isSet) return;
  const isQuit = isWanted(list(quitSymbol), conditions);
  if (!(isQuit ? debugOnQuit.isSet : isWanted(debugOnError.value, conditions))) return;
  // A debugger that fails must not be entered again before there is new input.
  if (isIgnored(conditions, error) || whenEntered.integerOr(0) >= inputEventCount()) return;
  callDebugger(intern('error'), error);
}

export function markFrame(base: number, isMarked: boolean): void {
  if (isMarked) markedFrames.add(base);
  else markedFrames.delete(base);
  debugging.hasMarkedFrames = markedFrames.size > 0;
}

export function stepIntoForm(base: number): void {
  markFrame(base, true);
  callDebugger(t);
}

/** The value that the frame at `base` returns, which the debugger may replace if it is marked. */
export function leaveFrame(base: number, value: Value): Value {
  const isMarked = markedFrames.has(base);
  dropMarksFrom(base);
  debugging.hasMarkedFrames = markedFrames.size > 0;
  return isMarked ? callDebugger(intern('exit'), value) : value;
}
