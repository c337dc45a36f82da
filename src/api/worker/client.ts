/** An Emacs in a worker. When a limit can be kept only by ending the worker, the next call gets a new one. */
import type { WorkerPlatform } from '../../platform/embedding.ts';
import type { Callee, HostFunction, LispBuffer } from '../handles.ts';
import { disposedError, makeDisposable } from '../instance.ts';
import { checkArgument, checkOptions, isLocation, type WorkerOptions } from '../options.ts';
import type { EmacsWorker } from '../types.ts';
import type { LispSource } from '../values.ts';
import { Connection, type Job } from './connection.ts';
import type { Method } from './protocol.ts';
import { flatten } from './wire.ts';

class Client implements EmacsWorker {
  readonly #platform: WorkerPlatform;
  readonly #options: WorkerOptions;
  /** The host functions, which a new worker gets too. */
  readonly #functions = new Map<string, HostFunction>();
  readonly #abort = (): void => this.#end(this.#options.signal?.reason);
  #connection: Connection | undefined;
  declare [Symbol.dispose]: () => void;
  declare [Symbol.asyncDispose]: () => Promise<void>;
  #ending: { readonly reason: unknown } | undefined;

  private constructor(platform: WorkerPlatform, options: WorkerOptions) {
    this.#platform = platform;
    this.#options = options;
  }

  static async start(platform: WorkerPlatform, options: WorkerOptions): Promise<Client> {
    const client = new Client(platform, options);
    const { started } = client.#connect();
    options.signal?.addEventListener('abort', client.#abort);
    await started;
    return client;
  }

  #connect(): Connection {
    const closed = (reason: unknown, unstarted: Job[], canRestart: boolean): void => {
      this.#connection = undefined;
      if (!canRestart) this.#end(reason);
      for (const job of unstarted) this.#submit(job);
    };
    const connection = new Connection(this.#platform, this.#options, this, { closed });
    this.#connection = connection;
    // A failure to start again reaches the calls that are waiting.
    const ignore = (): undefined => undefined;
    connection.started.catch(ignore);
    for (const args of this.#functions)
      connection.submit({ method: 'defun', args: flatten(args), resolve: ignore, reject: ignore });
    return connection;
  }

  #end(reason: unknown): void {
    this.#ending ??= { reason };
    this.#options.signal?.removeEventListener('abort', this.#abort);
    this.#functions.clear();
    this.#connection?.close(reason, false);
  }

  #submit(job: Job): void {
    if (this.#ending === undefined) (this.#connection ?? this.#connect()).submit(job);
    else job.reject(this.#ending.reason);
  }

  #request<Result>(method: Method, args: readonly unknown[]): Promise<Result> {
    return new Promise((resolve, reject) => this.#submit({ method, args: flatten(args), resolve, reject }));
  }

  get disposed(): boolean {
    return this.#ending !== undefined;
  }

  eval<Result>(source: string | LispSource): Promise<Result> {
    return this.#request('eval', [source]);
  }

  call<Result>(callee: Callee, ...args: unknown[]): Promise<Result> {
    return this.#request('call', [callee, ...args]);
  }

  async defun(name: string, body: HostFunction): Promise<void> {
    await this.#request('defun', [name, body]);
    this.#functions.set(name, body);
  }

  buffer(name: string): Promise<LispBuffer<true>> {
    return this.call('get-buffer-create', name);
  }

  readFile(name: string): Promise<string> {
    return this.#request('readFile', [name]);
  }

  readBytes(name: string): Promise<Uint8Array> {
    return this.#request('readBytes', [name]);
  }

  async writeFile(name: string, contents: string | Uint8Array): Promise<void> {
    await this.#request('writeFile', [name, contents]);
  }

  dispose(): Promise<void> {
    this.#end(disposedError());
    return Promise.resolve();
  }
}

makeDisposable(Client.prototype, Symbol.asyncDispose, Symbol.dispose);

export async function createWorker(platform: WorkerPlatform, options: WorkerOptions): Promise<EmacsWorker> {
  checkOptions(options);
  const areLocations = options.primitives?.every(isLocation) ?? true;
  checkArgument(areLocations, 'A worker takes its "primitives" as file names or URLs');
  options.signal?.throwIfAborted();
  const standard = options.system === true ? platform.standardStreams : undefined;
  const { stdout = standard?.stdout, stderr = standard?.stderr } = options;
  return Client.start(platform, { ...options, stdout, stderr });
}
