/** What the thread of a `JS` component runs. */
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { CastError, describeError } from '../errors.ts';
import { isRecord } from '../fields.ts';
import type { Component } from './api.ts';
import { Client } from './client.ts';
import { connectPort, type ModuleClass } from './thread.ts';

const isConstructor = (value: unknown): value is new () => Component => typeof value === 'function';

async function load(): Promise<Component> {
  const { file, exportName } = workerData as ModuleClass;
  const exports = (await import(pathToFileURL(file).href).catch((thrown: unknown) => {
    throw new CastError('failed', `cannot load ${file}: ${describeError(thrown)}`);
  })) as Record<string, unknown>;
  const definition = exports[exportName];
  if (isConstructor(definition)) return new definition();
  if (isRecord(definition)) return definition;
  throw new CastError('failed', `${file} exports no object or class as "${exportName}"`);
}

if (parentPort !== null) {
  const send = connectPort(parentPort, (message) => {
    if (message.method === 'exit') process.exit();
    void client.peer.receive(message);
  });
  const client: Client = new Client(send, load);
}
