/** An agent claims a host's label, and runs that host's components for any system that asks. */
import { PROTOCOL_VERSION } from '../component/peer.ts';
import { CastError } from '../errors.ts';
import { Fields } from '../fields.ts';
import { isLocalHost, type SystemDescription } from '../language/system.ts';
import { Memories } from '../memory/memories.ts';
import { type Installation, LocalStation, STEPS } from '../system/station.ts';
import type { Reporter } from '../system/supervisor.ts';
import { Condition, ignore } from '../waiting.ts';
import { Connection } from './connection.ts';
import { Link } from './link.ts';
import { hostSubject } from './names.ts';
import type { NatsOptions } from './options.ts';
import { NatsStore } from './store.ts';

interface Agent {
  readonly connection: Connection;
  readonly installation: Installation;
  readonly reporter: Reporter;
  readonly engagements: Set<Engagement>;
}

/** The agent's work for one run of one system. */
class Engagement {
  readonly link: Link;
  private readonly agent: Agent;
  private readonly name: string;
  private opened: Promise<{ station: LocalStation; store: NatsStore }> | undefined;
  private ending: Promise<void> | undefined;
  private droppedLines = 0;

  constructor(agent: Agent, greeting: Fields) {
    const subject = greeting.text('link');
    this.agent = agent;
    this.name = greeting.text('name');
    this.link = new Link(agent.connection, {
      timeoutMs: greeting.count('timeoutMs'),
      serve: (method, params) => this.serve(method, params),
      onSilence: () => void this.end('does not answer, so its components here were stopped'),
    });
    this.link.open(subject);
    agent.engagements.add(this);
  }

  end(reason: string): Promise<void> {
    return (this.ending ??= this.leave(reason));
  }

  private async leave(reason: string): Promise<void> {
    const opened = await this.opened?.catch(ignore);
    await opened?.station.close();
    opened?.store.close();
    this.link.peer.notify('leaving');
    await this.link.finish();
    this.agent.engagements.delete(this);
    this.agent.reporter.report(`the system ${this.name} ${reason}`);
  }

  private async serve(method: string, params: unknown): Promise<unknown> {
    const fields = new Fields(params);
    if (method === 'open') this.opened ??= this.open(params as SystemDescription);
    if (method === 'close') {
      // Closing at once would keep this very message from being acknowledged.
      await Promise.resolve();
      this.link.close();
      return this.end('has stopped');
    }
    const opened = await this.opened;
    if (method === 'check') return opened?.station.check(fields.value('ids') as string[]);
    if (method === 'perform') return opened?.station.perform(fields.text('id'), fields.choice('step', STEPS));
    return undefined;
  }

  private async open({ components }: SystemDescription): Promise<{ station: LocalStation; store: NatsStore }> {
    const { connection, installation, reporter } = this.agent;
    const { peer } = this.link;
    reporter.report(`serving the system ${this.name}`);
    const store = await NatsStore.open(connection, this.name, (text) => reporter.report(text));
    const station = new LocalStation(components, new Memories(store), installation, {
      print: (id, text) => this.print(id, text),
      onEnd: (id, failure) => peer.notify('ended', { id, failure }),
      shutdown: (status) => peer.notify('shutdown', { status }),
    });
    return { station, store };
  }

  private print(id: string, text: string): void {
    const { peer, isCongested } = this.link;
    this.agent.reporter.print(id, text);
    if (isCongested) {
      this.droppedLines++;
      return;
    }
    if (this.droppedLines > 0)
      peer.notify('print', { id, text: `(${this.droppedLines} lines are only in the agent's log)` });
    this.droppedLines = 0;
    peer.notify('print', { id, text });
  }
}

function greet(agent: Agent, text: string): object {
  // An empty request only asks whether the host is claimed.
  if (text === '') return {};
  const greeting = new Fields(JSON.parse(text));
  if (greeting.value('protocol') !== PROTOCOL_VERSION) return { refusal: 'its Eland speaks another protocol' };
  return { link: new Engagement(agent, greeting).link.subject };
}

/** Resolves once `signal` is aborted and the agent's components have stopped. */
export async function serveHost(
  host: string,
  options: NatsOptions,
  installation: Installation,
  reporter: Reporter,
  signal: AbortSignal,
): Promise<void> {
  if (host === '' || isLocalHost(host)) {
    throw new CastError('setup', `an agent cannot claim "${host}": localhost is wherever "eland cast run" is`);
  }
  const connection = await Connection.open(options, (text) => reporter.report(text));
  const agent: Agent = { connection, installation, reporter, engagements: new Set() };
  try {
    if ((await connection.ask(hostSubject(host), '')) !== undefined) {
      throw new CastError('setup', `another agent claims the host ${host}`);
    }
    const resign = connection.answer(hostSubject(host), (text) => JSON.stringify(greet(agent, text)));
    await connection.client.flush();
    reporter.report(`claiming the host ${host}, with classes from ${installation.searchPath.join(', ')}`);
    await new Condition().next(signal).catch(ignore);
    resign();
    await Promise.all(Array.from(agent.engagements, (engagement) => engagement.end('is no longer served')));
  } finally {
    await connection.close();
  }
}
