/** Running Lisp, and reading its data, on behalf of redisplay, which no error may stop. */
import { printToText } from '../data/printer/printer.ts';
import { specbind, withUnwinding } from '../eval/bindings.ts';
import { callWithArray } from '../eval/call.ts';
import { handling } from '../eval/handlers.ts';
import { findValue } from '../eval/variables.ts';
import { Cons } from '../object/cons.ts';
import { listFrom } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { LispString, makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { logMessage } from '../system/message/log.ts';
import { saveCurrentBuffer } from '../text/buffer/current.ts';
import { inhibitRedisplay } from './redisplay/variables.ts';

/** Lists that redisplay reads are cut here, in case they are circular. */
const LONGEST_LIST = 5000;

/** Runs `body`. If it fails, the log gets the error after what `describe` says, and the result is nil. */
export function runSafely(describe: () => string, body: () => Value): Value {
  return withUnwinding(() => {
    specbind(inhibitRedisplay.symbol, t);
    saveCurrentBuffer();
    return handling(t, body, (failure) => {
      logMessage(makeString(`Error during redisplay: ${describe()} signaled ${printToText(failure, true)}`));
      return nil;
    });
  });
}

export function callSafely(fn: Value, ...args: Value[]): Value {
  return runSafely(
    () => printToText(listFrom([fn, ...args]), true),
    () => callWithArray(fn, args),
  );
}

export function evaluateSafely(form: Value): Value {
  return form instanceof LispString ? form : callSafely(intern('eval'), form, t);
}

/** The elements of a list that may be dotted, circular or no list at all. */
export function elementsOf(items: Value): Value[] {
  const elements: Value[] = [];
  for (let tail = items; tail instanceof Cons && elements.length < LONGEST_LIST; tail = tail.cdr)
    elements.push(tail.car);
  return elements;
}

/** The value of a variable in the current buffer, or nil if it is void. */
export function setting(name: string): Value {
  return findValue(intern(name)) ?? nil;
}

export function numericSetting(name: string, fallback = 0): number {
  const value = setting(name);
  return typeof value === 'number' ? value : fallback;
}
