/** `JS` components. Each has a worker thread, so that it can crash, loop or exit without harm to the others. */
import { type MessagePort, Worker } from 'node:worker_threads';
import { describeError } from '../errors.ts';
import { settlesWithin } from '../waiting.ts';
import { type Channel, type ChannelEvents, readLines } from './channel.ts';
import { isMessage, type Message } from './peer.ts';

const EXIT_GRACE_MS = 2000;

export interface ModuleClass {
  readonly file: string;
  readonly exportName: string;
}

/** Messages of one turn of the event loop cross between threads together, as one string. */
export function connectPort(
  port: Worker | MessagePort,
  receive: (message: Message) => void,
): (message: Message) => void {
  let batch: string[] = [];
  const flush = (): void => {
    if (batch.length > 0) port.postMessage(`[${batch.join(',')}]`);
    batch = [];
  };
  port.on('message', (text: unknown) => {
    if (typeof text !== 'string' || !text.startsWith('[{')) return;
    for (const message of JSON.parse(text) as unknown[]) if (isMessage(message)) receive(message);
  });
  return (message) => {
    // A line of the log goes at once, since the thread's next step may be its last.
    if (batch.push(JSON.stringify(message)) === 1) process.nextTick(flush);
    if (message.method === 'log') flush();
  };
}

export function launchThread(script: string, workerData: ModuleClass, events: ChannelEvents): Channel {
  const worker = new Worker(script, { workerData, stdout: true, stderr: true, execArgv: [] });
  const output = [worker.stdout, worker.stderr].map((stream) => readLines(stream, (line) => events.onOutput(line)));
  let failure: string | undefined;
  worker.on('error', (error) => (failure = describeError(error)));
  const exited = new Promise<number>((resolve) => worker.on('exit', resolve)).then(async (status) => {
    await Promise.all(output);
    events.onExit(failure ?? (status === 0 ? undefined : `it exited with status ${status}`));
  });
  const send = connectPort(worker, (message) => void events.onMessage(message));
  return {
    send,
    async end(isOrderly) {
      // Exiting by itself lets the thread hand over what it has printed.
      send({ method: 'exit' });
      await settlesWithin(exited, isOrderly ? EXIT_GRACE_MS : EXIT_GRACE_MS / 10);
      await worker.terminate();
      await exited;
    },
  };
}
