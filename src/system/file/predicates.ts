/** Questions about what a file is and who may use it. Most answer nil for any trouble. */
import { defun } from '../../eval/define.ts';
import { unlessFailing } from '../../host/failure.ts';
import { Access } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { statusIfPresent } from './attributes.ts';
import { defineFileOperation } from './define.ts';
import { decodeFileName, encodeFileName } from './encoding.ts';
import { signalFileError } from './errors.ts';
import { expandAsFile, expandFileName } from './expand.ts';
import { delegate, delegateEither } from './handlers.ts';

const ONE_NAME = { min: 1, max: 1 };
const ONE_FILE = { min: 1, max: 1, asFile: true };

function permits(file: LispString, wanted: number): boolean {
  return host.files.refusal(encodeFileName(file), wanted) === undefined;
}

/** Why `path` cannot be a process's directory, as an errno name, if it cannot. */
export function directoryRefusal(path: string): string | undefined {
  const kind = host.files.kind(path);
  return kind === undefined || kind === 'directory' ? host.files.refusal(path, Access.execute) : 'ENOTDIR';
}

export const fileExists = defineFileOperation('file-exists-p', ONE_NAME, (file) => truth(permits(file, Access.exists)));

defineFileOperation('file-executable-p', ONE_NAME, (file) => truth(permits(file, Access.execute)));

defineFileOperation('file-readable-p', ONE_NAME, (file) => truth(permits(file, Access.read)));

defineFileOperation('file-writable-p', ONE_NAME, (file) => {
  const path = encodeFileName(file);
  const refusal = host.files.refusal(path, Access.write);
  if (refusal !== 'ENOENT') return truth(refusal === undefined);
  const directory = path.slice(0, path.lastIndexOf('/') + 1);
  return truth(host.files.refusal(directory, Access.write | Access.execute) === undefined);
});

defineFileOperation('file-directory-p', ONE_FILE, (file) =>
  truth(host.files.kind(encodeFileName(file)) === 'directory'),
);

defineFileOperation('file-regular-p', ONE_FILE, (file) => truth(host.files.kind(encodeFileName(file)) === 'file'));

defineFileOperation('file-accessible-directory-p', ONE_NAME, (file) =>
  truth(directoryRefusal(encodeFileName(file)) === undefined),
);

export const symlinkTarget = defineFileOperation('file-symlink-p', ONE_NAME, (file) => {
  const target = unlessFailing(() => host.files.readLink(encodeFileName(file)));
  return target === undefined ? nil : decodeFileName(target);
});

function swapCase(text: string): string {
  return text.replace(/[a-z]/gi, (letter) => String.fromCharCode(letter.charCodeAt(0) ^ 0x20));
}

/** Looks for the nearest existing name that has letters, and asks for it in the other case. */
defineFileOperation('file-name-case-insensitive-p', ONE_NAME, (file) => {
  const components = encodeFileName(file).split('/');
  for (let last = components.pop(); last !== undefined; last = components.pop()) {
    const [own, other] = [last, swapCase(last)].map((name) => [...components, name].join('/'));
    if (own === other || host.files.kind(own) === undefined) continue;
    if (host.files.kind(other) === undefined) break;
    return truth(
      unlessFailing(() => host.files.status(own, false).inode === host.files.status(other, false).inode) ?? false,
    );
  }
  return nil;
});

defun('access-file', { min: 2, max: 2 }, (file, action) => {
  const name = expandFileName(file);
  const { text } = checkString(action);
  const handled = delegate(name, intern('access-file'), name, action);
  if (handled !== undefined) return handled;
  const refusal = host.files.refusal(encodeFileName(name), Access.read);
  return refusal === undefined ? nil : signalFileError(text, refusal, file);
});

defun('file-newer-than-file-p', { min: 2, max: 2 }, (first, second) => {
  const names = [checkString(first), checkString(second)].map(expandAsFile);
  const handled = delegateEither(names[0], names[1], intern('file-newer-than-file-p'));
  if (handled !== undefined) return handled;
  const status = statusIfPresent(names[0], true);
  if (status === undefined) return nil;
  const other = statusIfPresent(names[1], true);
  return truth(other === undefined || status.modified > other.modified);
});
