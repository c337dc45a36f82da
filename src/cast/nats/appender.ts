/**
 * Appends to a stream exactly once, through restarts of the server: a message is repeated until it is
 * acknowledged, and JetStream drops the copies by their id. One timer serves all messages under way, where
 * the client's own `publish` costs a timer and an error object for each.
 */
import { randomUUID } from 'node:crypto';
import { createInbox, type Msg, type MsgHdrs, MsgHdrsImpl, type Subscription } from '@nats-io/transport-node';
import { CastError } from '../errors.ts';
import type { Connection } from './connection.ts';
import { RECORD_HEADER } from './format.ts';

/** How long the stream remembers ids. */
export const DUPLICATE_WINDOW_MS = 120_000;
const SWEEP_MS = 500;
const REPEAT_AFTER_MS = 3000;
const WRONG_LAST_SEQUENCE = [10071, 10164];
const HEADER_ALLOWANCE = 256;

interface Append {
  readonly subject: string;
  readonly headers: MsgHdrs;
  readonly data: Uint8Array;
  readonly began: number;
  readonly resolve: (revision: number | undefined) => void;
  readonly reject: (error: Error) => void;
  due: number;
}

interface Acknowledgement {
  readonly seq?: number;
  readonly error?: { readonly err_code: number; readonly description: string };
}

export class Appender {
  private readonly connection: Connection;
  private readonly onUnanswered: () => void;
  private readonly inbox = createInbox();
  private readonly origin = randomUUID().slice(-12);
  /** By the subject of their replies. */
  private readonly pending = new Map<string, Append>();
  private readonly replies: Subscription;
  private readonly sweeper = setInterval(() => this.repeat(Date.now()), SWEEP_MS);
  private readonly repeatAll = (): void => this.repeat(Infinity);
  private count = 0;
  private closure: CastError | undefined;

  /** `onUnanswered` is called when no stream takes a message: it is still being recovered, or gone. */
  constructor(connection: Connection, onUnanswered: () => void) {
    this.connection = connection;
    this.onUnanswered = onUnanswered;
    this.replies = connection.client.subscribe(`${this.inbox}.*`, {
      callback: (error, reply) => {
        if (error === null) this.settle(reply);
      },
    });
    connection.onReconnect.add(this.repeatAll);
  }

  /** Gives the revision, or undefined if the last one on `subject` is not `expected`. */
  append(subject: string, record: string, text: string, expected?: number): Promise<number | undefined> {
    return new Promise((resolve, reject) => {
      if (this.closure !== undefined) throw this.closure;
      const data = Buffer.from(text);
      const size = data.length + record.length + HEADER_ALLOWANCE;
      const limit = this.connection.client.info?.max_payload ?? Infinity;
      if (size > limit)
        throw new CastError('too-large', `${size} bytes are more than the server's max_payload of ${limit}`);
      const number = ++this.count;
      const headers = MsgHdrsImpl.fromRecord({
        'Nats-Msg-Id': [`${this.origin}-${number}`],
        ...(expected !== undefined && { 'Nats-Expected-Last-Subject-Sequence': [String(expected)] }),
        [RECORD_HEADER]: [record],
      });
      const append = { subject, headers, data, began: Date.now(), due: 0, resolve, reject };
      const reply = `${this.inbox}.${number}`;
      this.pending.set(reply, append);
      this.transmit(reply, append);
    });
  }

  close(error: CastError): void {
    this.closure ??= error;
    clearInterval(this.sweeper);
    this.connection.onReconnect.delete(this.repeatAll);
    this.replies.unsubscribe();
    for (const { reject } of this.pending.values()) reject(error);
    this.pending.clear();
  }

  private transmit(reply: string, append: Append): void {
    const { client, isConnected } = this.connection;
    if (!isConnected || client.isClosed()) return;
    append.due = Date.now() + REPEAT_AFTER_MS;
    client.publish(append.subject, append.data, { headers: append.headers, reply });
  }

  private repeat(now: number): void {
    for (const [reply, append] of this.pending) if (append.due <= now) this.transmit(reply, append);
  }

  private settle(reply: Msg): void {
    const append = this.pending.get(reply.subject);
    if (append === undefined) return;
    if (reply.data.length === 0) {
      append.due = 0;
      this.onUnanswered();
      return;
    }
    this.pending.delete(reply.subject);
    const { seq, error } = reply.json<Acknowledgement>();
    if (error === undefined) {
      append.resolve(seq);
    } else if (!WRONG_LAST_SEQUENCE.includes(error.err_code)) {
      append.reject(new CastError('storage', `JetStream refused a write: ${error.description}`));
    } else if (Date.now() - append.began < DUPLICATE_WINDOW_MS) {
      append.resolve(undefined);
    } else {
      // The write that got in first may be this very one, whose id the stream has forgotten.
      append.reject(new CastError('storage', 'NATS was away too long to tell whether this write was stored'));
    }
  }
}
