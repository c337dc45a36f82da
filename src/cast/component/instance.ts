/** One life of a component, from its launch to its stop or crash. */
import { setMaxListeners } from 'node:events';
import { CastError, describeError } from '../errors.ts';
import type { ComponentDescription } from '../language/system.ts';
import { Condition, ignore, settlesWithin } from '../waiting.ts';
import type { Channel, Launcher } from './channel.ts';
import { type Message, Peer, PROTOCOL_VERSION } from './peer.ts';
import { Services, type Surroundings } from './services.ts';
import { Spool } from './spool.ts';

const STOP_GRACE_MS = 5000;
const SLOW_START_MS = 30_000;

export class Instance {
  private readonly component: ComponentDescription;
  private readonly surroundings: Surroundings;
  private readonly onEnd: (failure: string | undefined) => void;
  private readonly stopping = new AbortController();
  private readonly events = new Spool();
  private readonly services: Services;
  private readonly peer: Peer;
  private readonly channel: Channel;
  private readonly idle = new Condition();
  private requests = 0;
  private isConfigured = false;
  private acceptsEvent = false;
  private ending: Promise<void> | undefined;
  private stop: Promise<void> | undefined;

  /** `onEnd` is called if the component ends unasked, once nothing of it is left and its requests are settled. */
  constructor(
    component: ComponentDescription,
    launch: Launcher,
    surroundings: Surroundings,
    onEnd: (failure: string | undefined) => void,
  ) {
    this.component = component;
    this.surroundings = surroundings;
    this.onEnd = onEnd;
    setMaxListeners(0, this.stopping.signal);
    this.services = new Services(component, surroundings, this.stopping.signal, (method, params) => {
      this.queueEvent(method, params);
    });
    this.peer = new Peer(
      (message) => this.channel.send(message),
      (method, params) => this.services.serve(method, params),
    );
    this.channel = launch({
      onMessage: (message) => this.receive(message),
      onOutput: (line) => this.print(line),
      onExit: (failure) => this.lose(failure),
    });
  }

  async configure(): Promise<void> {
    await this.prepare('configure', { protocol: PROTOCOL_VERSION, ...this.component });
    this.isConfigured = true;
  }

  async start(): Promise<void> {
    await this.services.start();
    await this.prepare('start');
  }

  /** Does not wait, since running may last for ever. Events flow from now on. */
  run(): void {
    this.call('run').catch(ignore);
    this.deliverNext();
  }

  halt(): Promise<void> {
    return (this.stop ??= this.ending ?? this.askToStop());
  }

  private async askToStop(): Promise<void> {
    const reply = this.isConfigured ? this.peer.call('stop') : Promise.resolve();
    this.stopping.abort();
    const reported = reply.catch((thrown: unknown) => {
      if (this.ending === undefined) this.print(`failed to stop: ${describeError(thrown)}`);
    });
    const isOrderly = await settlesWithin(reported, STOP_GRACE_MS);
    if (!isOrderly) this.print(`did not stop within ${STOP_GRACE_MS / 1000} seconds, and is killed`);
    await this.end(isOrderly && this.isConfigured, 'it was stopped');
  }

  private print(text: string): void {
    this.surroundings.print(this.component.id, text);
  }

  /** The whole system waits for these steps, so a user is told who is holding it up. */
  private async prepare(step: string, params?: object): Promise<void> {
    const reply = this.call(step, params);
    if (!(await settlesWithin(reply, SLOW_START_MS))) this.print(`has not answered "${step}" yet; still waiting`);
    await reply;
  }

  /** An error in reply is a crash. */
  private async call(method: string, params?: object): Promise<void> {
    try {
      await this.peer.call(method, params);
    } catch (thrown) {
      if (!this.stopping.signal.aborted) this.lose(`error in ${method}: ${describeError(thrown)}`);
      throw thrown;
    }
  }

  private async receive(message: Message): Promise<void> {
    this.requests++;
    try {
      await this.peer.receive(message);
    } catch (thrown) {
      this.print(`${String(message.method)} failed: ${describeError(thrown)}`);
    }
    if (--this.requests === 0) this.idle.notify();
  }

  private queueEvent(method: string, params: object): void {
    try {
      this.events.push(JSON.stringify([method, params]));
    } catch (thrown) {
      this.lose(`cannot queue its events: ${describeError(thrown)}`);
    }
    if (this.acceptsEvent) this.deliverNext();
  }

  private deliverNext(): void {
    const line = this.stopping.signal.aborted ? undefined : this.events.shift();
    this.acceptsEvent = line === undefined;
    if (line === undefined) return;
    const [method, params] = JSON.parse(line) as [string, object];
    this.call(method, params).then(() => this.deliverNext(), ignore);
  }

  private lose(failure: string | undefined): void {
    if (this.ending !== undefined) return;
    const wasAsked = this.stopping.signal.aborted;
    if (wasAsked && failure !== undefined) this.print(`failed to stop: ${failure}`);
    const ending = this.end(false, failure ?? 'it exited');
    if (wasAsked) return;
    void ending.then(async () => {
      // A lock that is still on its way to the store must be there before the locks are taken away.
      while (this.requests > 0) await this.idle.next();
      this.onEnd(failure);
    });
  }

  private end(isOrderly: boolean, reason: string): Promise<void> {
    this.stopping.abort();
    this.events.clear();
    this.peer.close(new CastError('failed', reason));
    return (this.ending ??= this.channel.end(isOrderly));
  }
}
