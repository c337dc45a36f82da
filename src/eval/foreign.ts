/** Turning JavaScript's own exceptions into Lisp errors. */
import { error, signal } from '../object/signal.ts';
import { evaluationDepth } from './frames.ts';

/** What V8, JavaScriptCore and SpiderMonkey say. No `RegExp` here: compiling one on a full stack is fatal. */
const STACK_OVERFLOWS = ['call stack size', 'too much recursion'];
const TOO_LARGE = /Invalid (string|array|typed array) length|allocation failed|maximum size exceeded/i;

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && STACK_OVERFLOWS.some((words) => thrown.message.includes(words));
}

let observer: ((thrown: Error) => void) | undefined;

/** Lets a developer see the JavaScript side of an internal error, which Lisp never shows. */
export function observeInternalErrors(observe: (thrown: Error) => void): void {
  observer = observe;
}

export function signalForeign(thrown: unknown): never {
  if (isStackOverflow(thrown)) signal('excessive-lisp-nesting', evaluationDepth());
  if (!(thrown instanceof Error)) return error(`Internal error: ${String(thrown)}`);
  if (/BigInt/.test(thrown.message) && thrown instanceof RangeError) signal('overflow-error');
  if (TOO_LARGE.test(thrown.message)) error('Memory exhausted');
  observer?.(thrown);
  return error(`Internal error: ${thrown.message}`);
}
