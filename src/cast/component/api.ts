/** What a `JS` component is, and what it is given. */
import type { Address, Change, ChangeFilter, Entry, LockLevel, Proposal, TaskEnd, TaskState } from '../types.ts';

type Awaitable = Promise<void> | void;

/** An id alone is in the component's own subarchitecture. A `Change` and an `Entry` are addresses too. */
export type Target = string | Address;

export interface Task {
  readonly id: string;
  /** Waits until the task manager has decided. */
  decision(): Promise<'adopted' | 'rejected'>;
  state(): Promise<TaskState>;
  complete(outcome?: unknown): Promise<void>;
  retract(): Promise<void>;
}

export interface Subscription {
  cancel(): Promise<void>;
}

/** A failed operation rejects with a `CastError`. Data is copied as JSON. */
export interface Cast {
  readonly id: string;
  readonly subarchitecture: string | null;
  readonly args: Readonly<Record<string, string | undefined>>;
  /** Aborted when the component is told to stop. */
  readonly signal: AbortSignal;

  /** Without an id, a new one is made. */
  add(type: string, data: unknown, where?: Partial<Address>): Promise<Address & { readonly version: number }>;
  /** Gives the new version. */
  overwrite(target: Target, data: unknown): Promise<number>;
  delete(target: Target): Promise<void>;
  get<Data = unknown>(target: Target): Promise<Entry<Data>>;
  exists(target: Target): Promise<boolean>;
  /** The newest first. */
  query<Data = unknown>(type: string, options?: { subarchitecture?: string; limit?: number }): Promise<Entry<Data>[]>;
  lock(target: Target, level?: LockLevel): Promise<void>;
  tryLock(target: Target, level?: LockLevel): Promise<boolean>;
  unlock(target: Target): Promise<void>;
  /** The next event comes when the handler's promise has resolved. */
  subscribe(filter: ChangeFilter, handler: (change: Change) => Awaitable): Promise<Subscription>;

  propose(name: string, data?: unknown): Promise<Task>;
  /** For task managers. Gives false if the task is no longer waiting. */
  decide(task: string, state: 'adopted' | 'rejected'): Promise<boolean>;

  print(text: string): void;
  /** Prints if the component has the argument `--log` or `--debug`. */
  log(text: string): void;
  /** Prints if the component has the argument `--debug`. */
  debug(text: string): void;
  /** Gives false, at once, if the component is told to stop. */
  sleep(ms: number): Promise<boolean>;
  /** Stops the whole system, which exits with `status`. */
  shutdown(status?: number): Promise<void>;
}

/** An error that escapes from any of these is a crash. */
export interface Component {
  configure?(cast: Cast): Awaitable;
  start?(cast: Cast): Awaitable;
  /** May last as long as the component does. Events arrive meanwhile. */
  run?(cast: Cast): Awaitable;
  stop?(cast: Cast): Awaitable;
  /** For task managers. The task waits until `cast.decide` is called, here or later. */
  proposal?(cast: Cast, proposal: Proposal): Awaitable;
  taskEnded?(cast: Cast, end: TaskEnd): Awaitable;
}
