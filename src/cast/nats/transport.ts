/** A system's side of NATS: its stream, and the stations that agents run for it. */
import { PROTOCOL_VERSION } from '../component/peer.ts';
import { CastError } from '../errors.ts';
import { Fields } from '../fields.ts';
import type { SystemDescription } from '../language/system.ts';
import type { Station, Step } from '../system/station.ts';
import type { Reporter } from '../system/supervisor.ts';
import type { AgentEvents, Transport } from '../system/transport.ts';
import { Connection } from './connection.ts';
import { Link } from './link.ts';
import { hostSubject, systemSubject } from './names.ts';
import type { NatsOptions } from './options.ts';
import { NatsStore, prepareStream } from './store.ts';

export interface SystemSettings {
  readonly system: SystemDescription;
  readonly name: string;
  readonly fresh: boolean;
  readonly agentTimeoutMs: number;
}

class RemoteStation implements Station {
  readonly link: Link;
  private readonly events: AgentEvents;

  constructor(connection: Connection, timeoutMs: number, events: AgentEvents) {
    this.events = events;
    this.link = new Link(connection, {
      timeoutMs,
      serve: (method, params) => this.hear(method, new Fields(params)),
      onSilence: () => events.onLost('does not answer'),
    });
  }

  async check(ids: readonly string[]): Promise<string[]> {
    return (await this.link.peer.call('check', { ids })) as string[];
  }

  async perform(id: string, step: Step): Promise<void> {
    if (step === 'stop') this.link.isStopping = true;
    await this.link.peer.call('perform', { id, step });
  }

  async close(): Promise<void> {
    this.link.peer.notify('close');
    await this.link.finish();
  }

  private hear(method: string, params: Fields): void {
    const { events } = this;
    if (method === 'print') events.print(params.text('id'), params.text('text'));
    if (method === 'ended') events.onEnd(params.text('id'), params.has('failure') ? params.text('failure') : undefined);
    if (method === 'shutdown') events.shutdown(params.count('status'));
    if (method === 'leaving') {
      this.link.close();
      events.onLost('was stopped');
    }
  }
}

async function reach(
  connection: Connection,
  settings: SystemSettings,
  host: string,
  events: AgentEvents,
): Promise<Station | undefined> {
  const { system, name, agentTimeoutMs: timeoutMs } = settings;
  const station = new RemoteStation(connection, timeoutMs, events);
  const { link } = station;
  const greeting = { protocol: PROTOCOL_VERSION, link: link.subject, name, timeoutMs };
  const answer = await connection.ask(hostSubject(host), JSON.stringify(greeting));
  try {
    if (answer === undefined) {
      link.close();
      return undefined;
    }
    const fields = new Fields(JSON.parse(answer));
    if (fields.has('refusal')) throw new CastError('setup', `the agent of ${host} refuses: ${fields.text('refusal')}`);
    link.open(fields.text('link'));
    link.peer.notify('open', system);
    return station;
  } catch (thrown) {
    link.close();
    throw thrown;
  }
}

export async function natsTransport(
  options: NatsOptions,
  settings: SystemSettings,
  reporter: Reporter,
): Promise<Transport> {
  const { name, fresh } = settings;
  const report = (text: string): void => reporter.report(text);
  const connection = await Connection.open(options, report);
  try {
    if ((await connection.ask(systemSubject(name), '')) !== undefined) {
      throw new CastError('setup', `a system named ${name} is running already; stop it, or choose another --name`);
    }
    connection.answer(systemSubject(name), () => 'running');
    await prepareStream(connection, name, fresh);
    const store = await NatsStore.open(connection, name, report);
    return {
      store,
      reach: (host, events) => reach(connection, settings, host, events),
      close() {
        store.close();
        return connection.close();
      },
    };
  } catch (thrown) {
    await connection.close();
    throw thrown;
  }
}
