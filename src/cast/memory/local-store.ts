/** The store of a system that runs on one machine. It keeps the last revision of each entry, in memory. */
import type { Address } from '../types.ts';
import { type EntryState, type Follower, keyOf, type Notice, type Store, type StoredEntry } from './store.ts';

export class LocalStore implements Store {
  private readonly entries = new Map<string, StoredEntry>();
  private follower: Follower | undefined;
  private revision = 0;

  read(address: Address): Promise<StoredEntry | undefined> {
    return Promise.resolve(this.entries.get(keyOf(address)));
  }

  write(state: EntryState, data: string, expected: number): Promise<number | undefined> {
    const key = keyOf(state);
    if ((this.entries.get(key)?.revision ?? 0) !== expected) return Promise.resolve(undefined);
    const revision = ++this.revision;
    this.entries.set(key, { revision, state, data });
    this.follower?.onEntry({ revision, state });
    return Promise.resolve(revision);
  }

  post(notice: Notice): Promise<void> {
    this.follower?.onNotice(notice);
    return Promise.resolve();
  }

  follow(follower: Follower): void {
    this.follower = follower;
    for (const { revision, state } of this.entries.values()) follower.onEntry({ revision, state });
  }

  catchUp(): Promise<void> {
    return Promise.resolve();
  }

  isEmpty(): Promise<boolean> {
    return Promise.resolve(this.entries.size === 0);
  }

  close(): void {
    this.follower = undefined;
  }
}
