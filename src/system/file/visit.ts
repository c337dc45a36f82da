/** What a buffer remembers of the file that it visits, to notice when that changes behind its back. */
import { defun } from '../../eval/define.ts';
import { attempt } from '../../host/failure.ts';
import type { FileStatus } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { bufferOrCurrent, currentBuffer } from '../../text/buffer/current.ts';
import { bufferFileName, bufferSavedSize } from '../../text/buffer/variables.ts';
import { makeTimestamp, timeToNanoseconds } from '../../data/time/timestamp.ts';
import { encodeFileName } from './encoding.ts';
import { isAbsence, signalFileError } from './errors.ts';
import { expandFileName } from './expand.ts';
import { delegate } from './handlers.ts';

const UNKNOWN = 0;
const MISSING = -1;

/** The status of a file, or the errno name for why it has none. */
export type FileState = FileStatus | string;

function stampOf(state: FileState): Value {
  if (typeof state !== 'string') return makeTimestamp(state.modified);
  return isAbsence(state) ? MISSING : UNKNOWN;
}

export function rememberFileState(buffer: LispBuffer, state: FileState): void {
  buffer.visitedModtime = stampOf(state);
  buffer.visitedSize = typeof state === 'string' ? -1 : state.size;
}

/** Notes that the text of `buffer` is that of its file. */
export function markSaved(buffer: LispBuffer): void {
  buffer.text.savedTick = buffer.text.modifiedTick;
  bufferSavedSize.setIn(buffer, buffer.text.length);
}

export const verifyModtime = defun('verify-visited-file-modtime', { min: 0, max: 1 }, (which) => {
  const buffer = bufferOrCurrent(which);
  const file = bufferFileName.valueIn(buffer);
  const recorded = buffer.visitedModtime;
  if (!(file instanceof LispString) || recorded === UNKNOWN) return t;
  const handled = delegate(file, intern('verify-visited-file-modtime'), which);
  if (handled !== undefined) return handled;
  const state = attempt(
    () => host.files.status(encodeFileName(expandFileName(file)), true),
    (code) => code,
  );
  if (typeof state === 'string' || recorded === MISSING) return truth(recorded === stampOf(state));
  return truth(
    timeToNanoseconds(recorded) === state.modified && (buffer.visitedSize < 0 || buffer.visitedSize === state.size),
  );
});

defun('visited-file-modtime', { min: 0, max: 0 }, () => {
  const recorded = currentBuffer.visitedModtime;
  return typeof recorded === 'number' ? recorded : makeTimestamp(timeToNanoseconds(recorded));
});

defun('set-visited-file-modtime', { min: 0, max: 1 }, (time) => {
  const buffer = currentBuffer;
  if (time !== nil) {
    if (typeof time === 'number' && time !== UNKNOWN && time !== MISSING) outOfRange(time, MISSING, UNKNOWN);
    buffer.visitedModtime = typeof time === 'number' ? time : makeTimestamp(timeToNanoseconds(time));
    buffer.visitedSize = -1;
    return nil;
  }
  if (buffer.base !== null) error('An indirect buffer does not have a visited file');
  const file = expandFileName(bufferFileName.value);
  const handled = delegate(file, intern('set-visited-file-modtime'), nil);
  if (handled !== undefined) return handled;
  attempt(
    () => rememberFileState(buffer, host.files.status(encodeFileName(file), true)),
    (code) => (isAbsence(code) ? undefined : signalFileError('Getting attributes', code, file)),
  );
  return nil;
});
