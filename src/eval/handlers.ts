/**
 * The stack of `catch`, `condition-case` and `handler-bind` handlers, and jumps to them.
 *
 * A jump first unwinds the binding stack, with each clean-up seeing the handlers that were around it. What is left
 * is to get out of the calls in between. A JavaScript exception costs a microsecond, so byte code, compiled code
 * and a few primitives do that by returning `undefined`, with the target `Handler` noted here. All other code has
 * `settled` throw that `Handler` as the exception. Whoever pushed one catches every exception and asks if it is theirs.
 */
import { Cons } from '../object/cons.ts';
import type { Outcome } from '../object/function.ts';
import { signal } from '../object/signal.ts';
import { eq, t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { bindingStack, unbindTo } from './bindings.ts';
import { signalForeign } from './foreign.ts';
import { dropMarksFrom, Frame, machine } from './frames.ts';

export const HandlerKind = {
  /** The key is a tag. */
  catch: 0,
  /** The key is a list of conditions, or one. */
  conditionCase: 1,
  /** The key is the clauses of a `condition-case` form. `target` becomes the index of the one taken. */
  clauses: 2,
  /** The key is a list of conditions, and `value` the function to call for them. */
  bind: 3,
  /** Hides the error handlers down to `resume` while the function of a `bind` runs. */
  skip: 4,
} as const;

export class Handler {
  readonly kind: number;
  readonly key: Value;
  readonly outer: Handler | null;
  readonly bindingTop: number;
  readonly frameTop: number;
  /** The thrown value or the error on arrival. */
  value: Value = nil;
  /** Where byte code goes on, and where its stack takes the value. Other handlers keep -1 for that. */
  target = 0;
  stackSize = -1;
  resume: Handler | null = null;

  constructor(kind: number, key: Value, outer: Handler | null, frameTop: number) {
    this.kind = kind;
    this.key = key;
    this.outer = outer;
    this.bindingTop = bindingStack.top;
    this.frameTop = frameTop;
  }
}

const LONGEST_UNWATCHED = 2000 * Frame.size;

export const handlerStack: { top: Handler | null } = { top: null };

/** An exception that no Lisp handler may catch and no clean-up sees, such as the end of the process. */
export class Termination extends Error {}

export function pushHandler(kind: number, key: Value): Handler {
  return (handlerStack.top = new Handler(kind, key, handlerStack.top, machine.top));
}

export function popHandler(): void {
  handlerStack.top = handlerStack.top?.outer ?? null;
}

/** Undoes everything since `target` was pushed, pops it, and leaves `value` in it. */
export function unwindTo(target: Handler, value: Value): void {
  for (let handler = handlerStack.top; handler !== null; handler = handlerStack.top) {
    unbindTo(handler.bindingTop);
    handlerStack.top = handler.outer;
    if (handler === target) break;
  }
  machine.top = target.frameTop;
  dropMarksFrom(machine.top);
  // After a deep jump, the stack has to be watched again on the way back down.
  if (machine.limit > machine.top + LONGEST_UNWATCHED) machine.limit = 0;
  target.value = value;
}

/** Where the calls that are now returning `undefined` are bound for. */
let exitTarget: Handler | null = null;

/** Starts a jump, which the caller goes on with by returning the result. */
export function leaveFor(target: Handler, value: Value): undefined {
  unwindTo(target, value);
  exitTarget = target;
}

/** Goes on with the jump as an exception. */
export function throwExit(): never {
  const target = exitTarget;
  exitTarget = null;
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- An Error would cost seven times as much.
  throw target;
}

/** The value of a call, for code that does not pass a jump on by returning. */
export function settled(outcome: Outcome): Value {
  return outcome !== undefined ? outcome : throwExit();
}

/** Goes on with the jump that an exception stands for by returning. `innermost` is the catcher's last handler. */
export function noteExit(thrown: unknown, innermost: Handler | null): void {
  exitTarget = destinationOf(thrown, innermost);
}

/** Ends the jump if it is for `handler`, and says so. */
export function landsAt(handler: Handler): boolean {
  if (exitTarget !== handler) return false;
  exitTarget = null;
  return true;
}

/** Ends the jump if it is for a handler that was pushed with the frame stack at `frameTop`, and returns that. */
export function landingAt(frameTop: number): Handler | null {
  const target = exitTarget;
  return target?.frameTop === frameTop && landsAt(target) ? target : null;
}

export function findCatch(tag: Value): Handler | null {
  if (tag === nil) return null;
  let handler = handlerStack.top;
  while (handler !== null && !(handler.kind === HandlerKind.catch && eq(handler.key, tag))) handler = handler.outer;
  return handler;
}

/** `throw`, as a jump that goes on by returning. */
export function leaveForTag(tag: Value, value: Value): undefined {
  leaveFor(findCatch(tag) ?? signal('no-catch', tag, value), value);
}

/** `throw`. */
export function throwTo(tag: Value, value: Value): never {
  leaveForTag(tag, value);
  return throwExit();
}

/**
 * The handler that a caught exception is bound for. An exception of JavaScript's own, such as a
 * stack overflow, is first signalled as a Lisp error from `innermost`, the catcher's last handler.
 */
function destinationOf(thrown: unknown, innermost: Handler | null): Handler {
  if (thrown instanceof Handler) return thrown;
  if (thrown instanceof Termination) throw thrown;
  handlerStack.top = innermost;
  try {
    return signalForeign(thrown);
  } catch (signalled) {
    if (signalled instanceof Handler) return signalled;
    throw signalled;
  }
}

/** Returns the value that `handler` was sent if `thrown` is for it, and throws on otherwise. */
export function arrive(thrown: unknown, handler: Handler): Value {
  const destination = destinationOf(thrown, handler);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- See throwExit.
  if (destination !== handler) throw destination;
  return handler.value;
}

/** Runs `body`, and sees to it that the handlers of now get to see JavaScript's own exceptions. */
export function exposingForeign<T>(body: () => T): T {
  const innermost = handlerStack.top;
  try {
    return body();
  } catch (thrown) {
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- See throwExit.
    throw destinationOf(thrown, innermost);
  }
}

/** `catch`. */
export function catching(tag: Value, body: () => Value): Value {
  const handler = pushHandler(HandlerKind.catch, tag);
  try {
    const result = body();
    handlerStack.top = handler.outer;
    return result;
  } catch (thrown) {
    return arrive(thrown, handler);
  }
}

/**
 * `condition-case` with one clause. `conditions` is a list of condition names, or t for all.
 * `recover` gets the error: its symbol consed on its data.
 */
export function handling<T>(conditions: Value, body: () => T, recover: (error: Cons) => T): T {
  const handler = pushHandler(HandlerKind.conditionCase, conditions);
  let error: Value;
  try {
    const result = body();
    handlerStack.top = handler.outer;
    return result;
  } catch (thrown) {
    error = arrive(thrown, handler);
  }
  return recover(error instanceof Cons ? error : new Cons(t, error));
}
