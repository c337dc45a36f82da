/** The `file-error` family, and the step from a host's failure to one of them. */
import { defineError } from '../../eval/conditions.ts';
import { attempt, describeFailure } from '../../host/failure.ts';
import { signal } from '../../object/signal.ts';
import type { LispSymbol } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';

export const fileError = defineError('file-error', 'File error');
export const fileAlreadyExists = defineError('file-already-exists', 'File already exists', 'file-error');
export const fileDateError = defineError('file-date-error', 'Cannot set file date', 'file-error');
export const fileNotifyError = defineError('file-notify-error', 'File notification error', 'file-error');
const fileMissing = defineError('file-missing', 'File is missing', 'file-error');
const permissionDenied = defineError('permission-denied', 'Cannot access file or directory', 'file-error');
defineError('remote-file-error', 'Remote file error', 'file-error');

function conditionFor(code: string): LispSymbol {
  if (code === 'ENOENT') return fileMissing;
  return code === 'EACCES' ? permissionDenied : fileError;
}

/** Signals that `action`, such as "Opening input file", failed on `names` with the errno name `code`. */
export function signalFileError(action: string, code: string, ...names: Value[]): never {
  if (code === 'EEXIST') return signal(fileAlreadyExists, describeFailure(code), ...names);
  return signal(conditionFor(code), action, describeFailure(code), ...names);
}

/** Runs `body`, and turns a failure of the host into a `file-error`. */
export function reporting<T>(action: string, names: Value[], body: () => T): T {
  return attempt(body, (code) => signalFileError(action, code, ...names));
}

/** Whether `code` only says that there is no such file. */
export function isAbsence(code: string): boolean {
  return code === 'ENOENT' || code === 'ENOTDIR';
}
