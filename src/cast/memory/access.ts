/** The rules of working memory as they apply to one component: versions, consistency and locks. */
import { CastError } from '../errors.ts';
import { type Address, type Entry, LOCK_LEVELS, type LockLevel } from '../types.ts';
import { isPresent, type Memories } from './memories.ts';
import { keyOf, type Revision, type StoredEntry } from './store.ts';

const QUERY_BATCH = 64;

const show = ({ id, subarchitecture }: Address): string => `${JSON.stringify(id)} in ${subarchitecture}`;

function required<T extends Revision>(entry: T | undefined, address: Address): T {
  if (isPresent(entry)) return entry;
  throw new CastError('missing', `there is no entry ${show(address)}`);
}

export class MemoryAccess {
  private readonly memories: Memories;
  private readonly component: string;
  /** Ends every wait for a lock. */
  private readonly signal: AbortSignal;
  /** The versions that were read. What a component wrote itself it has seen too, as the entry's source shows. */
  private readonly seen = new Map<string, number>();

  constructor(memories: Memories, component: string, signal: AbortSignal) {
    this.memories = memories;
    this.component = component;
    this.signal = signal;
  }

  /** Gives the version. */
  async add(address: Address, type: string, data: unknown): Promise<number> {
    const { id, subarchitecture } = address;
    const state = await this.memories.write(address, JSON.stringify(data), (present) => {
      const version = present === undefined ? 0 : present.state.version + 1;
      if (isPresent(present)) throw new CastError('exists', `the entry ${show(address)} exists already`);
      return { id, subarchitecture, type, version, operation: 'add', source: this.component };
    });
    return state.version;
  }

  /** Gives the new version. */
  async overwrite(address: Address, data: unknown): Promise<number> {
    const state = await this.memories.write(address, JSON.stringify(data), (present) => {
      const { id, subarchitecture, type, version, source, lock } = this.unguarded(present, address, 'overwrite').state;
      if (source !== this.component && this.seen.get(keyOf(address)) !== version) {
        const message = `${this.component} has not seen version ${version} of ${show(address)}, written by ${source}`;
        throw new CastError('consistency', message);
      }
      return { id, subarchitecture, type, version: version + 1, operation: 'overwrite', source: this.component, lock };
    });
    return state.version;
  }

  async delete(address: Address): Promise<void> {
    await this.memories.write(address, 'null', (present) => {
      const { id, subarchitecture, type, version } = this.unguarded(present, address, 'delete').state;
      return { id, subarchitecture, type, version, operation: 'delete', source: this.component };
    });
    this.seen.delete(keyOf(address));
  }

  async exists(address: Address): Promise<boolean> {
    return isPresent(await this.memories.read(address));
  }

  async get(address: Address): Promise<Entry> {
    return this.see(required(await this.readWhenFree(address), address));
  }

  async query(subarchitecture: string, type: string, limit: number): Promise<Entry[]> {
    const addresses = await this.memories.list(subarchitecture, type);
    const entries: Entry[] = [];
    for (let next = 0; next < addresses.length && entries.length < limit;) {
      const batch = addresses.slice(next, next + Math.min(QUERY_BATCH, limit - entries.length));
      next += batch.length;
      for (const entry of await Promise.all(batch.map((address) => this.readWhenFree(address)))) {
        if (isPresent(entry) && entry.state.type === type) entries.push(this.see(entry));
      }
    }
    return entries;
  }

  /** Gives false if another component has the lock and `waits` is false. */
  async lock(address: Address, level: LockLevel, waits: boolean): Promise<boolean> {
    for (;;) {
      const before = await this.memories.relock(address, (present) => {
        const entry = required(present, address);
        if (this.isGuarded(entry, 'overwrite')) return 'keep';
        return { owner: this.component, levels: [...(entry.state.lock?.levels ?? []), level] };
      });
      if (before === undefined || !this.isGuarded(before, 'overwrite')) return true;
      if (!waits) return false;
      await this.memories.changeAfter(before, this.signal);
    }
  }

  async unlock(address: Address): Promise<void> {
    await this.memories.relock(address, (present) => {
      const { lock } = required(present, address).state;
      if (lock?.owner !== this.component) {
        throw new CastError('not-locked', `${this.component} holds no lock on ${show(address)}`);
      }
      return lock.levels.length > 1 ? { ...lock, levels: lock.levels.slice(0, -1) } : undefined;
    });
  }

  /** Whether another component's lock forbids `action`. */
  private isGuarded({ state: { lock } }: Revision, action: LockLevel): boolean {
    if (lock === undefined || lock.owner === this.component) return false;
    return lock.levels.some((level) => LOCK_LEVELS.indexOf(level) >= LOCK_LEVELS.indexOf(action));
  }

  private unguarded(present: Revision | undefined, address: Address, action: LockLevel): Revision {
    const entry = required(present, address);
    if (!this.isGuarded(entry, action)) return entry;
    throw new CastError('locked', `cannot ${action} ${show(address)}: ${entry.state.lock?.owner ?? ''} has locked it`);
  }

  private async readWhenFree(address: Address): Promise<StoredEntry | undefined> {
    for (;;) {
      const entry = await this.memories.read(address);
      if (entry === undefined || !this.isGuarded(entry, 'read')) return entry;
      await this.memories.changeAfter(entry, this.signal);
    }
  }

  private see({ state, data }: StoredEntry): Entry {
    const { id, subarchitecture, type, version } = state;
    this.seen.set(keyOf(state), version);
    return { id, subarchitecture, type, version, data: JSON.parse(data) as unknown };
  }
}
