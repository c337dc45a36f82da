/** What comes before and after every change of the current buffer: protection, locking and hooks. */
import { bindingMark, recordUnwind, specbind, unbindTo } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar, type Variable } from '../../eval/defvar.ts';
import { runHook } from '../../eval/hooks.ts';
import { findValue, setValue } from '../../eval/variables.ts';
import { checkFixnum } from '../../object/check.ts';
import { carSafe, cdrSafe } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer, withCurrentBuffer } from '../buffer/current.ts';
import {
  afterChangeFunctions,
  beforeChangeFunctions,
  bufferFileName,
  bufferFileTruename,
  combineAfterChangeCalls,
  firstChangeHook,
  inhibitModificationHooks,
  inhibitReadOnly,
  markActive,
  transientMarkMode,
} from '../buffer/variables.ts';
import { makeMarker } from '../marker/marker.ts';
import { runOverlayHooksAfter, runOverlayHooksBefore } from '../overlay/editing.ts';
import { checkModifiable, hasInsertionHooks, runInsertionHooks } from '../property/editing.ts';
import { textPropertyAt } from '../property/lookup.ts';
import { announceUndoableChange, recordIfFirstChange } from '../undo/record.ts';

export const deactivateMark = defvar('deactivate-mark', nil, { local: 'when-set' });
const selectActiveRegions = intern('select-active-regions');
const savedRegionSelection = intern('saved-region-selection');
const regionExtractFunction = intern('region-extract-function');
const only = intern('only');
const lockFile = intern('lock-file');
const flushSyntaxCache = intern('syntax-ppss-flush-cache');

function hasOverlays(buffer: LispBuffer): boolean {
  return buffer.overlays !== null && buffer.overlays.count > 0;
}

/** Signals if the current buffer is read-only, unless the text at `position` is exempt. */
export function checkWritable(position: number): void {
  const buffer = currentBuffer;
  if (buffer.readOnlyCell.value === nil || inhibitReadOnly.isSet) return;
  if (textPropertyAt(buffer, position, inhibitReadOnly.symbol) === nil) signal('buffer-read-only', buffer);
}

defun('barf-if-buffer-read-only', { min: 0, max: 1 }, (position) => {
  checkWritable(position === nil ? currentBuffer.point : checkFixnum(position));
  return nil;
});

/** The name under which the file of `buffer` is locked, or nil if it visits none. */
export function lockableFile(buffer: LispBuffer): Value {
  const base = buffer.base ?? buffer;
  return bufferFileName.valueIn(base) === nil ? nil : bufferFileTruename.valueIn(base);
}

/** The text of an active region has to be saved before it changes, if it is to become the selection. */
function saveRegionSelection(): void {
  if (!markActive.isSet || (findValue(savedRegionSelection) ?? nil) !== nil) return;
  const policy = findValue(selectActiveRegions) ?? nil;
  const mode = transientMarkMode.value;
  if (policy === only ? carSafe(mode) !== only : policy === nil || mode === nil) return;
  setValue(savedRegionSelection, call1(findValue(regionExtractFunction) ?? nil, nil));
}

/** A change hook that exits abnormally is cleared, or the buffer could never be edited again. */
function runChangeFunctions(hook: Variable, ...args: number[]): void {
  const mark = bindingMark();
  let hasFailed = true;
  recordUnwind(() => {
    if (hasFailed) hook.value = nil;
  });
  runHook(hook.symbol, ...args);
  hasFailed = false;
  unbindTo(mark);
}

/** Runs the hooks that precede a change, and returns where its start has got to. */
function runHooksBefore(from: number, to: number): number {
  const buffer = currentBuffer;
  const mark = bindingMark();
  // One marker for the caller and two for the hooks: a hook's deletion puts them on the undo list.
  const anchor = makeMarker(buffer, from);
  const start = from === to ? anchor : makeMarker(buffer, from);
  const end = from === to ? anchor : makeMarker(buffer, to);
  recordUnwind(() => {
    end.detach();
    start.detach();
    anchor.detach();
  });
  specbind(inhibitModificationHooks.symbol, t);
  if (!buffer.text.isModified) runHook(firstChangeHook.symbol);
  if (beforeChangeFunctions.isSet) runChangeFunctions(beforeChangeFunctions, start.position, end.position);
  runOverlayHooksBefore(start.position, end.position);
  unbindTo(mark);
  return anchor.position;
}

/**
 * Comes before a change of a range of the current buffer; an empty range stands for an insertion. It
 * may signal, and may run Lisp that edits, so it returns the position that `from` has become.
 */
export function prepareToModify(from: number, to: number): number {
  const buffer = currentBuffer;
  checkWritable(from);
  announceUndoableChange();
  checkModifiable(from, to);
  if (inhibitModificationHooks.isSet) return from;
  const isFirstChange = !buffer.text.isModified;
  if (isFirstChange && lockableFile(buffer) !== nil) call1(lockFile, lockableFile(buffer));
  if (buffer.mark.buffer !== null) saveRegionSelection();
  const hasHooks = beforeChangeFunctions.isSet || hasOverlays(buffer) || (isFirstChange && firstChangeHook.isSet);
  const start = hasHooks ? runHooksBefore(from, to) : from;
  if (deactivateMark.value !== t) setValue(deactivateMark.symbol, t);
  return start;
}

/** Like `prepareToModify`, for a change of properties alone, which it also counts. */
export function prepareToModifyProperties(from: number, to: number): void {
  prepareToModify(from, to);
  recordIfFirstChange(currentBuffer);
  currentBuffer.text.modifiedTick++;
}

/** The changes that `combine-after-change-calls` has put off, as what they left alone at either end. */
let deferred: { buffer: LispBuffer; head: number; tail: number; growth: number } | null = null;

/** Changes can be reported together only if nothing needs to hear of each beforehand. */
function canDefer(): boolean {
  if (!combineAfterChangeCalls.isSet || hasOverlays(currentBuffer)) return false;
  if (!beforeChangeFunctions.isSet) return true;
  const functions = beforeChangeFunctions.value;
  return isOnlySyntaxFlush(functions) && beforeChangeFunctions.defaultValue === nil;
}

/** Whether a local hook's value is what `syntax-ppss` makes of an empty one. */
function isOnlySyntaxFlush(functions: Value): boolean {
  const rest = cdrSafe(functions);
  return carSafe(functions) === t && carSafe(rest) === flushSyntaxCache && cdrSafe(rest) === nil;
}

function defer(from: number, oldLength: number, newLength: number): void {
  const buffer = currentBuffer;
  if (deferred !== null && deferred.buffer !== buffer) runDeferred();
  deferred ??= { buffer, head: Infinity, tail: Infinity, growth: 0 };
  deferred.head = Math.min(deferred.head, from - 1);
  // GNU Emacs takes the end to be this much earlier than it is, and hooks are written against that.
  deferred.tail = Math.min(deferred.tail, buffer.limit - (from + newLength - oldLength));
  deferred.growth += newLength - oldLength;
}

function runDeferred(): void {
  if (deferred === null) return;
  const { buffer, head, tail, growth } = deferred;
  deferred = null;
  if (!buffer.isLive) return;
  withCurrentBuffer(buffer, () => {
    const length = buffer.text.length - head - Math.min(tail, buffer.text.length);
    if (!inhibitModificationHooks.isSet) runHooksAfter(head + 1, length - growth, length);
  });
}

defun('combine-after-change-execute', { min: 0, max: 0 }, () => {
  runDeferred();
  return nil;
});

function runHooksAfter(from: number, oldLength: number, newLength: number): void {
  const mark = bindingMark();
  specbind(inhibitModificationHooks.symbol, t);
  if (afterChangeFunctions.isSet) runChangeFunctions(afterChangeFunctions, from, from + newLength, oldLength);
  if (hasOverlays(currentBuffer)) runOverlayHooksAfter(from, oldLength, newLength);
  if (oldLength === 0) runInsertionHooks(from, from + newLength);
  unbindTo(mark);
}

/** Comes after a change of the current buffer, which made `oldLength` characters at `from` into `newLength`. */
export function signalAfterChange(from: number, oldLength: number, newLength: number): void {
  if (inhibitModificationHooks.isSet) return;
  if (canDefer()) {
    defer(from, oldLength, newLength);
    return;
  }
  if (deferred !== null) runDeferred();
  const buffer = currentBuffer;
  if (afterChangeFunctions.isSet || buffer.overlays !== null || (oldLength === 0 && hasInsertionHooks())) {
    runHooksAfter(from, oldLength, newLength);
  }
}
