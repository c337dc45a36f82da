/** `write-region`. The text is encoded before the file is opened, so a failure to encode loses nothing. */
import { recordUnwind, withUnwinding } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { noninteractive } from '../../eval/mode.ts';
import { attempt } from '../../host/failure.ts';
import type { FileStatus, OpenMode } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { isNumber } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeMultibyteString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkRegion, currentBuffer, saveCurrentBuffer } from '../../text/buffer/current.ts';
import { saveRestriction } from '../../text/buffer/restriction.ts';
import {
  bufferAutoSaveFileFormat,
  bufferAutoSaveFileName,
  bufferFileFormat,
  bufferFileName,
  selectiveDisplay,
} from '../../text/buffer/variables.ts';
import { StreamEncoder } from '../../text/coding/convert.ts';
import { lastCodingSystemUsed } from '../../text/coding/variables.ts';
import { bufferSubstring } from '../../text/edit/substring.ts';
import { showMessage } from '../message/message.ts';
import { AnnotatedRegion } from './annotations.ts';
import { codingForWriting } from './choose-coding.ts';
import { encodeFileName } from './encoding.ts';
import { reporting, signalFileError } from './errors.ts';
import { expandFileName } from './expand.ts';
import { delegate } from './handlers.ts';
import { checkFileOffset } from './insert.ts';
import { lockFile, unlockFile } from './lock.ts';
import { closeOnUnwind } from './open.ts';
import { refuseExisting } from './operations.ts';
import { markSaved, rememberFileState } from './visit.ts';

const inhibitFsync = defvar('write-region-inhibit-fsync', t, { type: 'boolean' });

/** While a buffer is auto-saved, the permissions for its file. That holds across name handlers. */
let autoSavePermissions: number | undefined;

/** Makes `write-region` write auto-save files until the binding stack unwinds. */
export function beginAutoSaving(permissions: number): void {
  const outer = autoSavePermissions;
  recordUnwind(() => (autoSavePermissions = outer));
  autoSavePermissions = permissions;
}

function isAutoSavingInPlace(): boolean {
  const [visited, autoSaved] = [bufferFileName.value, bufferAutoSaveFileName.value];
  return visited instanceof LispString && autoSaved instanceof LispString && visited.text === autoSaved.text;
}

function formatsToWrite(): Value {
  const special = autoSavePermissions === undefined ? t : bufferAutoSaveFileFormat.value;
  return special === t ? bufferFileFormat.value : special;
}

function encode(region: AnnotatedRegion, coding: Value): Uint8Array[] {
  const encoder = new StreamEncoder(coding);
  const [start, end] = region.bounds;
  const pieces = start instanceof LispString ? [start] : region.pieces(...checkRegion(start, end));
  return pieces.map((piece, index) => {
    const isLast = index === pieces.length - 1;
    if (piece instanceof LispString) return encoder.encode(piece, isLast);
    if (selectiveDisplay.value !== t) return encoder.encodeRegion(piece[0], piece[1], isLast);
    // A carriage return is the end of a hidden line.
    return encoder.encode(makeMultibyteString(bufferSubstring(...piece).text.replaceAll('\r', '\n')), isLast);
  });
}

function openMode(append: Value, mustBeNew: Value): OpenMode {
  if (mustBeNew === intern('excl')) return 'create';
  if (append === nil) return 'replace';
  return isNumber(append) ? 'update' : 'append';
}

function writeFile(file: LispString, pieces: Uint8Array[], mode: OpenMode, offset: number | null): FileStatus {
  const path = encodeFileName(file);
  const output = reporting('Opening output file', [file], () => host.files.open(path, mode, autoSavePermissions));
  const close = closeOnUnwind(output);
  return reporting('Write error', [file], () => {
    let position = offset;
    for (const piece of pieces) {
      output.write(piece, position);
      if (position !== null) position += piece.length;
    }
    if (!inhibitFsync.isSet && autoSavePermissions === undefined) {
      // A device or a pipe has nothing to synchronize.
      attempt(
        () => output.sync(),
        (code) => (code === 'EINVAL' ? undefined : signalFileError('Write error', code, file)),
      );
    }
    const status = output.status();
    close();
    return status;
  });
}

/** Writes the file, and returns its new status. `args` are those of `write-region`, with names expanded. */
function writeLocally(file: LispString, args: Value[], mustBeNew: Value): FileStatus {
  const [start, end, , append, , lockName] = args;
  const isAutoSaving = autoSavePermissions !== undefined;
  saveCurrentBuffer();
  if (start === nil) {
    saveRestriction();
    currentBuffer.restrict(1, currentBuffer.limit);
  }
  const region = new AnnotatedRegion(start, end);
  recordUnwind(() => region.finish());
  if (!(start instanceof LispString)) region.gather(formatsToWrite());

  const coding =
    isAutoSaving && !isAutoSavingInPlace()
      ? intern('utf-8-emacs-unix')
      : codingForWriting([...region.bounds, ...args.slice(2)]);
  const offset = isNumber(append) ? checkFileOffset(append) : null;
  if (!isAutoSaving) {
    lockFile(lockName);
    recordUnwind(() => void unlockFile(lockName));
  }
  const pieces = encode(region, coding);
  lastCodingSystemUsed.value = coding;
  return writeFile(file, pieces, openMode(append, mustBeNew), offset);
}

function announce(file: LispString, append: Value): void {
  const verb = append === nil ? 'Wrote' : isNumber(append) ? 'Updated' : 'Added to';
  showMessage(`${verb} ${file.text}`);
}

export const writeRegion = defun(
  'write-region',
  { min: 3, max: 7, interactive: 'r\nFWrite region to file: \ni\ni\ni\np' },
  (start, end, name, append, visit, lock, mustBeNew) => {
    const visits = visit === t || visit instanceof LispString;
    if (visits && currentBuffer.base !== null) error('Cannot do file visiting in an indirect buffer');
    if (start !== nil && !(start instanceof LispString)) checkRegion(start, end);
    const file = expandFileName(name);
    if (mustBeNew !== nil && mustBeNew !== intern('excl')) refuseExisting(file, 'overwrite', 'y-or-n-p');
    const visited = visit instanceof LispString ? expandFileName(visit) : file;
    const args = [start, end, file, append, visit, lock ?? visited];

    const operation = intern('write-region');
    let handled = delegate(file, operation, ...args, mustBeNew);
    if (handled === undefined && visit instanceof LispString) handled = delegate(visit, operation, ...args, mustBeNew);
    if (handled === undefined) {
      const status = withUnwinding(() => writeLocally(file, args, mustBeNew));
      if (visits || (autoSavePermissions !== undefined && isAutoSavingInPlace()))
        rememberFileState(currentBuffer, status);
      const isQuiet = (visit !== nil && !visits) || noninteractive.isSet || autoSavePermissions !== undefined;
      if (!isQuiet) announce(visited, append);
    }
    if (visits) {
      markSaved(currentBuffer);
      bufferFileName.value = visited;
    }
    return handled ?? nil;
  },
);
