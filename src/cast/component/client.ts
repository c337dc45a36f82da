/** The component's side of the protocol, for `JS` components. */
import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { CastError } from '../errors.ts';
import { Fields } from '../fields.ts';
import type { Address, Change, Proposal, TaskEnd } from '../types.ts';
import { ignore } from '../waiting.ts';
import type { Cast, Component, Target, Task } from './api.ts';
import { type Message, Peer } from './peer.ts';

type Configuration = Pick<Cast, 'id' | 'subarchitecture' | 'args'>;

const addressOf = (target: Target): Partial<Address> =>
  typeof target === 'string' ? { id: target } : { id: target.id, subarchitecture: target.subarchitecture };

export class Client {
  readonly peer: Peer;
  private readonly load: () => Promise<Component>;
  private readonly stopping = new AbortController();
  private readonly handlers = new Map<number, (change: Change) => unknown>();
  private lastSubscription = 0;
  private event: Promise<unknown> = Promise.resolve();
  private loaded: { component: Component; cast: Cast } | undefined;

  constructor(send: (message: Message) => void, load: () => Promise<Component>) {
    this.load = load;
    this.peer = new Peer(send, (method, params) => this.serve(method, params));
    setMaxListeners(0, this.stopping.signal);
  }

  private async serve(method: string, params: unknown): Promise<void> {
    if (method === 'configure')
      this.loaded = { component: await this.load(), cast: this.makeCast(params as Configuration) };
    if (this.loaded === undefined) return;
    const { component, cast } = this.loaded;
    if (method === 'configure' || method === 'start' || method === 'run') {
      await component[method]?.(cast);
    } else if (method === 'stop') {
      this.stopping.abort();
      await this.event.catch(ignore);
      await component.stop?.(cast);
    } else {
      await (this.event = this.handle(method, params, component, cast));
    }
  }

  private async handle(method: string, params: unknown, component: Component, cast: Cast): Promise<void> {
    if (method === 'change') {
      const fields = new Fields(params);
      await this.handlers.get(fields.count('subscription'))?.(fields.value('change') as Change);
    } else if (method === 'taskEnded') {
      await component.taskEnded?.(cast, params as TaskEnd);
    } else if (method === 'proposal') {
      if (component.proposal === undefined) throw new CastError('failed', 'a task manager needs a "proposal" method');
      await component.proposal(cast, params as Proposal);
    }
  }

  private call<T>(method: string, params: object): Promise<T> {
    return this.peer.call(method, params) as Promise<T>;
  }

  private async perform(method: string, params: object): Promise<void> {
    await this.peer.call(method, params);
  }

  private makeTask(task: string): Task {
    return {
      id: task,
      decision: () => this.call('decision', { task }),
      state: () => this.call('decision', { task, wait: false }),
      complete: (outcome) => this.perform('complete', { task, outcome }),
      retract: () => this.perform('retract', { task }),
    };
  }

  private makeCast({ id, subarchitecture, args }: Configuration): Cast {
    const { signal } = this.stopping;
    const logger = (level: string) => (text: unknown) => this.peer.notify('log', { level, text: String(text) });
    return {
      id,
      subarchitecture,
      args,
      signal,
      add: (type, data, where) =>
        this.call('add', { id: where?.id, subarchitecture: where?.subarchitecture, type, data }),
      overwrite: (target, data) => this.call('overwrite', { ...addressOf(target), data }),
      delete: (target) => this.perform('delete', addressOf(target)),
      get: (target) => this.call('get', addressOf(target)),
      exists: (target) => this.call('exists', addressOf(target)),
      query: (type, options) => this.call('query', { ...options, type }),
      lock: (target, level) => this.perform('lock', { ...addressOf(target), level }),
      tryLock: (target, level) => this.call('lock', { ...addressOf(target), level, wait: false }),
      unlock: (target) => this.perform('unlock', addressOf(target)),
      subscribe: async (filter, handler) => {
        const subscription = ++this.lastSubscription;
        const cancel = (): Promise<void> => {
          this.handlers.delete(subscription);
          return this.perform('unsubscribe', { subscription });
        };
        this.handlers.set(subscription, handler);
        await this.perform('subscribe', { subscription, filter });
        return { cancel };
      },
      propose: async (name, data) => this.makeTask(await this.call<string>('propose', { name, data })),
      decide: (task, state) => this.call('decide', { task, state }),
      print: logger('print'),
      log: logger('log'),
      debug: logger('debug'),
      sleep: (ms) => setTimeout(ms, true, { signal }).catch(() => false),
      shutdown: (status) => this.perform('shutdown', { status }),
    };
  }
}
