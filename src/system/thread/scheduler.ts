/**
 * Threads on JavaScript's one stack. A new thread starts when another yields, waits or blocks, and
 * runs on top of that one until it ends. So no thread goes on before those above it have ended, and
 * one that could only be woken from below gets an error where Emacs would switch threads.
 */
import { withUnwinding } from '../../eval/bindings.ts';
import { call0 } from '../../eval/call.ts';
import { rewound } from '../../eval/frame-scope.ts';
import { handlerStack, handling } from '../../eval/handlers.ts';
import type { Cons } from '../../object/cons.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineRoot, defineStoredType } from '../../object/persistence.ts';
import { error, signalWith } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { saveCurrentBuffer, setCurrentBuffer } from '../../text/buffer/current.ts';
import { saveMatchData } from '../../text/search/match-data.ts';
import { onWait } from '../wait.ts';

export class Thread extends Opaque {
  name: LispString | null = null;
  /** The function to run, and the buffer to start it in. */
  body: Value = nil;
  buffer: LispBuffer | null = null;
  isLive = true;
  result: Value = nil;
  /** The error that `thread-signal` has sent, until the thread next runs. */
  sent: Cons | null = null;
  /** The thread, mutex or condition variable that it waits for. */
  blocker: Value = nil;
  /** How many mutexes it holds. */
  holds = 0;

  get typeName(): string {
    return 'thread';
  }

  override describe(): string {
    return this.name === null ? 'thread' : `thread ${this.name.text}`;
  }
}

defineStoredType('thread', Thread, {
  blank: () => new Thread(),
  fields: ['name', 'body', 'buffer', 'isLive', 'result', 'sent', 'holds'],
});

export const mainThread = defineRoot('main-thread', () => new Thread());
export const lastThreadError = defineRoot<Value>('last-thread-error', () => nil);

/** The threads that have started, from the bottom of the stack up, without the main one. */
const started: Thread[] = [];
const unstarted = new Set<Thread>();

export function currentThread(): Thread {
  return started.at(-1) ?? mainThread.value;
}

export function liveThreads(): Thread[] {
  return [mainThread.value, ...started, ...unstarted];
}

export function schedule(thread: Thread): void {
  unstarted.add(thread);
}

function raiseSentError(): void {
  const thread = currentThread();
  const { sent } = thread;
  thread.sent = null;
  if (sent !== null) signalWith(sent.car, sent.cdr);
}

/** A thread sees none of the handlers and bindings of those below it. */
function runIsolated(thread: Thread): void {
  saveCurrentBuffer();
  saveMatchData();
  if (thread.buffer?.isLive === true) setCurrentBuffer(thread.buffer);
  const handlers = handlerStack.top;
  handlerStack.top = null;
  handling<Value>(
    t,
    () => {
      raiseSentError();
      return (thread.result = call0(thread.body));
    },
    (failure) => (lastThreadError.value = failure),
  );
  handlerStack.top = handlers;
}

function run(thread: Thread): void {
  unstarted.delete(thread);
  started.push(thread);
  rewound(0, () => withUnwinding(() => runIsolated(thread)));
  started.pop();
  thread.isLive = false;
  thread.body = thread.buffer = null;
}

/** Runs the threads that have not started, unless they could get stuck on a mutex that is held below. */
export function yieldToOthers(): void {
  if (unstarted.size === 0 || currentThread().holds > 0) return;
  for (const thread of [...unstarted]) if (unstarted.has(thread)) run(thread);
  raiseSentError();
}

/** Runs other threads until `isReady`, first of all `blocker` if it is one. */
export function blockOn(blocker: Opaque, isReady: () => boolean): void {
  const thread = currentThread();
  thread.blocker = blocker;
  if (blocker instanceof Thread && unstarted.has(blocker)) run(blocker);
  for (const other of unstarted) {
    if (isReady() || thread.sent !== null) break;
    run(other);
  }
  thread.blocker = nil;
  raiseSentError();
  if (!isReady()) error('Eland cannot suspend a thread, and no new thread is left to wake this one', blocker);
}

onWait(yieldToOthers);
