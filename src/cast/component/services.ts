/** The requests that a component may make, and which roles may make them. */
import { randomUUID } from 'node:crypto';
import { CastError } from '../errors.ts';
import { Fields } from '../fields.ts';
import type { ComponentDescription, Role } from '../language/system.ts';
import { MemoryAccess } from '../memory/access.ts';
import type { Memories } from '../memory/memories.ts';
import { ManagedTasks, ProposedTasks } from '../memory/tasks.ts';
import { type Address, type Change, LOCK_LEVELS, OPERATIONS } from '../types.ts';
import { isBuiltIn } from './classes.ts';

/** What the components in one process share. */
export interface Surroundings {
  readonly memories: Memories;
  /** The task manager of each subarchitecture. */
  readonly managers: ReadonlyMap<string, ComponentDescription>;
  print(component: string, text: string): void;
  shutdown(status: number): void;
}

const LOG_LEVELS = ['print', 'log', 'debug'] as const;
const FILTER_FIELDS = ['operation', 'source', 'id', 'subarchitecture', 'type'] as const;
type Pattern = Record<(typeof FILTER_FIELDS)[number], string | undefined>;

const ROLE_NAMES: Record<Role, string> = {
  COMPONENT: 'a component outside the subarchitectures',
  WM: 'a working memory',
  TM: 'a task manager',
  MG: 'a managed component',
  UM: 'an unmanaged component',
};

export function showsLevel({ args }: ComponentDescription, level: (typeof LOG_LEVELS)[number]): boolean {
  const isOn = (key: string): boolean => /^(?:true|yes|on|[1-9])$/i.test(args[key] ?? '');
  return level === 'print' || isOn('--debug') || (level === 'log' && isOn('--log'));
}

type Handlers = Record<string, (params: Fields) => unknown>;

export class Services {
  private readonly component: ComponentDescription;
  private readonly surroundings: Surroundings;
  private readonly signal: AbortSignal;
  private readonly deliver: (method: string, params: object) => void;
  private readonly home: string;
  private readonly access: MemoryAccess;
  private readonly managed: ManagedTasks;
  private readonly subscriptions = new Map<number, Pattern>();
  private readonly requests = new Map<string, { isAllowed: boolean; handle: (params: Fields) => unknown }>();

  /** Aborting `signal` ends the component's waits and subscriptions. `deliver` queues an event for it. */
  constructor(
    component: ComponentDescription,
    surroundings: Surroundings,
    signal: AbortSignal,
    deliver: (method: string, params: object) => void,
  ) {
    this.component = component;
    this.surroundings = surroundings;
    this.signal = signal;
    this.deliver = deliver;
    this.home = component.subarchitecture ?? '';
    const party = { memories: surroundings.memories, id: component.id, subarchitecture: this.home, signal };
    this.access = new MemoryAccess(party.memories, party.id, signal);
    this.managed = new ManagedTasks(party, deliver);
    this.offer(['COMPONENT', 'TM', 'MG', 'UM'], this.general());
    this.offer(['MG', 'UM'], this.writing());
    this.offer(['MG', 'TM'], this.reading());
    this.offer(['MG'], this.proposing(new ProposedTasks(party, this.builtInManagerLog())));
    this.offer(['TM'], {
      decide: (params) => this.managed.decide(params.name('task'), params.choice('state', ['adopted', 'rejected'])),
    });
  }

  async start(): Promise<void> {
    if (this.component.role === 'TM') await this.managed.start();
  }

  serve(method: string, params: unknown): unknown {
    const request = this.requests.get(method);
    if (request === undefined) throw new CastError('invalid', `there is no method ${JSON.stringify(method)}`);
    if (!request.isAllowed) {
      throw new CastError('forbidden', `${ROLE_NAMES[this.component.role]} may not use "${method}"`);
    }
    return request.handle(new Fields(params));
  }

  onChange(change: Change): void {
    for (const [subscription, pattern] of this.subscriptions) {
      if (FILTER_FIELDS.every((field) => pattern[field] === undefined || pattern[field] === change[field])) {
        this.deliver('change', { subscription, change });
      }
    }
  }

  private offer(roles: readonly Role[], handlers: Handlers): void {
    const isAllowed = roles.includes(this.component.role);
    for (const [method, handle] of Object.entries(handlers)) this.requests.set(method, { isAllowed, handle });
  }

  private builtInManagerLog(): ((text: string) => void) | undefined {
    const manager = this.surroundings.managers.get(this.home);
    if (manager === undefined || !isBuiltIn(manager)) return undefined;
    return (text) => {
      if (showsLevel(manager, 'log')) this.surroundings.print(manager.id, text);
    };
  }

  private subarchitecture(params: Fields): string {
    const name = params.optionalName('subarchitecture') ?? this.home;
    if (this.surroundings.managers.has(name)) return name;
    throw new CastError('unknown-subarchitecture', `there is no subarchitecture ${JSON.stringify(name)}`);
  }

  private address(params: Fields): Address {
    return { id: params.name('id'), subarchitecture: this.subarchitecture(params) };
  }

  private general(): Handlers {
    const { component, surroundings } = this;
    return {
      log: (params) => {
        const text = params.text('text');
        if (showsLevel(component, params.choice('level', LOG_LEVELS, 'print'))) surroundings.print(component.id, text);
      },
      shutdown: (params) => surroundings.shutdown(Math.min(params.count('status', 0), 255)),
    };
  }

  private writing(): Handlers {
    const { access } = this;
    return {
      add: async (params) => {
        const id = params.optionalName('id') ?? randomUUID();
        const subarchitecture = this.subarchitecture(params);
        const version = await access.add({ id, subarchitecture }, params.name('type'), params.value('data'));
        return { id, subarchitecture, version };
      },
      overwrite: (params) => access.overwrite(this.address(params), params.value('data')),
      delete: (params) => access.delete(this.address(params)),
      lock: (params) =>
        access.lock(this.address(params), params.choice('level', LOCK_LEVELS, 'overwrite'), params.flag('wait', true)),
      unlock: (params) => access.unlock(this.address(params)),
    };
  }

  private reading(): Handlers {
    const { access } = this;
    return {
      get: (params) => access.get(this.address(params)),
      exists: (params) => access.exists(this.address(params)),
      query: (params) =>
        access.query(this.subarchitecture(params), params.name('type'), params.count('limit', Infinity)),
      subscribe: async (params) => {
        const subscription = params.count('subscription');
        const pattern = this.pattern(new Fields(params.value('filter')));
        await this.surroundings.memories.listen(this, this.signal);
        this.subscriptions.set(subscription, pattern);
      },
      unsubscribe: (params) => void this.subscriptions.delete(params.count('subscription')),
    };
  }

  private pattern(filter: Fields): Pattern {
    const isGlobal = filter.choice('scope', ['local', 'global'], 'local') === 'global';
    return {
      operation: filter.has('operation') ? filter.choice('operation', OPERATIONS) : undefined,
      source: filter.optionalName('source'),
      id: filter.optionalName('id'),
      type: filter.optionalName('type'),
      subarchitecture: isGlobal && !filter.has('subarchitecture') ? undefined : this.subarchitecture(filter),
    };
  }

  private proposing(tasks: ProposedTasks): Handlers {
    return {
      propose: (params) => tasks.propose(params.name('name'), params.value('data')),
      decision: (params) => tasks.decision(params.name('task'), params.flag('wait', true)),
      complete: (params) => tasks.end(params.name('task'), 'completed', params.value('outcome')),
      retract: (params) => tasks.end(params.name('task'), 'retracted', null),
    };
  }
}
