/** The primitives that find, name, select and describe buffers. */
import { call0, call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { findValue, valueIn } from '../../eval/variables.ts';
import { checkFixnum, checkString, checkSymbol } from '../../object/check.ts';
import { equal } from '../../object/equality.ts';
import { getProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, type LispSymbol, symbolAsValue, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { lockableFile } from '../edit/hooks.ts';
import { LispBuffer } from './buffer.ts';
import { checkNameIsFree } from './create.ts';
import {
  bufferOrCurrent,
  checkBuffer,
  checkLive,
  currentBuffer,
  setCurrentBuffer,
  withCurrentBuffer,
} from './current.ts';
import { bufferObservers } from './observer.ts';
import {
  existingBuffer,
  findBuffer,
  getBuffer,
  liveBuffers,
  runBufferListHook,
  setBufferName,
  uniqueBufferName,
} from './registry.ts';
import {
  bufferAutoSaveFileName,
  bufferFileName,
  bufferFileTruename,
  inhibitModificationHooks,
  majorMode,
} from './variables.ts';

defun('current-buffer', { min: 0, max: 0 }, () => currentBuffer);

defun('set-buffer', { min: 1, max: 1 }, (name) => {
  setCurrentBuffer(checkLive(existingBuffer(name)));
  return currentBuffer;
});

defun('buffer-live-p', { min: 1, max: 1 }, (value) => truth(value instanceof LispBuffer && value.isLive));
defun('get-buffer', { min: 1, max: 1 }, getBuffer);
defun('buffer-name', { min: 0, max: 1 }, (buffer) => bufferOrCurrent(buffer).name);
defun('buffer-last-name', { min: 0, max: 1 }, (buffer) => bufferOrCurrent(buffer).lastName);
defun('buffer-file-name', { min: 0, max: 1 }, (buffer) => bufferFileName.valueIn(bufferOrCurrent(buffer)));
defun('buffer-base-buffer', { min: 0, max: 1 }, (buffer) => bufferOrCurrent(buffer).base);
defun('buffer-size', { min: 0, max: 1 }, (buffer) => bufferOrCurrent(buffer).text.length);

function bufferWithString(variable: LispSymbol, string: Value): Value {
  if (!(string instanceof LispString)) return nil;
  return liveBuffers().find((buffer) => equal(valueIn(variable, buffer) ?? nil, string)) ?? nil;
}

const getFileBuffer = intern('get-file-buffer');

defun('get-file-buffer', { min: 1, max: 1 }, (name) => {
  const file = call1(intern('expand-file-name'), checkString(name));
  const handler = call2(intern('find-file-name-handler'), file, getFileBuffer);
  if (handler === nil) return bufferWithString(bufferFileName.symbol, file);
  const buffer = call2(handler, getFileBuffer, file);
  return buffer instanceof LispBuffer ? buffer : nil;
});

defun('get-truename-buffer', { min: 1, max: 1 }, (name) => bufferWithString(bufferFileTruename.symbol, name));

defun('find-buffer', { min: 2, max: 2 }, (name, wanted) => {
  const variable = checkSymbol(name);
  const valueOf = (buffer: LispBuffer): Value => call2(intern('buffer-local-value'), symbolAsValue(variable), buffer);
  return liveBuffers().find((buffer) => equal(wanted, valueOf(buffer))) ?? nil;
});

defun('generate-new-buffer-name', { min: 1, max: 2 }, (name, ignored) => {
  const acceptable = ignored === nil ? null : (asSymbol(ignored)?.name ?? checkString(ignored).text);
  return uniqueBufferName(checkString(name), acceptable);
});

function noteModeLineChange(buffer: LispBuffer | null): void {
  for (const observer of bufferObservers) observer.modeLineChanged?.(buffer);
}

const READ_NEW_NAME = `(list (read-string "Rename buffer (to new name): " nil 'buffer-name-history
  (buffer-name (current-buffer))) current-prefix-arg)`;

defun('rename-buffer', { min: 1, max: 2, interactive: READ_NEW_NAME }, (name, unique) => {
  const buffer = currentBuffer;
  const wanted = checkString(name);
  if (wanted.length === 0) error('Empty string is invalid as a buffer name');
  if (unique === nil) {
    if (findBuffer(wanted.text) === buffer) return buffer.name;
    checkNameIsFree(wanted);
  }
  setBufferName(buffer, uniqueBufferName(wanted, buffer.name?.text));
  noteModeLineChange(null);
  if (!bufferFileName.isSet && bufferAutoSaveFileName.isSet) call0(intern('rename-auto-save-file'));
  runBufferListHook(buffer);
  const advice = intern('uniquify--rename-buffer-advice');
  if (advice.definition !== nil) call2(advice, wanted, unique);
  return currentBuffer.name;
});

defun('force-mode-line-update', { min: 0, max: 1 }, (all) => {
  noteModeLineChange(all === nil ? currentBuffer : null);
  return all;
});

const autosaved = intern('autosaved');

defun('buffer-modified-p', { min: 0, max: 1 }, (value) => {
  const { text, autoSavedTick } = bufferOrCurrent(value);
  if (!text.isModified) return nil;
  return autoSavedTick === text.modifiedTick ? autosaved : t;
});

export const restoreBufferModified = defun('restore-buffer-modified-p', { min: 1, max: 1 }, (flag) => {
  const buffer = currentBuffer;
  const { text } = buffer;
  if (text.isModified === (flag === nil) && !inhibitModificationHooks.isSet && lockableFile(buffer) !== nil) {
    call1(intern(flag === nil ? 'unlock-file' : 'lock-file'), lockableFile(buffer));
  }
  if (flag === nil) text.savedTick = text.modifiedTick;
  else if (!text.isModified) text.savedTick = text.modifiedTick++;
  if (flag === autosaved) buffer.autoSavedTick = text.modifiedTick;
  return flag;
});

defun('set-buffer-modified-p', { min: 1, max: 1 }, (flag) => {
  restoreBufferModified(flag);
  noteModeLineChange(currentBuffer);
  return nil;
});

defun('buffer-modified-tick', { min: 0, max: 1 }, (buffer) => bufferOrCurrent(buffer).text.modifiedTick);
defun('buffer-chars-modified-tick', { min: 0, max: 1 }, (buffer) => bufferOrCurrent(buffer).text.charsTick);

defun('internal--set-buffer-modified-tick', { min: 1, max: 2 }, (tick, buffer) => {
  bufferOrCurrent(buffer).text.modifiedTick = checkFixnum(tick);
  return nil;
});

defun('buffer-enable-undo', { min: 0, max: 1, interactive: '' }, (name) => {
  const { undoCell } = name === nil ? currentBuffer : existingBuffer(name);
  if (undoCell.value === t) undoCell.value = nil;
  return nil;
});

/** The mode for a new buffer. A default of nil asks for the current one, unless that is special. */
function modeForNewBuffer(buffer: LispBuffer): Value {
  if (buffer.name?.text === '*scratch*') return findValue(intern('initial-major-mode')) ?? nil;
  if (majorMode.defaultValue !== nil) return majorMode.defaultValue;
  return getProperty(checkSymbol(majorMode.value), intern('mode-class')) === nil ? majorMode.value : nil;
}

defun('set-buffer-major-mode', { min: 1, max: 1 }, (value) => {
  const buffer = checkBuffer(value);
  if (!buffer.isLive) error('Attempt to set major mode for a dead buffer');
  const mode = modeForNewBuffer(buffer);
  if (mode !== nil) withCurrentBuffer(buffer, () => call0(mode));
  return nil;
});
