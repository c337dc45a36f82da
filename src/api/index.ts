/** The package's entry point for Node. */
import { nodePlatform } from '../platform/node/embedding.ts';
import { nodeWorkers } from '../platform/node/subprocess.ts';
import { createInstance } from './instance.ts';
import type { EmacsOptions, WorkerOptions } from './options.ts';
import type { Emacs, EmacsWorker } from './types.ts';
import { createWorker } from './worker/client.ts';

export * from './exports.ts';

/** Starts an Emacs on this thread. Its methods return their results directly. */
export function createEmacs(options: EmacsOptions = {}): Promise<Emacs> {
  return createInstance(nodePlatform, options);
}

/** Starts an Emacs in a worker. Its methods return promises, and its limits are hard. */
export function spawnEmacs(options: WorkerOptions = {}): Promise<EmacsWorker> {
  return createWorker(nodeWorkers, options);
}
