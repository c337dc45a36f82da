/** Working memories in a JetStream stream. While the server is away, every operation waits for it. */
import {
  type ConsumerMessages,
  DeliverPolicy,
  JetStreamApiError,
  type JetStreamManager,
  jetstreamManager,
  type JsMsg,
  StorageType,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { CastError, describeError } from '../errors.ts';
import type { EntryState, Follower, Notice, Store, StoredEntry } from '../memory/store.ts';
import type { Address } from '../types.ts';
import { Condition, ignore } from '../waiting.ts';
import { Appender, DUPLICATE_WINDOW_MS } from './appender.ts';
import type { Connection } from './connection.ts';
import { decodeRecord, encodeRecord, RECORD_HEADER } from './format.ts';
import { entrySubject, logPrefix, streamName } from './names.ts';

/** The revisions that are kept of each entry, for followers that are behind. */
const HISTORY = 1024;
/** Notices are spread over so many subjects, each with that history. */
const NOTICE_SUBJECTS = 64;
const STREAM_NOT_FOUND = 10059;
/** A server that is starting may deny a stream that it has yet to recover. */
const DENIALS_BELIEVED = 20;
const CONSUMER_LINGER_MS = 30_000;

const isAbsence = (thrown: unknown): boolean => thrown instanceof JetStreamApiError && thrown.code === STREAM_NOT_FOUND;

/** Makes a system's stream, unless there is one. An existing one keeps its settings, such as its replicas. */
export async function prepareStream({ client }: Connection, system: string, isFresh: boolean): Promise<void> {
  const name = streamName(system);
  try {
    const { streams } = await jetstreamManager(client);
    const existing = await streams.info(name).catch((thrown: unknown) => {
      if (!isAbsence(thrown)) throw thrown;
    });
    if (existing !== undefined && !isFresh) return;
    if (existing !== undefined) await streams.delete(name);
    await streams.add({
      name,
      description: 'Working memories of eland cast',
      subjects: [`${logPrefix(system)}.>`],
      storage: StorageType.File,
      max_msgs_per_subject: HISTORY,
      duplicate_window: nanos(DUPLICATE_WINDOW_MS),
    });
  } catch (thrown) {
    const advice = client.info?.jetstream === true ? '' : '; start nats-server with --jetstream';
    throw new CastError('setup', `cannot keep the memories in JetStream: ${describeError(thrown)}${advice}`);
  }
}

export class NatsStore implements Store {
  private readonly connection: Connection;
  private readonly manager: JetStreamManager;
  private readonly stream: string;
  private readonly prefix: string;
  private readonly report: (text: string) => void;
  private readonly appender: Appender;
  private readonly progress = new Condition();
  private readonly interrupt = (): void => this.messages?.stop();
  private messages: ConsumerMessages | undefined;
  /** The last revision that the follower has heard of. */
  private position = 0;
  /** From the first catching up on, a gap in the log means changes that somebody should have heard of. */
  private isLive = false;
  private notices = 0;
  private probe: Promise<unknown> | undefined;
  private closure: CastError | undefined;

  private constructor(
    connection: Connection,
    manager: JetStreamManager,
    system: string,
    report: (text: string) => void,
  ) {
    this.connection = connection;
    this.manager = manager;
    this.stream = streamName(system);
    this.prefix = logPrefix(system);
    this.report = report;
    this.appender = new Appender(connection, () => {
      this.probe ??= this.head()
        .catch(ignore)
        .then(() => (this.probe = undefined));
    });
    connection.onReconnect.add(this.interrupt);
  }

  static async open(connection: Connection, system: string, report: (text: string) => void): Promise<NatsStore> {
    return new NatsStore(connection, await jetstreamManager(connection.client, { checkAPI: false }), system, report);
  }

  async read(address: Address): Promise<StoredEntry | undefined> {
    const query = { last_by_subj: entrySubject(this.prefix, address) };
    const message = await this.persist(() => this.manager.streams.getMessage(this.stream, query));
    if (message === null) return undefined;
    const record = decodeRecord(message.header.get(RECORD_HEADER));
    return 'entry' in record ? { revision: message.seq, state: record.entry, data: message.string() } : undefined;
  }

  write(state: EntryState, data: string, expected: number): Promise<number | undefined> {
    return this.appender.append(entrySubject(this.prefix, state), encodeRecord({ entry: state }), data, expected);
  }

  async post(notice: Notice): Promise<void> {
    await this.appender.append(
      `${this.prefix}.notice.${this.notices++ % NOTICE_SUBJECTS}`,
      encodeRecord({ notice }),
      '',
    );
  }

  follow(follower: Follower): void {
    this.keepFollowing(follower).catch((thrown: unknown) => this.fail(thrown));
  }

  async catchUp(): Promise<void> {
    const head = await this.head();
    while (this.position < head) {
      if (this.closure !== undefined) throw this.closure;
      await this.progress.next();
    }
    this.isLive = true;
  }

  async isEmpty(): Promise<boolean> {
    return (await this.head()) === 0;
  }

  close(): void {
    this.fail(new CastError('stopped', 'the system has stopped'));
  }

  private fail(thrown: unknown): void {
    this.closure ??= thrown instanceof CastError ? thrown : new CastError('storage', describeError(thrown));
    this.connection.onReconnect.delete(this.interrupt);
    this.appender.close(this.closure);
    this.interrupt();
    this.progress.notify();
  }

  private async head(): Promise<number> {
    const { state } = await this.persist(() => this.manager.streams.info(this.stream));
    return state.messages === 0 ? 0 : state.last_seq;
  }

  /** Repeats a request that changes nothing until the server answers it. */
  private async persist<T>(request: () => Promise<T>): Promise<T> {
    let denials = 0;
    while (this.closure === undefined) {
      try {
        if (this.connection.isConnected) return await request();
      } catch (thrown) {
        if (this.connection.client.isClosed()) this.close();
        if (thrown instanceof JetStreamApiError && ++denials === DENIALS_BELIEVED) {
          const message = `cannot use the stream ${this.stream}: ${thrown.message}`;
          this.report(message);
          this.fail(new CastError('storage', message));
        }
      }
      await this.connection.pause();
    }
    throw this.closure;
  }

  /** An ordered consumer mends gaps by itself, but is slow to notice a new server, so it is then replaced. */
  private async keepFollowing(follower: Follower): Promise<void> {
    const { consumers } = this.manager.jetstream();
    while (this.closure === undefined) {
      this.messages = await this.persist(async () => {
        const consumer = await consumers.get(this.stream, {
          headers_only: true,
          deliver_policy: DeliverPolicy.StartSequence,
          opt_start_seq: this.position + 1,
          inactive_threshold: CONSUMER_LINGER_MS,
        });
        const callback = (message: JsMsg): void => this.hear(message, follower);
        return consumer.consume({ callback, max_messages: 1000, expires: 10_000 });
      });
      if (this.closure !== undefined) this.interrupt();
      await this.messages.closed();
      if (this.closure === undefined) await this.connection.pause();
    }
  }

  private hear(message: JsMsg, follower: Follower): void {
    const revision = message.seq;
    if (revision <= this.position || this.closure !== undefined) return;
    const missed = revision - this.position - 1;
    if (missed > 0 && this.isLive) {
      this.report(`missed ${missed} changes, by falling more than ${HISTORY} versions of an entry behind`);
    }
    try {
      const record = decodeRecord(message.headers?.get(RECORD_HEADER));
      if ('entry' in record) follower.onEntry({ revision, state: record.entry });
      else follower.onNotice(record.notice);
      this.position = revision;
      this.progress.notify();
    } catch (thrown) {
      this.fail(thrown);
    }
  }
}
