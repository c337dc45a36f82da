/** Thread primitives. The feature `threads` is not provided, since threads cannot take turns. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkString } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { listFrom } from '../../object/list.ts';
import { error, signalWith, wrongType } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import {
  blockOn,
  currentThread,
  lastThreadError,
  liveThreads,
  mainThread,
  schedule,
  Thread,
  yieldToOthers,
} from './scheduler.ts';

defvar('main-thread', () => mainThread.value);

function checkThread(value: Value): Thread {
  return value instanceof Thread ? value : wrongType('threadp', value);
}

defun('make-thread', { min: 1, max: 2 }, (body, name) => {
  const thread = new Thread();
  thread.name = name === nil ? nil : checkString(name);
  thread.body = body;
  thread.buffer = currentBuffer;
  schedule(thread);
  return thread;
});

defun('current-thread', { min: 0, max: 0 }, currentThread);
defun('all-threads', { min: 0, max: 0 }, () => listFrom(liveThreads()));
defun('thread-name', { min: 1, max: 1 }, (thread) => checkThread(thread).name);
defun('thread-live-p', { min: 1, max: 1 }, (thread) => truth(checkThread(thread).isLive));
defun('thread--blocker', { min: 1, max: 1 }, (thread) => checkThread(thread).blocker);

defun('thread-yield', { min: 0, max: 0 }, () => {
  yieldToOthers();
  return nil;
});

defun('thread-join', { min: 1, max: 1 }, (which) => {
  const thread = checkThread(which);
  if (thread === currentThread()) error('Cannot join current thread');
  const { sent } = thread;
  blockOn(thread, () => !thread.isLive);
  return sent === null ? thread.result : signalWith(sent.car, sent.cdr);
});

defun('thread-signal', { min: 3, max: 3 }, (which, symbol, data) => {
  const thread = checkThread(which);
  if (thread === currentThread()) signalWith(symbol, data);
  // In batch, Emacs's main thread does not hear of such errors either.
  if (thread !== mainThread.value) thread.sent = cons(symbol, data);
  return nil;
});

defun('thread-last-error', { min: 0, max: 1 }, (forgets) => {
  const failure = lastThreadError.value;
  if (forgets !== nil) lastThreadError.value = nil;
  return failure;
});
