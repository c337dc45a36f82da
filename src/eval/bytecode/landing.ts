/**
 * Arriving at the handlers of byte code. A call knows its own handlers by their frame: they are the
 * ones that were pushed with the frame stack at its height.
 */
import { intern } from '../../object/obarray.ts';
import type { Value } from '../../object/value.ts';
import { primitives } from '../define.ts';
import { machine } from '../frames.ts';
import { destinationOf, findCatch, type Handler, handlerStack, unwindTo } from '../handlers.ts';

const throwSymbol = intern('throw');

/** The handler of the call at `frameTop` that `thrown` is for. Anything else is thrown on. */
export function landingOf(thrown: unknown, frameTop: number): Handler {
  let innermost = handlerStack.top;
  while (innermost !== null && innermost.frameTop >= frameTop + (innermost.stackSize < 0 ? 0 : 1)) {
    innermost = innermost.outer;
  }
  const destination = destinationOf(thrown, innermost);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- See jumpTo.
  if (destination.frameTop !== frameTop) throw destination;
  return destination;
}

/** Does a `throw` without an exception if its `catch` is in the running call, and returns that. */
export function throwWithinCall(tag: Value, value: Value): Handler | null {
  const handler = findCatch(tag);
  if (handler?.frameTop !== machine.top || throwSymbol.definition !== primitives.get('throw')) return null;
  unwindTo(handler, value);
  return handler;
}
