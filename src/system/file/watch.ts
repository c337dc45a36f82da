/**
 * File notification, behind the `inotify` primitives. The host says only that a name has come, gone
 * or changed, so the finer events are told apart by comparing with what was known of the entry.
 * Opening, reading and closing go unreported.
 */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import type { ChannelEvent, ChannelId } from '../../host/channels.ts';
import { attempt, describeFailure, hostFailure, unlessFailing } from '../../host/failure.ts';
import type { FileStatus } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { list, listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { provideFeature } from '../../data/features.ts';
import { closeChannel, listenOn, type Listener } from '../events.ts';
import { runProtected } from '../protect.ts';
import { decodeFileName } from './encoding.ts';
import { fileNotifyError } from './errors.ts';
import { plainPath } from './expand.ts';

const EVENTS =
  'access attrib close-write close-nowrite create delete delete-self modify move-self moved-from moved-to open';
const GROUPS: Partial<Record<string, string>> = {
  t: EVENTS,
  'all-events': EVENTS,
  move: 'moved-from moved-to',
  close: 'close-write close-nowrite',
};
/** Milliseconds for the second half of a renaming to arrive. */
const RENAME_DELAY = 5;

type Change = Extract<ChannelEvent, { kind: 'file' }>;

const watches = new Map<ChannelId, Watch>();
let lastCookie = 0;

function statusAt(path: string): FileStatus | undefined {
  return unlessFailing(() => host.files.status(path, false));
}

class Watch implements Listener {
  readonly descriptor: Cons;
  private readonly channel: ChannelId;
  private readonly file: LispString;
  private readonly path: string;
  private readonly aspects: ReadonlySet<string>;
  private readonly callback: Value;
  private own: FileStatus;
  private readonly entries = new Map<string, FileStatus | undefined>();
  private readonly changes: Change[] = [];
  private lastArrival = 0;

  constructor(file: LispString, aspects: ReadonlySet<string>, callback: Value) {
    this.file = file;
    this.path = host.files.realPath(plainPath(file));
    this.aspects = aspects;
    this.callback = callback;
    this.own = host.files.status(this.path, true);
    if (this.own.kind !== 'directory' && aspects.has('onlydir')) throw hostFailure('ENOTDIR');
    if (host.channels === undefined) throw hostFailure('ENOSYS');
    for (const name of this.own.kind === 'directory' ? host.files.list(this.path) : []) {
      this.entries.set(name, statusAt(`${this.path}/${name}`));
    }
    this.channel = host.channels.watch(this.path);
    this.descriptor = cons(this.channel, 0);
    watches.set(this.channel, this);
    listenOn(this.channel, this);
  }

  receive(event: ChannelEvent): void {
    if (event.kind === 'file') this.changes.push(event);
    this.lastArrival = host.clock.monotonic();
  }

  get dueTime(): number {
    return this.changes.length === 0 ? Infinity : this.lastArrival + RENAME_DELAY;
  }

  dispatch(): boolean {
    if (host.clock.monotonic() < this.dueTime) return false;
    for (let change = this.changes.shift(); change !== undefined; change = this.changes.shift()) {
      if (this.concernsItself(change)) this.examineSelf(change);
      else this.examineEntry(change);
    }
    return false;
  }

  remove(): void {
    watches.delete(this.channel);
    this.changes.length = 0;
    closeChannel(this.channel);
  }

  /** The host gives an event of the watched file itself under that file's own name. */
  private concernsItself({ name }: Change): boolean {
    if (this.own.kind !== 'directory') return true;
    return this.path.endsWith(`/${name}`) && !this.entries.has(name) && statusAt(`${this.path}/${name}`) === undefined;
  }

  private examineSelf({ change }: Change): void {
    const now = statusAt(this.path);
    if (now?.inode === this.own.inode) {
      this.report(changeAspect(this.own, now), this.file, now);
      this.own = now;
    } else if (change === 'rename') {
      this.report('delete-self', this.file, undefined);
      this.report('ignored', this.file, undefined);
      this.remove();
    }
  }

  private examineEntry({ change, name }: Change): void {
    const known = this.entries.get(name);
    const now = statusAt(`${this.path}/${name}`);
    const isSame = known !== undefined && known.inode === now?.inode;
    // For an entry that is a directory, the host calls every change a renaming.
    if (change === 'change' || (isSame && known.kind === 'directory')) {
      if (isSame) this.entries.set(name, now);
      this.report(changeAspect(known, now), decodeFileName(name), now);
    } else if (!this.entries.has(name)) {
      this.entries.set(name, now);
      this.report('create', decodeFileName(name), now);
    } else if (!this.followRename(name, known)) {
      this.entries.delete(name);
      this.report('delete', decodeFileName(name), known);
    }
  }

  /** Reports a renaming if the next change is the arrival of the file that `known` describes. */
  private followRename(name: string, known: FileStatus | undefined): boolean {
    const next = this.changes.at(0);
    if (known === undefined || next?.change !== 'rename' || next.name === name) return false;
    const arrived = statusAt(`${this.path}/${next.name}`);
    if (arrived?.inode !== known.inode) return false;
    this.changes.shift();
    this.entries.delete(name);
    this.entries.set(next.name, arrived);
    const cookie = ++lastCookie;
    this.report('moved-from', decodeFileName(name), known, cookie);
    this.report('moved-to', decodeFileName(next.name), known, cookie);
    return true;
  }

  private report(aspect: string, name: LispString, status: FileStatus | undefined, cookie = 0): void {
    if (!watches.has(this.channel) || !this.aspects.has(aspect)) return;
    const aspects = [...(status?.kind === 'directory' ? ['isdir'] : []), aspect].map(intern);
    const event = list(this.descriptor, listFrom(aspects), name, cookie);
    runProtected('error in file notification: ', () => call1(this.callback, event));
  }
}

function changeAspect(before: FileStatus | undefined, now: FileStatus | undefined): string {
  if (before === undefined || now === undefined) return 'modify';
  const hasNewOwner = before.mode !== now.mode || before.uid !== now.uid || before.gid !== now.gid;
  // Only setting a file's times makes them differ from the time of its last change.
  const isTouched = before.size === now.size && now.modified !== now.changed;
  return hasNewOwner || isTouched || now.kind === 'directory' ? 'attrib' : 'modify';
}

function parseAspects(aspects: Value): Set<string> {
  const names = (aspects instanceof Cons || aspects === nil ? listToArray(aspects) : [aspects]).flatMap((aspect) => {
    const name = asSymbol(aspect)?.name ?? '';
    const isKnown =
      Object.hasOwn(GROUPS, name) || `${EVENTS} dont-follow onlydir ignored unmount`.split(' ').includes(name);
    return isKnown
      ? (GROUPS[name] ?? name).split(' ')
      : signal(fileNotifyError, 'Unknown aspect', 'Invalid argument', aspect);
  });
  return new Set(names);
}

function isDescriptor(value: Value): value is Cons & { car: number } {
  return value instanceof Cons && typeof value.car === 'number' && typeof value.cdr === 'number';
}

defun('inotify-add-watch', { min: 3, max: 3 }, (file, aspects, callback) =>
  attempt(
    () => new Watch(checkString(file), parseAspects(aspects), callback).descriptor,
    (code) => signal(fileNotifyError, 'Could not add watch for file', describeFailure(code), file),
  ),
);

defun('inotify-rm-watch', { min: 1, max: 1 }, (descriptor) => {
  if (!isDescriptor(descriptor)) return signal(fileNotifyError, 'Invalid descriptor ', 'Invalid argument', descriptor);
  watches.get(descriptor.car)?.remove();
  return t;
});

defun('inotify-valid-p', { min: 1, max: 1 }, (descriptor) =>
  truth(isDescriptor(descriptor) && watches.has(descriptor.car)),
);

onBoot(() => provideFeature('inotify'));
