/**
 * What a transport must provide: one ordered log for a whole system, with a compare-and-set for each entry.
 * Versions, locks and tasks are built on that alone, so no process owns a memory and none can take it down.
 */
import type { Address, LockLevel, Operation, Proposal, TaskEnd } from '../types.ts';

export interface EntryState extends Address {
  readonly type: string;
  readonly version: number;
  /** `lock` changes nothing but the lock. A deleted entry stays, to carry its version on. */
  readonly operation: Operation | 'lock';
  /** The component that last added, overwrote or deleted the entry. */
  readonly source: string;
  /** With `lock`, the revision of the last add or overwrite. */
  readonly written?: number;
  /** One level for each time that the owner has locked and not yet unlocked. */
  readonly lock?: { readonly owner: string; readonly levels: readonly LockLevel[] } | undefined;
}

export interface Revision {
  /** The place in the log, from 1. */
  readonly revision: number;
  readonly state: EntryState;
}

export interface StoredEntry extends Revision {
  /** JSON text. */
  readonly data: string;
}

/** News about tasks, for whichever component it concerns. */
export type Notice =
  | { readonly kind: 'proposed'; readonly subarchitecture: string; readonly proposal: Proposal }
  | { readonly kind: 'decided'; readonly task: string; readonly state: 'adopted' | 'rejected' }
  | { readonly kind: 'ended'; readonly subarchitecture: string; readonly end: TaskEnd }
  | { readonly kind: 'manager-started'; readonly subarchitecture: string }
  | { readonly kind: 'component-gone'; readonly component: string };

export interface Follower {
  onEntry(revision: Revision): void;
  onNotice(notice: Notice): void;
}

export interface Store {
  read(address: Address): Promise<StoredEntry | undefined>;
  /** Stores an entry if its last revision is `expected` (0 for none). Gives the new revision, or else undefined. */
  write(state: EntryState, data: string, expected: number): Promise<number | undefined>;
  post(notice: Notice): Promise<void>;
  /** Tells the one follower of every entry that there is, and then of all that is logged, in order. */
  follow(follower: Follower): void;
  /** Resolves when the follower has heard of all that was logged before the call. */
  catchUp(): Promise<void>;
  isEmpty(): Promise<boolean>;
  close(): void;
}

export const keyOf = ({ subarchitecture, id }: Address): string => `${subarchitecture}\n${id}`;
