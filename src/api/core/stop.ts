/**
 * Stopping a call from outside of Lisp. Once there is a reason, every poll throws a `Termination`,
 * which no handler sees, until the outermost call has cleaned up.
 */
import { machine } from '../../eval/frames.ts';
import { Termination } from '../../eval/handlers.ts';

export interface Stop {
  /** What the caller gets thrown. */
  readonly reason: unknown;
  /** Whether the Emacs will never run again. */
  readonly isFinal: boolean;
}

export let pendingStop: Stop | undefined;

export function interrupt(reason: unknown, isFinal: boolean): void {
  if (pendingStop === undefined || (isFinal && !pendingStop.isFinal)) pendingStop = { reason, isFinal };
  machine.fuel = 0;
}

export function checkStop(): void {
  if (pendingStop === undefined) return;
  machine.fuel = 0;
  throw new Termination();
}

export function stop(reason: unknown, isFinal: boolean): never {
  interrupt(reason, isFinal);
  throw new Termination();
}

export function clearStop(): void {
  if (pendingStop?.isFinal === false) pendingStop = undefined;
}
