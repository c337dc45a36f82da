/** Takes a system through its life cycle, and restarts the components that crash. */
import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { isBuiltIn } from '../component/classes.ts';
import { showsLevel } from '../component/services.ts';
import { CastError, describeError } from '../errors.ts';
import { type ComponentDescription, isLocalHost, LOCAL_HOST, type SystemDescription } from '../language/system.ts';
import { Memories } from '../memory/memories.ts';
import type { Change } from '../types.ts';
import { Condition, ignore, unlessAborted } from '../waiting.ts';
import { type Installation, LocalStation, type Station, type StationEvents } from './station.ts';
import type { Transport } from './transport.ts';

const FIRST_RESTART_DELAY_MS = 100;
const MAX_RESTART_DELAY_MS = 5000;
const AGENT_POLL_MS = 250;
const AGENT_PATIENCE_MS = 3000;

export interface Reporter {
  /** Lines of a component's log. */
  print(component: string, text: string): void;
  /** News of the system itself, such as a crash. */
  report(text: string): void;
}

export interface SupervisorOptions extends Reporter {
  readonly installation: Installation;
  readonly restarts: number;
}

interface Member {
  readonly id: string;
  /** The host whose station runs it. */
  readonly site: string;
  state: 'alive' | 'restarting' | 'ended';
  restarts: number;
}

export class Supervisor {
  private readonly components: readonly ComponentDescription[];
  private readonly transport: Transport;
  private readonly options: SupervisorOptions;
  private readonly memories: Memories;
  private readonly members = new Map<string, Member>();
  private readonly stations = new Map<string, Station>();
  private readonly agentFound = new Condition();
  private readonly stopping = new AbortController();
  private readonly closed = new AbortController();
  private readonly events: StationEvents;
  private isRunning = false;
  private setupFailure: CastError | undefined;
  private status = 0;

  constructor({ components }: SystemDescription, transport: Transport, options: SupervisorOptions) {
    this.components = components;
    this.transport = transport;
    this.options = options;
    this.memories = new Memories(transport.store);
    setMaxListeners(0, this.stopping.signal);
    this.events = {
      print: (component, text) => options.print(component, text),
      onEnd: (id, failure) => this.onEnd(id, failure),
      shutdown: (status) => this.stop(status),
    };
    this.stations.set(LOCAL_HOST, new LocalStation(components, this.memories, options.installation, this.events));
    for (const { id, host, role } of components.filter((component) => !isBuiltIn(component))) {
      const site = transport.reach === undefined || isLocalHost(host) || role === 'WM' ? LOCAL_HOST : host;
      this.members.set(id, { id, site, state: 'alive', restarts: 0 });
    }
  }

  /** Resolves with the exit status when the system has stopped. Rejects if it could not be started. */
  async run(): Promise<number> {
    const { signal } = this.stopping;
    try {
      await unlessAborted(
        this.prepare().then(() => this.bringUp()),
        signal,
      );
      await new Condition().next(signal);
    } catch (thrown) {
      if (!signal.aborted) throw thrown;
    } finally {
      this.stopping.abort();
      await this.bringDown();
    }
    if (this.setupFailure !== undefined) throw this.setupFailure;
    return this.status;
  }

  stop(status: number): void {
    if (!this.stopping.signal.aborted && status !== 0) this.status = status;
    this.stopping.abort();
  }

  private membersAt(site: string): Member[] {
    return [...this.members.values()].filter((member) => member.site === site);
  }

  private async prepare(): Promise<void> {
    const labels = new Set(
      this.components.flatMap(({ id, host }) => (this.members.has(id) && !isLocalHost(host) ? host : [])),
    );
    if (this.transport.reach === undefined && labels.size > 0) {
      this.options.report(`without --nats, the components of ${[...labels].join(', ')} run on this machine`);
    }
    const sites = new Set(Array.from(this.members.values(), ({ site }) => site));
    const problems = (await Promise.all(Array.from(sites, (site) => this.checkSite(site)))).flat();
    if (problems.length > 0) throw new CastError('setup', ['cannot start the system', ...problems].join('\n  '));
    // What an earlier run had locked is nobody's now.
    await this.memories.releaseLocks(() => true);
    await this.logChanges();
  }

  private async checkSite(site: string): Promise<string[]> {
    const ids = this.membersAt(site).map(({ id }) => id);
    // An agent that was started together with the system may need a moment.
    const station = this.stations.get(site) ?? (await this.findAgent(site, AGENT_PATIENCE_MS));
    if (station === undefined) {
      return [`${ids.join(', ')}: no agent claims the host ${site}; run "eland cast host ${site} --nats URL" there`];
    }
    const problems = await station.check(ids);
    return site === LOCAL_HOST ? problems : problems.map((problem) => `on ${site}, ${problem}`);
  }

  private async findAgent(site: string, patienceMs: number): Promise<Station | undefined> {
    const { signal } = this.stopping;
    const events = { ...this.events, onLost: (reason: string) => this.onAgentLost(site, reason) };
    for (
      const deadline = Date.now() + patienceMs;
      Date.now() < deadline;
      await setTimeout(AGENT_POLL_MS, 0, { signal })
    ) {
      const station = await this.transport.reach?.(site, events);
      if (signal.aborted) await station?.close();
      if (station === undefined || signal.aborted) continue;
      this.stations.set(site, station);
      this.agentFound.notify();
      return station;
    }
    return undefined;
  }

  /** Writes the log of the working memories that were asked for one. */
  private async logChanges(): Promise<void> {
    const logging = this.components.filter((component) => component.role === 'WM' && showsLevel(component, 'log'));
    if (logging.length === 0) return;
    const ids = new Map(logging.map(({ subarchitecture, id }) => [subarchitecture, id]));
    const onChange = ({ subarchitecture, operation, source, id, type, version }: Change): void => {
      const memory = ids.get(subarchitecture);
      if (memory !== undefined)
        this.options.print(memory, `${operation} ${type} ${id} (version ${version}) by ${source}`);
    };
    await this.memories.listen({ onChange }, this.closed.signal);
  }

  private async bringUp(): Promise<void> {
    const { signal } = this.stopping;
    for (const step of ['launch', 'configure', 'start', 'run'] as const) {
      this.isRunning = step === 'run';
      for (const { id, site, state, restarts } of this.members.values()) {
        if (signal.aborted) return;
        if (state !== 'alive' || restarts > 0) continue;
        try {
          await this.stations.get(site)?.perform(id, step);
        } catch (thrown) {
          if (!this.isRunning) this.failSetup(`${id} failed to ${step}: ${describeError(thrown)}`);
        }
      }
    }
    if (this.members.size === 0) this.stop(0);
  }

  private async bringDown(): Promise<void> {
    for (const { id, site } of this.members.values()) await this.stations.get(site)?.perform(id, 'stop').catch(ignore);
    await Promise.allSettled(Array.from(this.stations.values(), (station) => station.close()));
    this.closed.abort();
  }

  private failSetup(message: string): void {
    if (!this.stopping.signal.aborted) this.setupFailure = new CastError('setup', message);
    this.stopping.abort();
  }

  private onAgentLost(site: string, reason: string): void {
    this.stations.delete(site);
    if (this.stopping.signal.aborted) return;
    if (!this.isRunning) {
      this.failSetup(`the agent of ${site} ${reason}`);
      return;
    }
    this.options.report(`the agent of ${site} ${reason}; waiting for another`);
    for (const { id } of this.membersAt(site)) this.onEnd(id, 'its agent is gone');
    this.findAgent(site, Infinity).catch((thrown: unknown) => this.failRun(thrown));
  }

  private onEnd(id: string, failure: string | undefined): void {
    const member = this.members.get(id);
    if (member?.state !== 'alive' || this.stopping.signal.aborted) return;
    if (this.isRunning) this.recover(member, failure).catch((thrown: unknown) => this.failRun(thrown));
    else this.failSetup(`${id} ended before the system ran: ${failure ?? 'it exited'}`);
  }

  private failRun(thrown: unknown): void {
    if (!this.stopping.signal.aborted) this.options.report(describeError(thrown));
    this.stop(1);
  }

  private async recover(member: Member, failure: string | undefined): Promise<void> {
    const { id } = member;
    const { restarts } = this.options;
    const willRestart = failure !== undefined && member.restarts < restarts;
    member.state = willRestart ? 'restarting' : 'ended';
    if (willRestart) {
      this.options.report(`${id} crashed: ${failure}; restart ${++member.restarts} of ${restarts}`);
    } else if (failure !== undefined) {
      this.options.report(`${id} crashed: ${failure}; giving up after ${restarts} restart${restarts === 1 ? '' : 's'}`);
      this.status = 1;
    }
    await this.memories.releaseLocks((owner) => owner === id);
    await this.transport.store.post({ kind: 'component-gone', component: id });
    if (willRestart) await this.restart(member);
    else if ([...this.members.values()].every(({ state }) => state === 'ended')) this.stop(0);
  }

  private async restart(member: Member): Promise<void> {
    const { signal } = this.stopping;
    const attempt = member.restarts;
    await setTimeout(Math.min(FIRST_RESTART_DELAY_MS * 2 ** (attempt - 1), MAX_RESTART_DELAY_MS), 0, { signal });
    while (!this.stations.has(member.site)) await this.agentFound.next(signal);
    const station = this.stations.get(member.site);
    member.state = 'alive';
    try {
      for (const step of ['launch', 'configure', 'start', 'run'] as const) {
        if (!signal.aborted) await station?.perform(member.id, step);
      }
    } catch {
      // The station reports that as another crash.
    }
  }
}
