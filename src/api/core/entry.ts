/**
 * Going from JavaScript into Lisp. Each entry starts with no handlers, so none of Lisp's jumps ever
 * passes through the application's code.
 */
import { bindingStack, unbindTo } from '../../eval/bindings.ts';
import { dropMarksFrom, machine } from '../../eval/frames.ts';
import {
  arrive,
  type Handler,
  HandlerKind,
  handlerStack,
  handling,
  pushHandler,
  Termination,
} from '../../eval/handlers.ts';
import { quitFlag } from '../../eval/poll.ts';
import { host } from '../../host/host.ts';
import { Cons } from '../../object/cons.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { Refusal } from './conversion.ts';
import { noteBacktrace, toLispError } from './failure.ts';
import { beginLimits, endLimits, recoverMemory } from './limits.ts';
import { setup, shared } from './setup.ts';
import { clearStop, interrupt, pendingStop, type Stop } from './stop.ts';

/** For how long the clean-up forms of a stopped call may run, all together. */
const CLEAN_UP_MS = 100;

let depth = 0;

function runHandled<Input>(body: (input: Input) => unknown, input: Input): unknown {
  const catchAll: Handler = pushHandler(HandlerKind.conditionCase, t);
  const noter = pushHandler(HandlerKind.bind, t);
  noter.value = noteBacktrace;
  noter.resume = catchAll;
  try {
    return body(input);
  } catch (thrown) {
    if (thrown instanceof Refusal) throw thrown;
    // An exception of JavaScript's own is signalled from here, and its backtrace is wanted too.
    const failure = arriveWithin(thrown, noter, catchAll);
    throw toLispError(failure);
  }
}

function arriveWithin(thrown: unknown, innermost: Handler, target: Handler): Cons {
  let failure;
  try {
    failure = arrive(thrown, innermost);
  } catch (signalled) {
    failure = arrive(signalled, target);
  }
  return failure instanceof Cons ? failure : new Cons(t, failure);
}

/**
 * Undoes the bindings of a stopped call, and runs its clean-ups. Once their time is up, each one
 * that runs Lisp is stopped at its first step. Says whether the stack could be emptied.
 */
function unwindStopped(): boolean {
  clearStop();
  beginLimits(CLEAN_UP_MS);
  let attempts = Infinity;
  while (bindingStack.top > 0 && pendingStop?.isFinal !== true && attempts-- > 0) {
    handlerStack.top = null;
    machine.top = 0;
    const mark = bindingStack.top - 2;
    try {
      handling(
        t,
        () => unbindTo(mark),
        () => undefined,
      );
    } catch {
      attempts = Math.min(attempts, 2 * bindingStack.top);
    }
  }
  machine.top = 0;
  dropMarksFrom(0);
  quitFlag.value = nil;
  return bindingStack.top === 0;
}

function finishStopped({ reason, isFinal }: Stop): unknown {
  if (!isFinal && !unwindStopped()) interrupt(new shared.LimitError('time', true), true);
  if (!isFinal && !recoverMemory()) interrupt(new shared.LimitError('memory', true), true);
  clearStop();
  if (pendingStop === undefined) return reason;
  setup.ended(pendingStop.reason);
  return pendingStop.reason;
}

export function enter<Input>(body: (input: Input) => unknown, input: Input): unknown {
  if (pendingStop !== undefined) throw pendingStop.reason;
  const outer = handlerStack.top;
  if (depth === 0) beginLimits();
  depth++;
  handlerStack.top = null;
  try {
    return runHandled(body, input);
  } catch (thrown) {
    if (thrown instanceof Termination && pendingStop === undefined) interrupt(new Error(thrown.message), false);
    // Only the outermost call unwinds. Until it does, nothing more can enter.
    const stop = pendingStop as Stop | undefined;
    if (stop !== undefined) throw depth === 1 ? finishStopped(stop) : stop.reason;
    throw thrown;
  } finally {
    handlerStack.top = outer;
    if (--depth === 0) {
      endLimits();
      host.stdio.flush();
    }
  }
}
