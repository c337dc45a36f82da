/** The package's entry point for browsers. It is small: the runtime comes with the first instance, or in the worker. */
import { baseAddress, linkTo, type WebWorker } from '../../platform/browser/workers.ts';
import type { WorkerPlatform } from '../../platform/embedding.ts';
import { createInstance } from '../instance.ts';
import type { EmacsOptions, WorkerOptions } from '../options.ts';
import type { Emacs, EmacsWorker } from '../types.ts';
import { createWorker } from '../worker/client.ts';

export * from '../exports.ts';

declare const Worker: new (script: URL, options: { type: 'module' }) => WebWorker;

const workers: WorkerPlatform = {
  // Bundlers look for exactly this form.
  startWorker: (events) => linkTo(new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }), events),
};

export async function createEmacs(options: EmacsOptions = {}): Promise<Emacs> {
  const { makePlatform } = await import('./platform.ts');
  return createInstance(makePlatform(baseAddress()), options);
}

export function spawnEmacs(options: WorkerOptions = {}): Promise<EmacsWorker> {
  return createWorker(workers, options);
}
