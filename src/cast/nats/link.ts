/**
 * The line between a system and one of its agents. NATS drops messages while a server restarts, so each side
 * numbers the characters that it sends and repeats them until they are acknowledged. An empty piece is a heartbeat.
 */
import { randomUUID } from 'node:crypto';
import { LineSplitter } from '../component/channel.ts';
import { isMessage, Peer } from '../component/peer.ts';
import { CastError } from '../errors.ts';
import { Fields } from '../fields.ts';
import { Condition, ignore } from '../waiting.ts';
import type { Connection } from './connection.ts';
import { LINK_PREFIX } from './names.ts';

const PIECE_LENGTH = 1 << 16;
const MAX_BACKLOG = 8 << 20;
const TICK_MS = 250;
const FAREWELL_MS = 1000;
/** How long a system that is stopping waits for the server to come back. */
const PATIENCE_WHEN_STOPPING_MS = 2000;

export interface LinkOptions {
  /** Silence counts only while the server is there, so its restart parts nobody. */
  readonly timeoutMs: number;
  readonly serve: (method: string, params: unknown) => unknown;
  readonly onSilence: () => void;
}

export class Link {
  readonly subject = `${LINK_PREFIX}.${randomUUID()}`;
  readonly peer: Peer;
  isStopping = false;
  private readonly connection: Connection;
  private readonly options: LinkOptions;
  private readonly stopAnswering: () => void;
  private readonly queued = new Condition();
  private readonly flushed = new Condition();
  private readonly lines: LineSplitter;
  private watchdog: NodeJS.Timeout | undefined;
  private outbox = '';
  private sent = 0;
  private received = 0;
  private silenceMs = 0;
  private isClosed = false;

  constructor(connection: Connection, options: LinkOptions) {
    this.connection = connection;
    this.options = options;
    this.peer = new Peer((message) => {
      this.outbox += `${JSON.stringify(message)}\n`;
      this.queued.notify();
    }, options.serve);
    this.lines = new LineSplitter((line) => {
      const message: unknown = JSON.parse(line);
      if (isMessage(message)) this.peer.receive(message).catch(ignore);
    }, Infinity);
    this.stopAnswering = connection.answer(this.subject, (text) => this.accept(new Fields(JSON.parse(text))));
  }

  /** Whether so much is waiting that what can be done without should be dropped. */
  get isCongested(): boolean {
    return this.outbox.length > MAX_BACKLOG;
  }

  /** Starts sending to the other side's subject. */
  open(subject: string): void {
    // Counting ticks, and not the clock, keeps a stall of this process from being blamed on the other.
    this.watchdog = setInterval(() => this.tick(), TICK_MS);
    void this.transmit(subject);
  }

  /** Gives what is unsent a moment to arrive, and closes. */
  async finish(): Promise<void> {
    if (this.outbox !== '' && !this.isClosed) await this.flushed.nextWithin(FAREWELL_MS);
    this.close();
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.watchdog);
    this.stopAnswering();
    this.queued.notify();
    this.peer.close(new CastError('failed', 'its agent is gone'));
  }

  private tick(): void {
    const { isConnected } = this.connection;
    this.silenceMs = isConnected || this.isStopping ? this.silenceMs + TICK_MS : 0;
    if (this.silenceMs <= (isConnected ? this.options.timeoutMs : PATIENCE_WHEN_STOPPING_MS)) return;
    this.close();
    this.options.onSilence();
  }

  private accept(piece: Fields): string {
    const overlap = this.received - piece.count('offset');
    const news = overlap < 0 ? '' : piece.text('text').slice(overlap);
    this.silenceMs = 0;
    this.received += news.length;
    this.lines.write(news);
    return String(this.received);
  }

  private async transmit(subject: string): Promise<void> {
    const { connection } = this;
    while (!this.isClosed) {
      const piece = JSON.stringify({ offset: this.sent, text: this.outbox.slice(0, PIECE_LENGTH) });
      const acknowledged = connection.isConnected ? Number(await connection.ask(subject, piece)) : NaN;
      if (acknowledged >= this.sent) {
        this.outbox = this.outbox.slice(acknowledged - this.sent);
        this.sent = acknowledged;
        this.silenceMs = 0;
        if (this.outbox !== '') continue;
        this.flushed.notify();
      }
      if (!this.isClosed) await this.queued.nextWithin(TICK_MS);
    }
  }
}
