/** Tasks. Proposer and task manager each keep their own side, and tell the other through the store's notices. */
import { randomUUID } from 'node:crypto';
import { CastError } from '../errors.ts';
import type { Proposal, TaskEnd, TaskState } from '../types.ts';
import { Condition, ignore } from '../waiting.ts';
import type { Memories } from './memories.ts';
import type { Notice } from './store.ts';

export interface TaskParty {
  readonly memories: Memories;
  readonly id: string;
  readonly subarchitecture: string;
  readonly signal: AbortSignal;
}

export class ProposedTasks {
  private readonly party: TaskParty;
  /** Set if the task manager is the built-in one, which is not asked, since it adopts everything. It writes that one's log. */
  private readonly builtInLog: ((text: string) => void) | undefined;
  private readonly open = new Map<string, { proposal: Proposal; state: TaskState }>();
  private readonly changed = new Condition();
  private listening: Promise<void> | undefined;

  constructor(party: TaskParty, builtInLog: ((text: string) => void) | undefined) {
    this.party = party;
    this.builtInLog = builtInLog;
  }

  async propose(name: string, data: unknown): Promise<string> {
    const { memories, id, subarchitecture, signal } = this.party;
    const proposal = { task: randomUUID(), source: id, name, data };
    if (this.builtInLog !== undefined) {
      this.open.set(proposal.task, { proposal, state: 'adopted' });
      this.builtInLog(`adopted ${name} for ${id}`);
      return proposal.task;
    }
    await (this.listening ??= memories.listen(this, signal));
    this.open.set(proposal.task, { proposal, state: 'waiting' });
    try {
      await memories.store.post({ kind: 'proposed', subarchitecture, proposal });
    } catch (thrown) {
      this.open.delete(proposal.task);
      throw thrown;
    }
    return proposal.task;
  }

  /** A rejected task is forgotten once its proposer has been told. */
  async decision(task: string, waits: boolean): Promise<TaskState> {
    while (waits && this.find(task).state === 'waiting') await this.changed.next(this.party.signal);
    const { state } = this.find(task);
    if (state === 'rejected') this.open.delete(task);
    return state;
  }

  async end(task: string, state: TaskEnd['state'], outcome: unknown): Promise<void> {
    const { memories, subarchitecture } = this.party;
    const { proposal, state: before } = this.find(task);
    const { source, name } = proposal;
    if (state === 'completed' && before !== 'adopted') {
      throw new CastError('invalid', `the task ${name} is ${before}, and only an adopted one can be completed`);
    }
    this.open.delete(task);
    this.changed.notify();
    if (before === 'rejected') return;
    if (this.builtInLog !== undefined) this.builtInLog(`${source} ${state} ${name}`);
    else await memories.store.post({ kind: 'ended', subarchitecture, end: { task, source, name, state, outcome } });
  }

  onNotice(notice: Notice): void {
    const { memories, subarchitecture } = this.party;
    if (notice.kind === 'decided') {
      const task = this.open.get(notice.task);
      if (task?.state === 'waiting') task.state = notice.state;
      this.changed.notify();
    } else if (notice.kind === 'manager-started' && notice.subarchitecture === subarchitecture) {
      // A task manager that was restarted has forgotten what it had left waiting.
      for (const { proposal, state } of this.open.values()) {
        if (state === 'waiting') memories.store.post({ kind: 'proposed', subarchitecture, proposal }).catch(ignore);
      }
    }
  }

  private find(task: string): { proposal: Proposal; state: TaskState } {
    const found = this.open.get(task);
    if (found === undefined) throw new CastError('missing', `there is no open task ${task}`);
    return found;
  }
}

type Deliver = (method: 'proposal' | 'taskEnded', params: Proposal | TaskEnd) => void;

export class ManagedTasks {
  private readonly party: TaskParty;
  private readonly deliver: Deliver;
  private readonly open = new Map<string, { source: string; name: string; isAdopted: boolean }>();

  constructor(party: TaskParty, deliver: Deliver) {
    this.party = party;
    this.deliver = deliver;
  }

  async start(): Promise<void> {
    const { memories, subarchitecture, signal } = this.party;
    await memories.listen(this, signal);
    await memories.store.post({ kind: 'manager-started', subarchitecture });
  }

  /** Gives false if the task is not waiting: it may have been retracted meanwhile. */
  async decide(task: string, state: 'adopted' | 'rejected'): Promise<boolean> {
    const found = this.open.get(task);
    if (found === undefined || found.isAdopted) return false;
    if (state === 'adopted') found.isAdopted = true;
    else this.open.delete(task);
    await this.party.memories.store.post({ kind: 'decided', task, state });
    return true;
  }

  onNotice(notice: Notice): void {
    if ('subarchitecture' in notice && notice.subarchitecture !== this.party.subarchitecture) return;
    if (notice.kind === 'proposed' && !this.open.has(notice.proposal.task)) {
      const { task, source, name } = notice.proposal;
      this.open.set(task, { source, name, isAdopted: false });
      this.deliver('proposal', notice.proposal);
    } else if (notice.kind === 'ended') {
      this.finish(notice.end);
    } else if (notice.kind === 'component-gone') {
      for (const [task, { source, name }] of this.open) {
        if (source === notice.component) this.finish({ task, source, name, state: 'retracted', outcome: null });
      }
    }
  }

  private finish(end: TaskEnd): void {
    this.open.delete(end.task);
    this.deliver('taskEnded', end);
  }
}
