/** Adding entries to `buffer-undo-list`. Nothing is recorded while that is t. */
import { call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { setValue } from '../../eval/variables.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';

const inhibitRecordPoint = defvar('undo-inhibit-record-point', nil, { type: 'boolean' });
const undoableChange = intern('undo-auto--undoable-change');
const lastBoundaryCause = intern('undo-auto--last-boundary-cause');

/** Where point was when the command began, or at the last boundary. Undoing a change goes back there. */
let startBuffer: LispBuffer | null = null;
let startPoint = 0;

/** The command loop calls this before each command. */
export function notePointBeforeCommand(): void {
  startBuffer = currentBuffer;
  startPoint = currentBuffer.point;
}

export function isRecordingUndo(buffer: LispBuffer): boolean {
  return buffer.undoCell.value !== t;
}

export function pushUndoEntry(buffer: LispBuffer, entry: Value): void {
  buffer.undoCell.value = new Cons(entry, buffer.undoCell.value ?? nil);
}

function latestEntry(buffer: LispBuffer): Value {
  const entries = buffer.undoCell.value;
  return entries instanceof Cons ? entries.car : nil;
}

/** Lets the Lisp library know that the current buffer will need a boundary. */
export function announceUndoableChange(): void {
  if (isRecordingUndo(currentBuffer) && undoableChange.definition !== nil) call0(undoableChange);
}

/** Records that `buffer` is unmodified, if it is. */
export function recordIfFirstChange(buffer: LispBuffer): void {
  if (!buffer.text.isModified && isRecordingUndo(buffer))
    pushUndoEntry(buffer, new Cons(t, (buffer.base ?? buffer).visitedModtime));
}

/** Records what precedes a change at `position`: an unmodified state, and point if it was elsewhere. */
function recordStart(buffer: LispBuffer, position: number): void {
  if (inhibitRecordPoint.isSet) return;
  const isAtBoundary = latestEntry(buffer) === nil;
  recordIfFirstChange(buffer);
  if (isAtBoundary && startBuffer === buffer && startPoint !== position) pushUndoEntry(buffer, startPoint);
}

export function recordInsertion(buffer: LispBuffer, position: number, length: number): void {
  if (!isRecordingUndo(buffer)) return;
  recordStart(buffer, position);
  const latest = latestEntry(buffer);
  if (latest instanceof Cons && typeof latest.car === 'number' && latest.cdr === position) latest.cdr += length;
  else pushUndoEntry(buffer, new Cons(position, position + length));
}

/** `text` is about to be deleted at `from`. With `withMarkers`, undoing that puts its markers back. */
export function recordDeletion(buffer: LispBuffer, from: number, text: LispString, withMarkers: boolean): void {
  if (!isRecordingUndo(buffer)) return;
  const to = from + text.length;
  recordStart(buffer, from);
  if (withMarkers) {
    for (const marker of buffer.text.markers.displacedBy(from, to)) {
      pushUndoEntry(buffer, new Cons(marker, (marker.advances ? to : from) - marker.offset));
    }
  }
  pushUndoEntry(buffer, new Cons(text, buffer.point === to ? -from : from));
}

/** `text` is about to be overwritten at `from` by as many other characters. */
export function recordOverwrite(buffer: LispBuffer, from: number, text: LispString): void {
  recordDeletion(buffer, from, text, false);
  recordInsertion(buffer, from, text.length);
}

/** `property` is about to change from `oldValue` in the range. */
export function recordPropertyChange(
  buffer: LispBuffer,
  from: number,
  length: number,
  property: Value,
  oldValue: Value,
): void {
  if (!isRecordingUndo(buffer)) return;
  recordIfFirstChange(buffer);
  pushUndoEntry(buffer, new Cons(nil, new Cons(property, new Cons(oldValue, new Cons(from, from + length)))));
}

export const undoBoundary = defun('undo-boundary', { min: 0, max: 0 }, () => {
  if (!isRecordingUndo(currentBuffer)) return nil;
  if (latestEntry(currentBuffer) !== nil) pushUndoEntry(currentBuffer, nil);
  setValue(lastBoundaryCause, intern('explicit'));
  notePointBeforeCommand();
  return nil;
});
