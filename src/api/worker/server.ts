/** The worker's side: an Emacs that answers its caller's requests. */
import type { OutputStream } from '../../host/host.ts';
import type { Platform, WorkerPort } from '../../platform/embedding.ts';
import { LimitError } from '../errors.ts';
import { createInstance, type Instance } from '../instance.ts';
import type { EmacsOptions } from '../options.ts';
import { Exchange } from './exchange.ts';
import type { FromWorker, Reply, Request, Start, ToWorker } from './protocol.ts';

const MOST_HELD = 8192;

/** Stands for an object of the caller's. */
class Borrowed {
  readonly isBorrowed = true;
}

class Server {
  private readonly port: WorkerPort;
  private readonly exchange = new Exchange({
    makeStandIn: (type) => (type === 'function' ? this.makeFunction() : new Borrowed()),
  });
  private instance: Instance | undefined;
  /** Output goes a line at a time, and before any other message. */
  private held = '';
  private heldFor: OutputStream = 'stdout';

  constructor(port: WorkerPort) {
    this.port = port;
  }

  private flush(): void {
    if (this.held !== '')
      this.port.post({ type: 'output', stream: this.heldFor, text: this.held } satisfies FromWorker);
    this.held = '';
  }

  private write(stream: OutputStream, text: string): void {
    if (stream !== this.heldFor) this.flush();
    this.heldFor = stream;
    this.held += text;
    if (this.held.length > MOST_HELD || text.includes('\n')) this.flush();
  }

  private post(message: FromWorker): void {
    this.flush();
    this.port.post(message);
  }

  private makeFunction(): object {
    const standIn = (...args: unknown[]): unknown => this.callHost([standIn, ...args]);
    return standIn;
  }

  private callHost(call: unknown[]): unknown {
    const { wait } = this.port;
    if (wait === undefined) throw new Error('A worker can call host functions only on a cross-origin isolated page');
    this.post({ type: 'host-call', call: this.exchange.pack(call) });
    let message = wait() as ToWorker;
    for (; message.type === 'request'; message = wait() as ToWorker) this.answer(message);
    if (message.type !== 'reply') {
      this.instance?.interrupt(new LimitError('time'));
      return null;
    }
    if (message.isError) throw this.exchange.unpackThrown(message.value);
    return this.exchange.unpack(message.value);
  }

  private failure(thrown: unknown): Reply {
    return {
      type: 'reply',
      isError: true,
      value: this.exchange.packFailure(thrown),
      hasEnded: this.instance?.disposed ?? true,
    };
  }

  answer({ method, args }: Request): void {
    let reply: Reply;
    try {
      const instance = this.instance as unknown as Record<Request['method'], (...args: unknown[]) => unknown>;
      const result = instance[method](...(this.exchange.unpack(args) as unknown[]));
      reply = { type: 'reply', isError: false, value: this.exchange.pack(result) };
    } catch (thrown) {
      reply = this.failure(thrown);
    }
    this.post(reply);
  }

  async start(platform: Platform, { options, streams, stdin }: Start): Promise<void> {
    const writers = streams.map((stream) => [stream, (text: string) => this.write(stream, text)] as const);
    const input = (this.exchange.unpack(stdin) ?? undefined) as EmacsOptions['stdin'];
    try {
      this.instance = await createInstance(
        platform,
        { ...options, ...Object.fromEntries(writers), stdin: input },
        true,
      );
      this.post({ type: 'reply', isError: false, value: this.exchange.pack(null) });
    } catch (thrown) {
      this.post(this.failure(thrown));
    }
  }
}

/** Serves until the worker is ended. */
export async function serve(platform: Platform, port: WorkerPort): Promise<never> {
  const server = new Server(port);
  for (;;) {
    const message = (await port.next()) as ToWorker;
    if (message.type === 'start') await server.start(platform, message);
    if (message.type === 'request') server.answer(message);
  }
}
