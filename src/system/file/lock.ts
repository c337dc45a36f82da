/**
 * Lock files, by which Emacs sessions tell each other of unsaved changes. A lock is a symbolic link
 * to USER@HOST.PID, or a file with that text where there are no links. Others may add :BOOT-TIME.
 */
import { call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { handling } from '../../eval/handlers.ts';
import { dumpMode } from '../../eval/mode.ts';
import { bytesToHostText, hostTextToBytes } from '../../host/bytes.ts';
import { attempt, failureOf, hostFailure, unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { onExit } from '../../object/lifecycle.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { bufferFileTruename } from '../../text/buffer/variables.ts';
import { liveBuffers } from '../../text/buffer/registry.ts';
import { userLoginName } from '../environment/accounts.ts';
import { systemName } from '../environment/machine.ts';
import { encodeFileName } from './encoding.ts';
import { fileError, isAbsence, reporting } from './errors.ts';
import { expandFileName } from './expand.ts';
import { delegate } from './handlers.ts';
import { fileExists } from './predicates.ts';
import { verifyModtime } from './visit.ts';

const createLockfiles = defvar('create-lockfiles', t, { type: 'boolean' });

const LOCK_TEXT = /^(.*)@([^@]*)\.(-?\d+)(?:[:\uf022]-?\d+)?$/s;
const NO_LINKS = new Set(['EPERM', 'ENOSYS', 'ENOTSUP', 'ENAMETOOLONG']);

type Holder = 'nobody' | 'us' | { readonly user: string; readonly machine: string; readonly pid: number };

function textOf(value: Value): string {
  return value instanceof LispString ? value.text : '';
}

function ownMachine(): string {
  return textOf(systemName.value).replaceAll('@', '-');
}

function lockPath(file: LispString): string | undefined {
  const name = call1(intern('make-lock-file-name'), expandFileName(file));
  return name === nil ? undefined : encodeFileName(expandFileName(name));
}

function readLock(path: string): string | undefined {
  if (host.files.refusal(path, 0) === undefined && host.files.status(path, false).kind !== 'link') {
    return bytesToHostText(host.files.readFile(path));
  }
  return attempt(
    () => host.files.readLink(path),
    (code) => {
      if (isAbsence(code)) return undefined;
      throw hostFailure(code);
    },
  );
}

function isRunning(pid: number): boolean {
  if (pid <= 0 || pid >= 2 ** 31) return false;
  return failureOf(() => host.processes?.signal(pid, 0)) !== 'ESRCH';
}

/** Who holds the lock at `path`. One that an ended session has left, or an empty one, is removed. */
function holderOf(path: string): Holder {
  const text = readLock(path);
  if (text === undefined) return 'nobody';
  if (text !== '') {
    const parts = LOCK_TEXT.exec(text);
    if (parts === null) throw hostFailure('EINVAL');
    const holder = { user: parts[1], machine: parts[2], pid: Number(parts[3]) };
    if (holder.machine !== ownMachine()) return holder;
    if (holder.pid === host.environment.pid) return 'us';
    if (isRunning(holder.pid)) return holder;
  }
  host.files.remove(path);
  return 'nobody';
}

function writeLock(path: string): void {
  const text = `${textOf(userLoginName.value)}@${ownMachine()}.${host.environment.pid}`;
  attempt(
    () => host.files.symbolicLink(text, path),
    (code) => {
      if (!NO_LINKS.has(code)) return;
      const file = host.files.open(path, 'create', 0o644);
      unlessFailing(() => file.write(hostTextToBytes(text), null));
      file.close();
    },
  );
}

function isVisitedAndStale(file: LispString): boolean {
  const { text } = file;
  const buffer = liveBuffers().find((each) => textOf(bufferFileTruename.valueIn(each)) === text);
  return buffer !== undefined && verifyModtime(buffer) === nil && fileExists(file) !== nil;
}

/** Trouble with the lock never keeps anybody from editing. */
export const lockFile = defun('lock-file', { min: 1, max: 1 }, (name) => {
  const file = checkString(name);
  const handled = delegate(file, intern('lock-file'), file);
  if (handled !== undefined) return handled;
  if (dumpMode.isSet) return nil;
  const path = createLockfiles.isSet ? lockPath(file) : undefined;
  const currentHolder = (): Holder | undefined =>
    path === undefined ? undefined : unlessFailing(() => holderOf(path));
  if (isVisitedAndStale(file) && currentHolder() !== 'us') {
    call1(intern('userlock--ask-user-about-supersession-threat'), file);
  }
  const holder = currentHolder();
  if (path === undefined || holder === undefined || holder === 'us') return nil;
  if (holder !== 'nobody') {
    const opponent = makeString(`${holder.user}@${holder.machine} (pid ${holder.pid})`);
    if (call2(intern('ask-user-about-lock'), file, opponent) === nil) return nil;
    unlessFailing(() => host.files.remove(path));
  }
  unlessFailing(() => writeLock(path));
  return nil;
});

function removeOwnLock(file: LispString): void {
  const path = dumpMode.isSet ? undefined : lockPath(file);
  if (path === undefined) return;
  reporting('Unlocking file', [file], () => {
    if (holderOf(path) === 'us') host.files.remove(path);
  });
}

export const unlockFile = defun('unlock-file', { min: 1, max: 1 }, (name) => {
  const file = checkString(name);
  if (delegate(file, intern('unlock-file'), file) !== undefined) return nil;
  handling(
    list(fileError),
    () => removeOwnLock(file),
    (failure) => void call1(intern('userlock--handle-unlock-error'), failure),
  );
  return nil;
});

function unlockBuffer(buffer: LispBuffer): void {
  const file = bufferFileTruename.valueIn(buffer);
  if (buffer.text.isModified && file instanceof LispString) unlockFile(file);
}

onExit(() => [...liveBuffers()].forEach(unlockBuffer));

defun('lock-buffer', { min: 0, max: 1 }, (name) => {
  const file = name === nil ? bufferFileTruename.value : checkString(name);
  if (currentBuffer.text.isModified && file !== nil) lockFile(file);
  return nil;
});

defun('unlock-buffer', { min: 0, max: 0 }, () => {
  unlockBuffer(currentBuffer);
  return nil;
});

defun('file-locked-p', { min: 1, max: 1 }, (name) => {
  const file = checkString(name);
  const handled = delegate(file, intern('file-locked-p'), file);
  if (handled !== undefined) return handled;
  const path = lockPath(file);
  const holder = path === undefined ? 'nobody' : reporting('Testing file lock', [file], () => holderOf(path));
  if (holder === 'nobody') return nil;
  return holder === 'us' ? t : makeString(holder.user);
});
