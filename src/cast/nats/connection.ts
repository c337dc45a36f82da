/** A connection to NATS that outlasts restarts of the server. */
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import {
  connect,
  type ConnectionOptions,
  credsAuthenticator,
  type Msg,
  type NatsConnection,
  nkeyAuthenticator,
} from '@nats-io/transport-node';
import { CastError, describeError } from '../errors.ts';
import { ignore, settlesWithin } from '../waiting.ts';
import type { NatsOptions } from './options.ts';

const REQUEST_TIMEOUT_MS = 2000;
const FLUSH_TIMEOUT_MS = 1000;
const RECONNECT_WAIT_MS = 250;
const PING_INTERVAL_MS = 5000;

function readSecret(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (thrown) {
    throw new CastError('setup', `cannot read ${file}: ${describeError(thrown)}`);
  }
}

function parseServer(text: string): URL {
  const full = text.includes('://') ? text : `nats://${text}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (url !== undefined && url.hostname !== '' && ['nats:', 'tls:'].includes(url.protocol)) return url;
  // The text is not shown, since it may hold a password.
  throw new CastError('setup', 'the address of NATS must look like nats://HOST:PORT or tls://HOST:PORT');
}

function clientOptions(options: NatsOptions): ConnectionOptions & { servers: string[] } {
  const urls = options.url.split(',').map((text) => parseServer(text.trim()));
  const [name, secret] = [urls[0].username, urls[0].password].map((part) => decodeURIComponent(part) || undefined);
  const { credsFile, nkeyFile, caFile, certFile, keyFile } = options;
  const pem = (file: string | undefined): string | undefined =>
    file === undefined ? undefined : readSecret(file).toString();
  const needsTls = urls.some(({ protocol }) => protocol === 'tls:') || (caFile ?? certFile ?? keyFile) !== undefined;
  return {
    servers: urls.map(({ host }) => host),
    name: 'eland cast',
    user: secret === undefined ? options.user : name,
    pass: secret ?? options.password,
    token: secret === undefined ? (name ?? options.token) : undefined,
    authenticator: [
      ...(credsFile === undefined ? [] : [credsAuthenticator(readSecret(credsFile))]),
      ...(nkeyFile === undefined ? [] : [nkeyAuthenticator(Buffer.from(readSecret(nkeyFile).toString().trim()))]),
    ],
    ...(needsTls && { tls: { ca: pem(caFile), cert: pem(certFile), key: pem(keyFile) } }),
    maxReconnectAttempts: -1,
    ignoreAuthErrorAbort: true,
    reconnectTimeWait: RECONNECT_WAIT_MS,
    pingInterval: PING_INTERVAL_MS,
    noAsyncTraces: true,
  };
}

export class Connection {
  readonly client: NatsConnection;
  readonly onReconnect = new Set<() => void>();
  isConnected = true;

  private constructor(client: NatsConnection) {
    this.client = client;
  }

  static async open(options: NatsOptions, report: (text: string) => void): Promise<Connection> {
    const settings = clientOptions(options);
    const client = await connect(settings).catch((thrown: unknown) => {
      throw new CastError(
        'setup',
        `cannot connect to NATS at ${settings.servers.join(', ')}: ${describeError(thrown)}`,
      );
    });
    const connection = new Connection(client);
    void connection.watch(report);
    return connection;
  }

  /** The answer as text, or undefined if none comes. */
  async ask(subject: string, text: string): Promise<string | undefined> {
    try {
      return (await this.client.request(subject, text, { timeout: REQUEST_TIMEOUT_MS })).string();
    } catch {
      return undefined;
    }
  }

  /** Answers each request with what `answer` gives. A request that makes it throw gets no answer. Gives the way to stop. */
  answer(subject: string, answer: (text: string) => string): () => void {
    const callback = (error: Error | null, message: Msg): void => {
      try {
        if (error === null) message.respond(answer(message.string()));
      } catch {
        // Whoever sent that does not speak our protocol.
      }
    };
    const subscription = this.client.subscribe(subject, { callback });
    return () => subscription.unsubscribe();
  }

  async pause(): Promise<void> {
    await setTimeout(RECONNECT_WAIT_MS);
  }

  async close(): Promise<void> {
    if (this.isConnected) await settlesWithin(this.client.flush(), FLUSH_TIMEOUT_MS);
    await this.client.close().catch(ignore);
  }

  private async watch(report: (text: string) => void): Promise<void> {
    for await (const status of this.client.status()) {
      if (status.type === 'error') report(`NATS: ${status.error.message}`);
      if (status.type !== 'disconnect' && status.type !== 'reconnect') continue;
      this.isConnected = status.type === 'reconnect';
      report(this.isConnected ? 'connected to NATS again' : 'lost the connection to NATS; trying again');
      if (this.isConnected) for (const listener of this.onReconnect) listener();
    }
  }
}
