/**
 * Exceptions in byte code that has handlers. A call knows its own handlers by their frame: they are the
 * ones that were pushed with the frame stack at its height.
 */
import { handlerStack, noteExit } from '../handlers.ts';

/** Has the exception that the call at `frameTop` has caught go on as a jump by returning. */
export function noteException(thrown: unknown, frameTop: number): void {
  let innermost = handlerStack.top;
  while (innermost !== null && innermost.frameTop >= frameTop + (innermost.stackSize < 0 ? 0 : 1)) {
    innermost = innermost.outer;
  }
  noteExit(thrown, innermost);
}
