/** How much memory is in use, as the engine measures it. */
import { bindingStack } from '../eval/bindings.ts';
import { machine } from '../eval/frames.ts';
import { host } from '../host/host.ts';
import { WORD } from '../object/allocation.ts';

/** All figures are in bytes. */
export interface Usage {
  /** The engine's heap, which holds its code as well as Lisp's data. */
  readonly heap: number;
  /** Memory that never moves: the image, and the text of buffers. */
  readonly fixed: number;
  /** What the engine holds of the heap and does not use. */
  readonly free: number;
  /** Lisp's frames and bindings. */
  readonly stack: number;
}

/** Where the host cannot measure, the heap is taken to have `counted` bytes. */
export function measureUsage(counted = 0): Usage {
  const stack = WORD * (machine.top + bindingStack.top);
  if (host.memory === undefined) return { heap: counted, fixed: 0, free: 0, stack };
  const { heapUsed, heapTotal, external } = host.memory.usage();
  return { heap: heapUsed, fixed: external, free: Math.max(0, heapTotal - heapUsed), stack };
}

export function totalOf({ heap, fixed, stack }: Usage): number {
  return heap + fixed + stack;
}

export function toWords(bytes: number): number {
  return Math.ceil(bytes / WORD);
}
