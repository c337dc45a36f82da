/** What components and working memories say to each other. Everything here is plain JSON. */

export interface Address {
  readonly id: string;
  readonly subarchitecture: string;
}

export interface Entry<Data = unknown> extends Address {
  readonly type: string;
  readonly version: number;
  readonly data: Data;
}

export const OPERATIONS = ['add', 'overwrite', 'delete'] as const;
export type Operation = (typeof OPERATIONS)[number];

export interface Change extends Address {
  readonly operation: Operation;
  /** The component that made the change. */
  readonly source: string;
  readonly type: string;
  readonly version: number;
}

/** A change must match every field that is given. */
export interface ChangeFilter {
  readonly operation?: Operation;
  readonly source?: string;
  readonly id?: string;
  readonly subarchitecture?: string;
  readonly type?: string;
  /** `local`, the default unless a subarchitecture is given, hears only the component's own. */
  readonly scope?: 'local' | 'global';
}

/** Each level also guards what those before it do. */
export const LOCK_LEVELS = ['overwrite', 'delete', 'read'] as const;
export type LockLevel = (typeof LOCK_LEVELS)[number];

export type TaskState = 'waiting' | 'adopted' | 'rejected';

export interface Proposal {
  readonly task: string;
  /** The component that proposed it. */
  readonly source: string;
  readonly name: string;
  readonly data: unknown;
}

export interface TaskEnd extends Omit<Proposal, 'data'> {
  readonly state: 'completed' | 'retracted';
  readonly outcome: unknown;
}
