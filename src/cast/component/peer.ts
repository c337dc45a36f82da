/** Requests and replies in both directions over any ordered carrier of JSON. Each side numbers its own requests. */
import { CastError, describeError, ERROR_CODES } from '../errors.ts';
import { isRecord } from '../fields.ts';

export const PROTOCOL_VERSION = 1;

export type Message = Record<string, unknown>;

export const isMessage = (value: unknown): value is Message =>
  isRecord(value) && (typeof value.method === 'string' || ('id' in value && ('result' in value || 'error' in value)));

function errorFrom(error: unknown): CastError {
  const { code, message } = isRecord(error) ? error : { code: undefined, message: error };
  const known = ERROR_CODES.find((candidate) => candidate === code) ?? 'failed';
  return new CastError(known, typeof message === 'string' ? message : JSON.stringify(error));
}

const errorTo = (thrown: unknown): Message => ({
  code: thrown instanceof CastError ? thrown.code : 'failed',
  message: describeError(thrown),
});

export class Peer {
  private readonly send: (message: Message) => void;
  private readonly serve: (method: string, params: unknown) => unknown;
  private readonly pending = new Map<unknown, { resolve(result: unknown): void; reject(error: Error): void }>();
  private lastId = 0;
  private closure: CastError | undefined;

  constructor(send: (message: Message) => void, serve: (method: string, params: unknown) => unknown) {
    this.send = send;
    this.serve = serve;
  }

  call(method: string, params: object = {}): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.closure !== undefined) throw this.closure;
      const id = ++this.lastId;
      this.send({ id, method, params });
      this.pending.set(id, { resolve, reject });
    });
  }

  notify(method: string, params: object = {}): void {
    if (this.closure === undefined) this.send({ method, params });
  }

  /** Resolves when the message has been dealt with. Rejects only if a request that wants no reply fails. */
  async receive({ id, method, params, result, error }: Message): Promise<void> {
    if (this.closure !== undefined) return;
    if (typeof method !== 'string') {
      const caller = this.pending.get(id);
      this.pending.delete(id);
      if (error === undefined || error === null) caller?.resolve(result);
      else caller?.reject(errorFrom(error));
    } else if (id === undefined || id === null) {
      await this.serve(method, params);
    } else {
      try {
        this.reply({ id, result: (await this.serve(method, params)) ?? null });
      } catch (thrown) {
        this.reply({ id, error: errorTo(thrown) });
      }
    }
  }

  /** Fails the calls under way, and all later ones. */
  close(error: CastError): void {
    this.closure ??= error;
    for (const caller of this.pending.values()) caller.reject(error);
    this.pending.clear();
  }

  private reply(message: Message): void {
    if (this.closure === undefined) this.send(message);
  }
}
