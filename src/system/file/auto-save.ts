/** Auto-saving: copies of changed buffers, from which a crashed session is recovered. */
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { call, call2 } from '../../eval/call.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { handling } from '../../eval/handlers.ts';
import { runHook } from '../../eval/hooks.ts';
import { inhibitQuit } from '../../eval/poll.ts';
import { hostTextToBytes } from '../../host/bytes.ts';
import { unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import type { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { liveBuffers } from '../../text/buffer/registry.ts';
import { bufferAutoSaveFileName, bufferFileName, bufferSavedSize } from '../../text/buffer/variables.ts';
import { showMessage } from '../message/message.ts';
import { fileModes } from './attributes.ts';
import { encodeFileName } from './encoding.ts';
import { expandFileName } from './expand.ts';
import { fileNameDirectory } from './names.ts';
import { beginAutoSaving, writeRegion } from './write.ts';

const autoSaveListFileName = defvar('auto-save-list-file-name', nil);
const autoSaveVisitedFileName = defvar('auto-save-visited-file-name', nil);
const includeBigDeletions = defvar('auto-save-include-big-deletions', nil);

/** A buffer of more than this size that has lost about a quarter of it is not saved over its copy. */
const GUARDED_SIZE = 5000;
const GUARDED_RATIO = 1.3;
/** Milliseconds for which a buffer whose saving hung is left alone, and after which saving counts as hung. */
const REST_AFTER_FAILURE = 20 * 60_000;
const LONGEST_SAVE = 60_000;

const failureTimes = new WeakMap<LispBuffer, number>();

function pathOf(name: Value): string {
  return name instanceof LispString ? encodeFileName(name) : '';
}

/** Lists each buffer's visited file and auto-save file, a line each, for `recover-session`. */
function writeSessionList(buffers: readonly LispBuffer[]): void {
  if (!(autoSaveListFileName.value instanceof LispString)) return;
  const file = expandFileName(autoSaveListFileName.value);
  handling(
    ANY_ERROR,
    () => call2(intern('make-directory'), fileNameDirectory(file), t),
    () => nil,
  );
  const lines = buffers.flatMap((buffer) => [bufferFileName.valueIn(buffer), bufferAutoSaveFileName.valueIn(buffer)]);
  const text = lines.map((name) => `${pathOf(name)}\n`).join('');
  const output = unlessFailing(() => host.files.open(encodeFileName(file), 'replace'));
  unlessFailing(() => output?.write(hostTextToBytes(text), null));
  unlessFailing(() => output?.close());
}

function needsSaving(buffer: LispBuffer): boolean {
  const { text } = buffer;
  const savedSize = bufferSavedSize.valueIn(buffer);
  if (!buffer.isLive || buffer.base !== null || !text.isModified || buffer.autoSavedTick >= text.modifiedTick)
    return false;
  const sinceFailure = host.clock.monotonic() - (failureTimes.get(buffer) ?? -Infinity);
  return savedSize !== -1 && sinceFailure >= REST_AFTER_FAILURE;
}

function hasShrunk(buffer: LispBuffer): boolean {
  const savedSize = bufferSavedSize.valueIn(buffer);
  if (includeBigDeletions.isSet || typeof savedSize !== 'number' || bufferFileName.valueIn(buffer) === nil)
    return false;
  return savedSize > GUARDED_SIZE && savedSize > buffer.text.length * GUARDED_RATIO;
}

function writeCopy(): void {
  const modes = bufferFileName.isSet ? fileModes(bufferFileName.value) : nil;
  beginAutoSaving(typeof modes === 'number' ? (modes | 0o600) & 0o777 : 0o666);
  writeRegion(
    nil,
    nil,
    bufferAutoSaveFileName.value,
    nil,
    autoSaveVisitedFileName.isSet ? t : intern('lambda'),
    nil,
    nil,
  );
}

/** Returns whether it worked. */
function autoSave(buffer: LispBuffer): boolean {
  const started = host.clock.monotonic();
  const warn = (failure: Cons): boolean => {
    const reason = checkString(call(intern('error-message-string'), failure)).text;
    const warning = makeString(`Auto-saving ${buffer.name?.text ?? ''}: ${reason}`);
    call(intern('display-warning'), intern('auto-save'), warning, intern(':error'));
    return false;
  };
  const save = (): boolean => {
    withCurrentBuffer(buffer, writeCopy);
    return true;
  };
  const isSaved = handling(ANY_ERROR, save, warn);
  noteAutoSaved(buffer);
  if (host.clock.monotonic() - started > LONGEST_SAVE) failureTimes.set(buffer, host.clock.monotonic());
  return isSaved;
}

function noteAutoSaved(buffer: LispBuffer): void {
  buffer.autoSavedTick = buffer.text.modifiedTick;
  bufferSavedSize.setIn(buffer, buffer.text.length);
  failureTimes.delete(buffer);
}

function autoSaveAll(isQuiet: boolean, only: LispBuffer | undefined): void {
  specbind(inhibitQuit.symbol, t);
  handling(
    ANY_ERROR,
    () => runHook(intern('auto-save-hook')),
    (failure) => void call(intern('message'), makeString('Error in auto-save-hook: %S'), failure),
  );
  const buffers = liveBuffers().filter((buffer) => bufferAutoSaveFileName.valueIn(buffer) instanceof LispString);
  writeSessionList(buffers);
  const outcomes: boolean[] = [];
  for (const buffer of buffers) {
    if ((only !== undefined && buffer !== only) || !needsSaving(buffer)) continue;
    if (!isQuiet && hasShrunk(buffer)) {
      const name = buffer.name?.text ?? '';
      showMessage(`Buffer ${name} has shrunk a lot; auto save disabled in that buffer until next real save`);
      bufferSavedSize.setIn(buffer, -1);
      continue;
    }
    if (!isQuiet && outcomes.length === 0) showMessage('Auto-saving...');
    outcomes.push(autoSave(buffer));
  }
  if (!isQuiet && outcomes.length > 0 && !outcomes.includes(false)) showMessage('Auto-saving...done');
}

defun('do-auto-save', { min: 0, max: 2, interactive: '' }, (noMessage, currentOnly) => {
  withUnwinding(() => autoSaveAll(noMessage !== nil, currentOnly === nil ? undefined : currentBuffer));
  return nil;
});

defun('set-buffer-auto-saved', { min: 0, max: 0 }, () => {
  noteAutoSaved(currentBuffer);
  return nil;
});

defun('clear-buffer-auto-save-failure', { min: 0, max: 0 }, () => {
  failureTimes.delete(currentBuffer);
  return nil;
});

defun('recent-auto-save-p', { min: 0, max: 0 }, () =>
  truth(currentBuffer.text.savedTick < currentBuffer.autoSavedTick),
);
