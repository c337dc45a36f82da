/** A file's modes, owner and times. */
import { call2 } from '../../eval/call.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { handling } from '../../eval/handlers.ts';
import { attempt, unlessFailing } from '../../host/failure.ts';
import type { FileKind, FileStatus } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { checkFixnum } from '../../object/check.ts';
import { car } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { normalizeInteger } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { findGroup, findUser } from '../environment/accounts.ts';
import { makeTimestamp, timeToNanoseconds } from '../../data/time/timestamp.ts';
import { defineFileOperation } from './define.ts';
import { decodeFileName, encodeFileName } from './encoding.ts';
import { isAbsence, reporting, signalFileError } from './errors.ts';
import { expandFileName } from './expand.ts';
import { delegate } from './handlers.ts';

const KIND_LETTERS: Record<FileKind, string> = {
  file: '-',
  directory: 'd',
  link: 'l',
  fifo: 'p',
  socket: 's',
  'character-device': 'c',
  'block-device': 'b',
};

const attributesOperation = intern('file-attributes');

/** The status of `file`, or `undefined` if there is no such file. Other trouble is an error. */
export function statusIfPresent(file: LispString, followLinks: boolean): FileStatus | undefined {
  return attempt(
    () => host.files.status(encodeFileName(file), followLinks),
    (code) => (isAbsence(code) ? undefined : signalFileError('Getting attributes', code, file)),
  );
}

/** The ten letters that `ls -l` shows. */
function modeText({ kind, mode }: FileStatus): string {
  const triples = ['sS', 'sS', 'tT'].map((specialLetters, index) => {
    const bits = mode >> (6 - 3 * index);
    const executeLetters = (mode & (0o4000 >> index)) === 0 ? 'x-' : specialLetters;
    return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + executeLetters[bits & 1 ? 0 : 1];
  });
  return KIND_LETTERS[kind] + triples.join('');
}

function typeAttribute(file: LispString, { kind }: FileStatus): Value {
  if (kind !== 'link') return kind === 'directory' ? t : nil;
  const target = unlessFailing(() => host.files.readLink(encodeFileName(file)));
  return target === undefined ? nil : decodeFileName(target);
}

export function attributesOf(file: LispString, idFormat: Value): Value {
  const status = statusIfPresent(file, false);
  if (status === undefined) return nil;
  const identify = (id: number, find: (id: number) => { name: string } | undefined): Value => {
    const account = idFormat === nil || idFormat === intern('integer') ? undefined : find(id);
    return account === undefined ? id : makeString(account.name);
  };
  return list(
    typeAttribute(file, status),
    status.links,
    identify(status.uid, findUser),
    identify(status.gid, findGroup),
    makeTimestamp(status.accessed),
    makeTimestamp(status.modified),
    makeTimestamp(status.changed),
    status.size,
    makeString(modeText(status)),
    t,
    normalizeInteger(status.inode),
    normalizeInteger(status.device),
  );
}

defun('file-attributes', { min: 1, max: 2 }, (file, idFormat) => {
  const name = handling<LispString | null>(
    ANY_ERROR,
    () => expandFileName(file),
    () => nil,
  );
  if (name === nil) return nil;
  const handled = delegate(name, attributesOperation, name, ...(idFormat === nil ? [] : [idFormat]));
  return handled !== undefined ? handled : attributesOf(name, idFormat);
});

defun('file-attributes-lessp', { min: 2, max: 2 }, (a, b) => call2(intern('string-lessp'), car(a), car(b)));

export const fileModes = defineFileOperation(
  'file-modes',
  { min: 1, max: 2, asFile: true },
  (file, flag) => statusIfPresent(file, flag === nil)?.mode ?? nil,
);

defineFileOperation(
  'set-file-modes',
  { min: 2, max: 3, interactive: '(let ((file (read-file-name "File: "))) (list file (read-file-modes nil file)))' },
  (file, mode, flag) => {
    const bits = checkFixnum(mode) & 0o7777;
    if (flag !== nil && statusIfPresent(file, false)?.kind === 'link') signalFileError('Doing chmod', 'ENOTSUP', file);
    reporting('Doing chmod', [file], () => host.files.setMode(encodeFileName(file), bits));
    return nil;
  },
);

defineFileOperation('set-file-times', { min: 1, max: 3 }, (file, timestamp, flag) => {
  const time = timeToNanoseconds(timestamp);
  reporting('Setting file times', [file], () => host.files.setTimes(encodeFileName(file), time, time, flag === nil));
  return t;
});

defun('default-file-modes', { min: 0, max: 0 }, () => ~host.files.creationMask() & 0o777);

defun('set-default-file-modes', { min: 1, max: 1 }, (mode) => {
  host.files.setCreationMask(~checkFixnum(mode) & 0o777);
  return nil;
});

defineFileOperation('file-system-info', { min: 1, max: 1 }, (file) => {
  const space = attempt(
    () => host.files.space?.(encodeFileName(file)),
    (code) => (isAbsence(code) || code === 'ENOSYS' ? undefined : signalFileError('Getting attributes', code, file)),
  );
  return space === undefined ? nil : list(...[space.total, space.free, space.available].map(normalizeInteger));
});

// Local files answer as in an Emacs that is built without ACLs and SELinux. Handlers may know better.
defineFileOperation('file-acl', { min: 1, max: 1 }, () => nil);
defineFileOperation('set-file-acl', { min: 2, max: 2 }, () => nil);
defineFileOperation('file-selinux-context', { min: 1, max: 1 }, () => list(nil, nil, nil, nil));
defineFileOperation('set-file-selinux-context', { min: 2, max: 2 }, () => nil);
