/**
 * One process's view of a system's working memories. It remembers the newest state that it has met of each
 * entry, so that a write usually costs one trip to the store. That state may be stale: the store's
 * compare-and-set catches a write that relied on it, and a refusal is confirmed by a read.
 */
import { CastError } from '../errors.ts';
import type { Address, Change } from '../types.ts';
import { Condition, ignore } from '../waiting.ts';
import { type EntryState, keyOf, type Notice, type Revision, type Store, type StoredEntry } from './store.ts';

export interface Listener {
  onChange?(change: Change): void;
  onNotice?(notice: Notice): void;
}

export const isPresent = <T extends Revision>(entry: T | undefined): entry is T =>
  entry !== undefined && entry.state.operation !== 'delete';

const typeKey = ({ subarchitecture, type }: Pick<EntryState, 'subarchitecture' | 'type'>): string =>
  `${subarchitecture}\n${type}`;

const writtenAt = ({ revision, state }: Revision): number => state.written ?? revision;

export class Memories {
  readonly store: Store;
  private readonly known = new Map<string, Revision>();
  /** Those of `known` that are not deleted, by subarchitecture and type. */
  private readonly byType = new Map<string, Set<Revision>>();
  /** The end of the line of operations on an entry, while there are any. */
  private readonly turns = new Map<string, Promise<unknown>>();
  private readonly watched = new Map<string, Condition>();
  private readonly listeners = new Set<Listener>();
  private isFollowing = false;

  constructor(store: Store) {
    this.store = store;
  }

  read(address: Address): Promise<StoredEntry | undefined> {
    return this.inTurn(address, () => this.fetch(address));
  }

  /** Stores the state that `decide` makes of the present one. `decide` refuses with a `CastError`. */
  write(address: Address, data: string, decide: (present: Revision | undefined) => EntryState): Promise<EntryState> {
    return this.inTurn(address, async () => {
      let present = this.known.get(keyOf(address));
      for (let isFresh = false; ; isFresh = true) {
        let state: EntryState | undefined;
        try {
          state = decide(present);
        } catch (thrown) {
          if (isFresh || !(thrown instanceof CastError)) throw thrown;
        }
        if (state !== undefined && (await this.commit(state, data, present))) return state;
        present = await this.fetch(address);
      }
    });
  }

  /** Replaces an entry's lock by what `decide` gives, unless that is `keep`. Gives the entry as it was. */
  relock(
    address: Address,
    decide: (present: Revision | undefined) => EntryState['lock'] | 'keep',
  ): Promise<Revision | undefined> {
    return this.inTurn(address, async () => {
      for (;;) {
        const present = await this.fetch(address);
        const lock = decide(present);
        if (lock === 'keep' || present === undefined) return present;
        const state = { ...present.state, operation: 'lock', written: writtenAt(present), lock } as const;
        if (await this.commit(state, present.data, present)) return present;
      }
    });
  }

  /** Takes away the locks of components that have ended. */
  async releaseLocks(isGone: (owner: string) => boolean): Promise<void> {
    if (await this.store.isEmpty()) return;
    await this.catchUp();
    const isAbandoned = (entry: Revision | undefined): boolean =>
      entry?.state.lock !== undefined && isGone(entry.state.lock.owner);
    for (const { state } of [...this.known.values()].filter(isAbandoned)) {
      await this.relock(state, (present) => (isAbandoned(present) ? undefined : 'keep'));
    }
  }

  /** The entries of a type, the one most recently added or overwritten first. */
  async list(subarchitecture: string, type: string): Promise<Address[]> {
    await this.catchUp();
    const found = [...(this.byType.get(typeKey({ subarchitecture, type })) ?? [])];
    return found.sort((left, right) => writtenAt(right) - writtenAt(left)).map(({ state }) => state);
  }

  /** Waits until an entry has a later revision than `entry`. */
  async changeAfter(entry: Revision, signal: AbortSignal): Promise<void> {
    this.follow();
    const key = keyOf(entry.state);
    if ((this.known.get(key)?.revision ?? 0) > entry.revision) return;
    const condition = this.watched.get(key) ?? new Condition();
    this.watched.set(key, condition);
    await condition.next(signal);
  }

  /** Until `signal` is aborted, `listener` hears of all that happens after this resolves, and of nothing before the call. */
  async listen(listener: Listener, signal: AbortSignal): Promise<void> {
    await this.catchUp();
    if (signal.aborted) return;
    this.listeners.add(listener);
    signal.addEventListener('abort', () => this.forget(listener), { once: true });
  }

  forget(listener: Listener): void {
    this.listeners.delete(listener);
  }

  catchUp(): Promise<void> {
    this.follow();
    return this.store.catchUp();
  }

  /** Following starts at first need, since a process that only writes has no use for the log. */
  private follow(): void {
    if (this.isFollowing) return;
    this.isFollowing = true;
    this.store.follow({
      onEntry: (entry) => {
        this.remember(entry);
        const { operation, source, id, subarchitecture, type, version } = entry.state;
        if (operation === 'lock') return;
        const change = { operation, source, id, subarchitecture, type, version };
        for (const listener of this.listeners) listener.onChange?.(change);
      },
      onNotice: (notice) => {
        for (const listener of this.listeners) listener.onNotice?.(notice);
      },
    });
  }

  private remember({ revision, state }: Revision): void {
    const key = keyOf(state);
    const old = this.known.get(key);
    if ((old?.revision ?? 0) >= revision) return;
    const entry = { revision, state };
    this.known.set(key, entry);
    if (old !== undefined) this.byType.get(typeKey(old.state))?.delete(old);
    if (state.operation !== 'delete') {
      const kind = typeKey(state);
      this.byType.set(kind, (this.byType.get(kind) ?? new Set()).add(entry));
    }
    this.watched.get(key)?.notify();
    this.watched.delete(key);
  }

  private async fetch(address: Address): Promise<StoredEntry | undefined> {
    const entry = await this.store.read(address);
    if (entry !== undefined) this.remember(entry);
    return entry;
  }

  private async commit(state: EntryState, data: string, present: Revision | undefined): Promise<boolean> {
    const revision = await this.store.write(state, data, present?.revision ?? 0);
    if (revision !== undefined) this.remember({ revision, state });
    return revision !== undefined;
  }

  /** Operations on one entry take effect in the order of their calls, even if the caller awaits none. */
  private inTurn<T>(address: Address, operation: () => Promise<T>): Promise<T> {
    const key = keyOf(address);
    const result = this.turns.get(key)?.then(operation) ?? operation();
    const turn: Promise<unknown> = result.catch(ignore).then(() => {
      if (this.turns.get(key) === turn) this.turns.delete(key);
    });
    this.turns.set(key, turn);
    return result;
  }
}
