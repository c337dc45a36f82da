/** What a signal does: it looks for a handler, running `handler-bind` functions on its way, and jumps. */
import { checkSymbol } from '../object/check.ts';
import { carSafe, Cons, isList } from '../object/cons.ts';
import { getProperty, list } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { error, setSignalDispatcher } from '../object/signal.ts';
import { eq, t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { bindingMark, unbindTo } from './bindings.ts';
import { call, call0 } from './call.ts';
import { errorConditions } from './conditions.ts';
import { debugError, debugOnSignal } from './debugger.ts';
import { defun, defunLeaving } from './define.ts';
import { defvar } from './defvar.ts';
import { allowExtraDepth } from './depth.ts';
import {
  exposingForeign,
  type Handler,
  HandlerKind,
  handlerStack,
  leaveFor,
  leaveForTag,
  pushHandler,
  Termination,
  throwExit,
} from './handlers.ts';
import { requote } from './quoting.ts';

const signalHook = defvar('signal-hook-function', nil);
const debugSymbol = intern('debug');
export const successKeyword = intern(':success');

/** The frames that a hook or a handler is sure to get, however deep the error was. */
const HANDLER_DEPTH = 20;

function contains(items: Value, item: Value): boolean {
  for (let tail = items; tail instanceof Cons; tail = tail.cdr) if (eq(tail.car, item)) return true;
  return false;
}

function covers(handled: Value, conditions: Value): boolean {
  if (!(handled instanceof Cons)) return handled === t || contains(conditions, handled);
  for (let tail: Value = handled; tail instanceof Cons; tail = tail.cdr) {
    if (tail.car === t || contains(conditions, tail.car)) return true;
  }
  return false;
}

/** The conditions with which a `condition-case` handler takes the error, or nil. */
function takenBy(handler: Handler, conditions: Value): Value {
  if (handler.kind === HandlerKind.conditionCase) return covers(handler.key, conditions) ? handler.key : nil;
  if (handler.kind !== HandlerKind.clauses) return nil;
  let index = 0;
  for (let tail = handler.key; tail instanceof Cons; tail = tail.cdr, index++) {
    const handled = carSafe(tail.car);
    if (!eq(handled, successKeyword) && covers(handled, conditions)) {
      handler.target = index;
      return handled;
    }
  }
  return nil;
}

function callWithRoom(fn: Value, ...args: Value[]): void {
  const mark = bindingMark();
  allowExtraDepth(HANDLER_DEPTH);
  call(fn, ...args);
  unbindTo(mark);
}

/** Signals, as a jump that goes on by returning. */
function leaveWithError(symbol: Value, data: Value): undefined {
  if (symbol !== nil && signalHook.isSet) callWithRoom(signalHook.value, symbol, data);
  const failure = symbol === nil && data instanceof Cons ? data : new Cons(symbol, data);
  const conditions = getProperty(checkSymbol(failure.car), errorConditions);
  let handler = handlerStack.top;
  while (handler !== null) {
    const handled = takenBy(handler, conditions);
    if (handled !== nil) {
      if (debugOnSignal.isSet || contains(handled, debugSymbol)) debugError(conditions, failure);
      leaveFor(handler, failure);
      return;
    }
    if (handler.kind === HandlerKind.bind && covers(handler.key, conditions)) {
      const skip = pushHandler(HandlerKind.skip, nil);
      skip.resume = handler.resume;
      callWithRoom(handler.value, failure);
      handlerStack.top = skip.outer;
    }
    handler = handler.kind === HandlerKind.skip ? handler.resume : handler.outer;
  }
  throw new Termination(`An error was signalled outside of Lisp: ${checkSymbol(failure.car).name}`, { cause: failure });
}

setSignalDispatcher((symbol, data) => {
  leaveWithError(symbol, data);
  return throwExit();
});

defunLeaving('signal', { min: 2, max: 2 }, (symbol: Value, data: Value) => {
  leaveWithError(symbol === nil && !(data instanceof Cons) ? intern('error') : symbol, data);
});

defunLeaving('throw', { min: 2, max: 2 }, leaveForTag);

/** Has `fn` called for an error with one of `conditions`. Meanwhile only handlers from `outside` on apply. */
export function pushHandlerFunction(conditions: Value, fn: Value, outside: Handler | null): void {
  const handler = pushHandler(HandlerKind.bind, isList(conditions) ? conditions : list(conditions));
  handler.value = fn;
  handler.resume = outside;
}

defun('handler-bind-1', { min: 1, max: 'many' }, (args) => {
  if (args.length % 2 === 0) error(requote('Trailing CONDITIONS without HANDLER in `handler-bind`'));
  const outside = handlerStack.top;
  for (let at = args.length - 2; at > 0; at -= 2) pushHandlerFunction(args[at], args[at + 1], outside);
  const result = exposingForeign(() => call0(args[0]));
  handlerStack.top = outside;
  return result;
});
