/** Killing a buffer. Lisp runs at several stages, and may kill the buffer itself at any of them. */
import { bindingMark, unbindTo } from '../../eval/bindings.ts';
import { call0, call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { runHook, runHookUntilFailure } from '../../eval/hooks.ts';
import { noninteractive } from '../../eval/mode.ts';
import { findValue } from '../../eval/variables.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { Cell, truth } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { lockableFile } from '../edit/hooks.ts';
import type { LispBuffer } from './buffer.ts';
import { currentBuffer, setCurrentBuffer } from './current.ts';
import { saveExcursion } from './excursion.ts';
import { resetLocals } from './locals.ts';
import { bufferObservers } from './observer.ts';
import { otherBuffer } from './order.ts';
import { existingBuffer, removeFromBufferList, runBufferListHook, setBufferName } from './registry.ts';
import { BufferText } from './text.ts';
import {
  bufferAutoSaveFileName,
  bufferFileName,
  bufferUndoList,
  deleteAutoSaveFiles,
  killBufferDeleteAutoSaveFiles,
  killBufferQueryFunctions,
} from './variables.ts';

const killBufferHook = intern('kill-buffer-hook');
const executingMacro = intern('executing-kbd-macro');

function hasUnsavedFile(buffer: LispBuffer): boolean {
  return buffer.text.isModified && bufferFileName.valueIn(buffer) !== nil;
}

function offerToDeleteAutoSave(buffer: LispBuffer): void {
  const file = bufferAutoSaveFileName.value;
  if (!deleteAutoSaveFiles.isSet || file === nil || buffer.autoSavedTick <= buffer.text.savedTick) return;
  if (call1(intern('file-exists-p'), file) === nil) return;
  if (hasUnsavedFile(buffer) && call1(intern('yes-or-no-p'), makeString('Delete auto-save file? ')) === nil) return;
  call0(intern('delete-auto-save-file-if-necessary'));
}

/** Asks whoever has a say about `buffer`, which is current, and runs its hook if they all agree. */
function takeLeave(buffer: LispBuffer): boolean {
  if (!buffer.inhibitsHooks && runHookUntilFailure([killBufferQueryFunctions.symbol]) === nil) return false;
  const isInteractive = !noninteractive.isSet && (findValue(executingMacro) ?? nil) === nil;
  if (isInteractive && hasUnsavedFile(buffer) && call1(intern('kill-buffer--possibly-save'), buffer) === nil) {
    return false;
  }
  if (killBufferDeleteAutoSaveFiles.isSet) offerToDeleteAutoSave(buffer);
  if (buffer.isLive && !buffer.inhibitsHooks) runHook(killBufferHook);
  return true;
}

function isAllowedToDie(buffer: LispBuffer): boolean {
  if (buffer.inhibitsHooks && !hasUnsavedFile(buffer) && !killBufferDeleteAutoSaveFiles.isSet) return true;
  const mark = bindingMark();
  saveExcursion();
  setCurrentBuffer(buffer);
  const isAllowed = takeLeave(buffer);
  unbindTo(mark);
  return isAllowed;
}

/** Takes an indirect buffer away from the text that it shares. */
function leaveFamily(buffer: LispBuffer, base: LispBuffer, family: LispBuffer[]): void {
  for (const marker of buffer.text.markers.all) if (marker.buffer === buffer) marker.detach();
  family.splice(family.indexOf(buffer), 1);
  if (family.length === 1) base.family = null;
  buffer.family = null;
  buffer.text = new BufferText();
  buffer.undoCell = new Cell(nil);
  buffer.locals.set(bufferUndoList.symbol, buffer.undoCell);
}

function dismantle(buffer: LispBuffer): void {
  removeFromBufferList(buffer);
  if (buffer.base !== null && buffer.family !== null) leaveFamily(buffer, buffer.base, buffer.family);
  buffer.text.markers.detachAll();
  buffer.text.clear();
  buffer.text.intervals = null;
  buffer.overlays?.clear();
  buffer.overlays = buffer.restriction = null;
  buffer.point = buffer.begin = buffer.end = 1;
  buffer.undoCell.value = nil;
  setBufferName(buffer, null);
  for (const observer of bufferObservers) observer.killed?.(buffer);
  resetLocals(buffer, true);
}

/** Whether `buffer` has been killed by Lisp that ran since it was last looked at. */
function hasDied(buffer: LispBuffer): boolean {
  return !buffer.isLive;
}

/** `kill-buffer`. Returns whether the buffer, which was live, is dead now. */
export function killBuffer(buffer: LispBuffer): boolean {
  if (!buffer.isLive || !isAllowedToDie(buffer)) return false;
  if (hasDied(buffer)) return true;
  if (bufferObservers.some((observer) => observer.protects?.(buffer))) return false;
  if (buffer.base === null && buffer.family !== null) {
    for (const relative of buffer.family.slice(1)) killBuffer(relative);
    if (hasDied(buffer)) return true;
    // Text that an indirect buffer refuses to give up has to stay.
    if (hasRelatives(buffer)) return false;
  }
  for (const observer of bufferObservers) {
    observer.killing?.(buffer);
    if (hasDied(buffer)) return true;
  }
  if (buffer.base === null && buffer.text.isModified && lockableFile(buffer) !== nil) {
    call1(intern('unlock-file'), lockableFile(buffer));
  }
  if (buffer === currentBuffer) setCurrentBuffer(otherBuffer(buffer, nil, nil));
  if (hasDied(buffer)) return true;
  if (buffer === currentBuffer) return false;
  dismantle(buffer);
  runBufferListHook(buffer);
  return true;
}

function hasRelatives(buffer: LispBuffer): boolean {
  return buffer.family !== null;
}

defun('kill-buffer', { min: 0, max: 1, interactive: 'bKill buffer: ' }, (name) =>
  truth(killBuffer(name === nil ? currentBuffer : existingBuffer(name))),
);
