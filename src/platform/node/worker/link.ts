/** The worker's end of its link with the Lisp thread. */
import { workerData } from 'node:worker_threads';
import type { ChannelEvent } from '../../../host/channels.ts';
import { failureCode } from '../../../host/failure.ts';
import { Shared, type WorkerSetup } from './protocol.ts';

export const { shared, requests, events, keys } = workerData as WorkerSetup;

export function wakeLisp(): void {
  Atomics.add(shared, Shared.messages, 1);
  Atomics.notify(shared, Shared.messages);
}

export function emit(event: ChannelEvent): void {
  events.postMessage(event);
  wakeLisp();
}

/** The errno name for any error of Node's. */
export function errnoOf(thrown: unknown): string {
  return failureCode(thrown) ?? 'EINVAL';
}
