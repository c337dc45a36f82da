/** File name handlers, which take over operations on remote, compressed and other magic names. */
import { callWithArray } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { checkString } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { getProperty, memq } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { eq, LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { indexOfMatch } from '../../text/search/string.ts';

const fileNameHandlerAlist = defvar('file-name-handler-alist', nil);
const inhibitedHandlers = defvar('inhibit-file-name-handlers', nil);
const inhibitedOperation = defvar('inhibit-file-name-operation', nil);

const operationsProperty = intern('operations');

function takesOperation(handler: Value, operation: Value): boolean {
  const operations = handler instanceof LispSymbol ? getProperty(handler, operationsProperty) : nil;
  if (operations !== nil && memq(operation, operations) === nil) return false;
  return !eq(operation, inhibitedOperation.value) || memq(handler, inhibitedHandlers.value) === nil;
}

/** Of the handlers that match, the one whose match starts last wins. */
export const findFileNameHandler = defun('find-file-name-handler', { min: 2, max: 2 }, (file, operation): Value => {
  const name = checkString(file);
  let best: Value = nil;
  let bestStart = -1;
  for (let tail = fileNameHandlerAlist.value; tail instanceof Cons; tail = tail.cdr) {
    const entry = tail.car;
    maybeQuit();
    if (!(entry instanceof Cons && entry.car instanceof LispString && takesOperation(entry.cdr, operation))) continue;
    const start = indexOfMatch(entry.car, name, false);
    if (start > bestStart) {
      best = entry.cdr;
      bestStart = start;
    }
  }
  return best;
});

/** What the handler of `file` makes of `operation` on `args`, or `undefined` if it has no handler. */
export function delegate(file: Value, operation: LispSymbol, ...args: Value[]): Value | undefined {
  const handler = findFileNameHandler(file, operation);
  return handler === nil ? undefined : callWithArray(handler, [operation, ...args]);
}

/** Like `delegate` for an operation on two files, where the first one's handler has precedence. */
export function delegateEither(
  first: Value,
  second: Value,
  operation: LispSymbol,
  ...args: Value[]
): Value | undefined {
  const result = delegate(first, operation, first, second, ...args);
  return result !== undefined ? result : delegate(second, operation, first, second, ...args);
}
