/** The helper worker. It owns children, sockets and file watches for the Lisp thread, which blocks. */
import { errnoOf, requests, shared, wakeLisp } from './link.ts';
import { operations } from './operations.ts';
import { type Reply, type Request, Shared } from './protocol.ts';

async function serve({ name, args, id }: Request): Promise<void> {
  let outcome: Omit<Reply, 'id'>;
  try {
    outcome = { result: await (operations[name] as (...args: unknown[]) => unknown)(...args) };
  } catch (thrown) {
    outcome = { failure: errnoOf(thrown) };
  }
  if (id === undefined) return;
  requests.postMessage({ id, ...outcome } satisfies Reply);
  wakeLisp();
}

// Lisp would wait for ever on a dead worker, so a fault of one channel must not end it.
process.on('uncaughtException', () => undefined);
requests.on('message', (request: Request) => void serve(request));
Atomics.store(shared, Shared.alive, 1);
