/** Making, copying, linking, renaming and deleting files. */
import { withBinding, withUnwinding } from '../../eval/bindings.ts';
import { call, call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { attempt, failureOf, unlessFailing } from '../../host/failure.ts';
import type { FileStatus } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { encodeFileName, nameString } from './encoding.ts';
import { fileAlreadyExists, fileDateError, fileError, reporting, signalFileError } from './errors.ts';
import { expandFileName } from './expand.ts';
import { delegate, delegateEither } from './handlers.ts';
import { directoryFileName, fileNameNondirectory } from './names.ts';
import { closeOnUnwind, readInPieces } from './open.ts';
import { symlinkTarget } from './predicates.ts';

const deleteByMovingToTrash = defvar('delete-by-moving-to-trash', nil, { type: 'boolean' });

function statusOf(file: LispString, followLinks: boolean): FileStatus | undefined {
  return unlessFailing(() => host.files.status(encodeFileName(file), followLinks));
}

function isSameFile(a: FileStatus | undefined, b: FileStatus | undefined): boolean {
  return a !== undefined && a.inode === b?.inode && a.device === b.device;
}

/** Signals if `file` exists, unless there is a `question` function and the user agrees to `action`. */
export function refuseExisting(file: LispString, action: string, question?: 'yes-or-no-p' | 'y-or-n-p'): void {
  const status = statusOf(file, false);
  if (status === undefined) return;
  if (status.kind === 'directory' && question !== undefined) signal(fileError, 'File is a directory', file);
  const prompt = makeString(`File ${file.text} already exists; ${action} anyway? `);
  if (question === undefined || call1(intern(question), prompt) === nil) {
    signal(fileAlreadyExists, 'File already exists', file);
  }
}

/** Acts on an OK-IF-ALREADY-EXISTS argument. */
function confirmOverwrite(file: LispString, action: string, permission: Value): void {
  if (permission === nil) refuseExisting(file, action);
  else if (typeof permission === 'number') refuseExisting(file, action, 'yes-or-no-p');
}

/** The absolute name of `target`, which as a directory name stands for the like-named file in it. */
function expandTarget(source: LispString, target: Value): LispString {
  if (!checkString(target).text.endsWith('/')) return expandFileName(target);
  return expandFileName(fileNameNondirectory(source), target);
}

function copyContents(source: LispString, target: LispString, permission: Value, keepsOwner: boolean): FileStatus {
  const { files } = host;
  const input = reporting('Opening input file', [source], () => files.open(encodeFileName(source), 'read'));
  closeOnUnwind(input);
  const status = reporting('Input file status', [source], () => input.status());
  if (status.kind !== 'file')
    signalFileError('Non-regular file', status.kind === 'directory' ? 'EISDIR' : 'EINVAL', source);
  confirmOverwrite(target, 'copy to it', permission);
  if (isSameFile(status, statusOf(target, true))) {
    signal(fileError, 'Input and output files are the same', 'Success', source, target);
  }
  const permissions = status.mode & (keepsOwner ? 0o700 : 0o777);
  const mode = permission === nil ? 'create' : 'replace';
  const output = reporting('Opening output file', [target], () =>
    files.open(encodeFileName(target), mode, permissions),
  );
  const close = closeOnUnwind(output);
  readInPieces(input, source, (bytes) => reporting('Write error', [target], () => output.write(bytes, null)));
  reporting('Write error', [target], close);
  return status;
}

/** Tries to give `path` the owner in `status`, and returns the mode bits that are then safe to give it. */
function copyOwner(path: string, status: FileStatus): number {
  const succeeds = (uid: number): boolean => failureOf(() => host.files.setOwner(path, uid, status.gid)) === undefined;
  if (succeeds(status.uid)) return status.mode;
  if (succeeds(-1)) return status.mode & ~0o4000;
  // Another group now owns the file, and gets no more than everybody does.
  return (status.mode & ~0o6070) | ((status.mode & 7) << 3);
}

const copyFile = defun(
  'copy-file',
  { min: 2, max: 6, interactive: 'fCopy file: \nGCopy %s to file: \np\nP' },
  (file, newName, permission, keepTime, keepOwner, keepPermissions) => {
    const source = expandFileName(file);
    const target = expandTarget(source, newName);
    const handled = delegateEither(
      source,
      target,
      intern('copy-file'),
      permission,
      keepTime,
      keepOwner,
      keepPermissions,
    );
    if (handled !== undefined) return handled;
    const status = withUnwinding(() => copyContents(source, target, permission, keepOwner !== nil));
    const path = encodeFileName(target);
    if (keepOwner !== nil || keepPermissions !== nil) {
      const mode = keepOwner === nil ? status.mode : copyOwner(path, status);
      const masked = keepPermissions === nil ? mode & ~host.files.creationMask() : mode;
      reporting('Copying permissions to', [target], () => host.files.setMode(path, masked));
    }
    if (keepTime !== nil) {
      attempt(
        () => host.files.setTimes(path, status.accessed, status.modified, true),
        () => signal(fileDateError, 'Cannot set file date', target),
      );
    }
    return nil;
  },
);

/** Runs `makeLink`, and again after removing `target` if that is in the way and may go. */
function linkOver(target: LispString, action: string, permission: Value, makeLink: () => void): string | undefined {
  const failure = failureOf(makeLink);
  if (failure !== 'EEXIST') return failure;
  confirmOverwrite(target, action, permission);
  unlessFailing(() => host.files.remove(encodeFileName(target)));
  return failureOf(makeLink);
}

defun(
  'add-name-to-file',
  { min: 2, max: 3, interactive: 'fAdd name to file: \nGName to add to %s: \np' },
  (file, newName, permission) => {
    const source = expandFileName(file);
    const target = expandTarget(source, newName);
    const handled = delegateEither(source, target, intern('add-name-to-file'), permission);
    if (handled !== undefined) return handled;
    const failure = linkOver(target, 'make it a new name', permission, () =>
      host.files.link(encodeFileName(source), encodeFileName(target)),
    );
    return failure === undefined ? nil : signalFileError('Adding new name', failure, source, target);
  },
);

/** What a user means by typing `name` as the contents of a link. */
function typedLinkContents(name: LispString): LispString {
  if (name.text.startsWith('~')) return expandFileName(name);
  return name.text.startsWith('/:') ? nameString(name.text.slice(2), name.multibyte) : name;
}

const makeSymbolicLink = defun(
  'make-symbolic-link',
  { min: 2, max: 3, interactive: 'FMake symbolic link to file: \nGMake symbolic link to file %s: \np' },
  (file, linkName, permission) => {
    const contents = typeof permission === 'number' ? typedLinkContents(checkString(file)) : checkString(file);
    const link = expandTarget(contents, linkName);
    const handled = delegate(link, intern('make-symbolic-link'), contents, link, permission);
    if (handled !== undefined) return handled;
    const failure = linkOver(link, 'make it a link', permission, () =>
      host.files.symbolicLink(encodeFileName(contents), encodeFileName(link)),
    );
    return failure === undefined ? nil : signalFileError('Making symbolic link', failure, contents, link);
  },
);

function moveAcrossDevices(source: LispString, target: LispString): void {
  const kind = statusOf(source, false)?.kind;
  if (kind === 'directory') call(intern('copy-directory'), source, target, t, nil);
  else if (kind === 'link') makeSymbolicLink(symlinkTarget(source), target, t);
  else copyFile(source, target, t, t, t, t);
  withBinding(deleteByMovingToTrash.symbol, nil, () =>
    kind === 'directory' ? call2(intern('delete-directory'), source, t) : call2(intern('delete-file'), source, nil),
  );
}

/** Whether the two names are spellings of one directory entry on a file system that ignores case. */
function differOnlyInCase(source: LispString, target: LispString): boolean {
  if (source.text === target.text || source.text.toLowerCase() !== target.text.toLowerCase()) return false;
  return call1(intern('file-name-case-insensitive-p'), source) !== nil;
}

defun(
  'rename-file',
  { min: 2, max: 3, interactive: 'fRename file: \nGRename %s to file: \np' },
  (file, newName, permission) => {
    const source = expandFileName(file);
    const target = expandTarget(directoryFileName(source), newName);
    const handled = delegateEither(source, target, intern('rename-file'), permission);
    if (handled !== undefined) return handled;
    if (statusOf(source, false) !== undefined && !differOnlyInCase(source, target)) {
      confirmOverwrite(target, 'rename to it', permission);
    }
    attempt(
      () => host.files.rename(encodeFileName(source), encodeFileName(target)),
      (code) =>
        code === 'EXDEV' ? moveAcrossDevices(source, target) : signalFileError('Renaming', code, source, target),
    );
    return nil;
  },
);

defun('make-directory-internal', { min: 1, max: 1 }, (directory) => {
  const name = expandFileName(directory);
  reporting('Creating directory', [name], () => host.files.makeDirectory(encodeFileName(name), 0o777));
  return nil;
});

defun('delete-directory-internal', { min: 1, max: 1 }, (directory) => {
  const name = directoryFileName(expandFileName(directory));
  reporting('Removing directory', [name], () => host.files.removeDirectory(encodeFileName(name)));
  return nil;
});

defun('delete-file-internal', { min: 1, max: 1 }, (file) => {
  const name = expandFileName(file);
  attempt(
    () => host.files.remove(encodeFileName(name)),
    (code) => (code === 'ENOENT' ? undefined : signalFileError('Removing old name', code, name)),
  );
  return nil;
});
