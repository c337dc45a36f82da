/** `insert-file-contents`. The file is read and decoded whole before the buffer is touched. */
import { specbind, withBinding, withUnwinding } from '../../eval/bindings.ts';
import { call1, call2, call3 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { attempt } from '../../host/failure.ts';
import type { OpenFile } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { byteToChar } from '../../object/character.ts';
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { list, listToArray } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal, wrongType } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../../text/buffer/current.ts';
import { setBufferMultibyte } from '../../text/buffer/exchange.ts';
import {
  bufferFileName,
  bufferFileTruename,
  bufferUndoList,
  inhibitModificationHooks,
} from '../../text/buffer/variables.ts';
import { decodeBytes, type Decoded } from '../../text/coding/convert.ts';
import { codingOf } from '../../text/coding/registry.ts';
import { lastCodingSystemUsed } from '../../text/coding/variables.ts';
import { deleteRange } from '../../text/edit/change.ts';
import { checkWritable, prepareToModify, signalAfterChange } from '../../text/edit/hooks.ts';
import { codingForReading } from './choose-coding.ts';
import { insertDecoded } from './decoded.ts';
import { encodeFileName } from './encoding.ts';
import { fileError, reporting, signalFileError } from './errors.ts';
import { expandFileName } from './expand.ts';
import { delegate } from './handlers.ts';
import { unlockFile } from './lock.ts';
import { closeOnUnwind, readBytes } from './open.ts';
import { type FileState, markSaved, rememberFileState } from './visit.ts';

const afterInsertFileFunctions = defvar('after-insert-file-functions', nil);

interface Request {
  readonly file: LispString;
  readonly visit: Value;
  readonly begin: Value;
  readonly end: Value;
  readonly replace: Value;
}

interface Contents {
  readonly bytes: Uint8Array;
  readonly state: FileState;
}

export function checkFileOffset(value: Value): number {
  const offset = value instanceof LispFloat ? value.value : value;
  if (typeof offset === 'bigint' && offset > 0n) return Number.MAX_SAFE_INTEGER;
  return typeof offset === 'number' && Number.isInteger(offset) && offset >= 0
    ? offset
    : wrongType('file-offset', value);
}

function readOpened(opened: OpenFile, { file, visit, begin, end, replace }: Request): Contents {
  closeOnUnwind(opened);
  const state = reporting('Input file status', [file], () => opened.status());
  const isRegular = state.kind === 'file';
  if (!isRegular && replace !== nil && replace !== intern('if-regular')) signal(fileError, 'not a regular file', file);
  if (!isRegular && begin !== nil && state.kind !== 'block-device' && state.kind !== 'directory') {
    signal(fileError, 'cannot use a start position in a non-seekable file/device', file);
  }
  if (visit !== nil && (begin !== nil || end !== nil)) error('Attempt to visit less than an entire file');
  if (visit !== nil && replace === nil && currentBuffer.text.length > 0) {
    error('Cannot do file visiting in a non-empty buffer');
  }
  const start = begin === nil ? 0 : checkFileOffset(begin);
  const limit = end === nil ? Infinity : Math.max(0, checkFileOffset(end) - start);
  const expected = isRegular ? Math.max(0, state.size - start) : 0;
  return { bytes: readBytes(opened, file, begin === nil ? null : start, limit, expected), state };
}

/** A file that cannot be opened is still visited, as an empty one, before that is reported. */
function readContents(request: Request): Contents {
  const { file, visit } = request;
  const opened = attempt(
    () => host.files.open(encodeFileName(file), 'read'),
    (code) => (visit === nil ? signalFileError('Opening input file', code, file) : code),
  );
  if (typeof opened === 'string') return { bytes: new Uint8Array(0), state: opened };
  return withUnwinding(() => readOpened(opened, request));
}

/** How many characters `decoded` has in common with the accessible text, at the start and at the end. */
function commonEnds({ chars, multibyte }: Decoded): [head: number, tail: number] {
  const buffer = currentBuffer;
  const widens = buffer.multibyte && !multibyte;
  const matches = (index: number, position: number): boolean =>
    (widens ? byteToChar(chars[index]) : chars[index]) === buffer.charAt(position);
  const most = Math.min(chars.length, buffer.end - buffer.begin);
  let head = 0;
  while (head < most && matches(head, buffer.begin + head)) head++;
  let tail = 0;
  while (head + tail < most && matches(chars.length - 1 - tail, buffer.end - 1 - tail)) tail++;
  return [head, tail];
}

/** The count of new characters after Lisp has had its turn at them, and has returned `result`. */
function recount(count: number, result: Value): number {
  if (result === nil) return count;
  return typeof result === 'number' && result >= 0 ? result : wrongType('inserted-chars', result);
}

/** Lets file formats and `after-insert-file-functions` convert new text, as part of its insertion. */
function convertFormats(inserted: number, { visit, replace }: Request): number {
  const buffer = currentBuffer;
  const undoList = bufferUndoList.value;
  const start = buffer.point;
  let count = inserted;
  const convert = (converter: (size: number) => Value): void => {
    if (replace === nil) {
      count = recount(count, converter(count));
      return;
    }
    const { point } = buffer;
    const tick = buffer.text.charsTick;
    setPoint(buffer.begin);
    const converted = recount(count, converter(buffer.end - buffer.begin));
    if (buffer.text.charsTick === tick) setPoint(point);
    else count = converted;
  };
  withUnwinding(() => {
    specbind(inhibitModificationHooks.symbol, t);
    specbind(bufferUndoList.symbol, t);
    const formatDecode = intern('format-decode');
    if (formatDecode.definition !== nil) convert((size) => call3(formatDecode, nil, size, visit));
    for (const hook of listToArray(afterInsertFileFunctions.value)) convert((size) => call1(hook, size));
  });
  const record = carSafe(undoList);
  if (record instanceof Cons && record.cdr === start + inserted) record.cdr = start + count;
  return count;
}

function finishVisit(): void {
  const buffer = currentBuffer;
  markSaved(buffer);
  buffer.autoSavedTick = buffer.text.modifiedTick;
}

/** Deletes the part of the accessible text that differs from `decoded`, and returns the part of that to insert. */
function makeRoom(decoded: Decoded, { visit }: Request): [from: number, to: number] {
  const [head, tail] = commonEnds(decoded);
  const from = currentBuffer.begin + head;
  const to = currentBuffer.end - tail;
  // Reverting must not ask whether to edit a buffer whose file has changed.
  if (from < to)
    withBinding(bufferFileName.symbol, visit === nil ? bufferFileName.value : nil, () => deleteRange(from, to));
  setPoint(currentBuffer.clip(from));
  return [head, decoded.chars.length - tail];
}

function insertContents(decoded: Decoded, request: Request): number {
  const { visit, replace } = request;
  const buffer = currentBuffer;
  const [from, to] = replace === nil ? [0, decoded.chars.length] : makeRoom(decoded, request);
  if (replace !== nil && from === to) return 0;
  if (visit === nil) {
    prepareToModify(buffer.point, buffer.point);
  } else if (replace !== nil) {
    withBinding(bufferFileName.symbol, nil, () => prepareToModify(buffer.point, buffer.point));
  }
  const { point } = currentBuffer;
  if (visit !== nil && replace === nil) withBinding(bufferUndoList.symbol, t, () => insertDecoded(decoded, from, to));
  else insertDecoded(decoded, from, to);
  setPoint(point);
  return to - from;
}

/** Where a position of the old text goes, when `inserted` characters stand for those from `from` to `to`. */
function followReplacement(position: number, from: number, to: number, inserted: number): number {
  if (position <= from) return position;
  if (position >= to) return position + inserted - (to - from);
  return from + Math.floor(((position - from) * inserted) / (to - from));
}

function insertFile(request: Request): number {
  const { file, visit, begin, end, replace } = request;
  const { bytes, state } = readContents(request);
  const buffer = currentBuffer;
  const coding = codingForReading(bytes, [file, visit, begin, end, replace]);
  if (visit !== nil && replace === nil && buffer.text.length === 0 && codingOf(coding).system.forUnibyte) {
    withBinding(bufferUndoList.symbol, t, () => setBufferMultibyte(nil));
  }
  const decoded = decodeBytes(bytes, coding, !buffer.multibyte);
  const before = { point: buffer.point, length: buffer.text.length, hasUndo: bufferUndoList.value !== nil };
  const wasModified = buffer.text.isModified;
  let count = typeof state === 'string' ? 0 : insertContents(decoded, request);
  const start = buffer.point;
  const replaced = before.length + count - buffer.text.length;

  if (visit !== nil) {
    if (!before.hasUndo && replace === nil) bufferUndoList.value = nil;
    rememberFileState(buffer, state);
    if (wasModified && bufferFileTruename.isSet) unlockFile(bufferFileTruename.value);
    bufferFileName.value = file;
    finishVisit();
  }
  lastCodingSystemUsed.value = decoded.used;
  const setCoding = intern('after-insert-file-set-coding');
  if (setCoding.definition !== nil) count = recount(count, call2(setCoding, count, visit));
  if (count > 0) count = convertFormats(count, request);
  if (count > 0 && (visit === nil || replace !== nil)) signalAfterChange(start, 0, count);
  if (replace !== nil && buffer.isLive) {
    buffer.point = buffer.clip(followReplacement(before.point, start, start + replaced, count));
  }
  if (typeof state === 'string') signalFileError('Opening input file', state, file);
  return count;
}

defun('insert-file-contents', { min: 1, max: 5 }, (name, visit, begin, end, replace) => {
  if (visit !== nil && currentBuffer.base !== null) error('Cannot do file visiting in an indirect buffer');
  checkWritable(currentBuffer.point);
  const file = expandFileName(name);
  const request = { file, visit, begin, end, replace };
  const handled = delegate(file, intern('insert-file-contents'), file, visit, begin, end, replace);
  if (handled === undefined) return list(file, insertFile(request));
  if (visit !== nil) finishVisit();
  const count = carSafe(cdrSafe(handled));
  if (typeof count === 'number' && count > 0) convertFormats(count, request);
  return handled ?? list(file, 0);
});
