/**
 * Insertion, deletion and replacement in the current buffer. Unless told to be silent, each is
 * announced to the hooks, which may edit and switch buffers: nothing is read before they have run.
 */
import { byteToChar, type CharArray } from '../../object/character.ts';
import type { IntervalTree } from '../../object/interval/tree.ts';
import { error } from '../../object/signal.ts';
import { areNarrow, asciiEnd, forEachBeyondAscii } from '../../object/stretches.ts';
import type { LispString } from '../../object/string.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';
import { propertiesDeleted, propertiesInserted, recordUninherited } from '../property/editing.ts';
import { isRecordingUndo, recordDeletion, recordIfFirstChange, recordInsertion } from '../undo/record.ts';
import { prepareToModify, signalAfterChange } from './hooks.ts';
import { followDeletion, followInsertion, followReplacement } from './splice.ts';
import { substringOf } from './substring.ts';

/** Options of an edit, to be combined with `|`. */
export const Edit = {
  plain: 0,
  /** New text takes the sticky properties of its neighbours. */
  inherit: 1,
  beforeMarkers: 2,
  /** The caller sees to `prepareToModify`, or to `signalAfterChange`, or to both. */
  prepared: 4,
  unreported: 8,
  silent: 12,
} as const;

/** Positions have to fit the 32-bit integers that markers are kept in. */
const LARGEST_SIZE = 2 ** 31 - 2 ** 20;

const LONG_TEXT = 1000;

function checkRoom(buffer: LispBuffer, length: number): void {
  if (buffer.text.length + length > LARGEST_SIZE) error('Maximum buffer size exceeded');
}

function beginInsertion(length: number, options: number): LispBuffer {
  checkRoom(currentBuffer, length);
  if ((options & Edit.prepared) === 0) prepareToModify(currentBuffer.point, currentBuffer.point);
  return currentBuffer;
}

/** Completes the insertion of the characters that have just been put at point. */
function endInsertion(buffer: LispBuffer, length: number, properties: IntervalTree | null, options: number): void {
  const { point } = buffer;
  recordInsertion(buffer, point, length);
  followInsertion(buffer, length, (options & Edit.beforeMarkers) !== 0);
  const inherits = (options & Edit.inherit) !== 0;
  if (properties === null && !inherits) recordUninherited(buffer, point, length);
  propertiesInserted(buffer, point, length, properties, inherits);
  if ((options & Edit.unreported) === 0) signalAfterChange(point, 0, length);
}

/** `elements` as the other kind of text holds them: bytes as raw-byte characters, or characters as bytes. */
function convert(elements: CharArray, toMultibyte: boolean): CharArray {
  if (!toMultibyte) return new Uint8Array(elements);
  if (asciiEnd(elements) === elements.length) return elements;
  const chars = new Uint32Array(elements);
  forEachBeyondAscii(elements, (byte, at) => (chars[at] = byteToChar(byte)));
  return chars;
}

function putString(buffer: LispBuffer, position: number, string: LispString): void {
  const { text, multibyte } = buffer;
  const index = position - 1;
  const units = string.multibyte && !multibyte && !string.isAscii() ? null : string.narrow();
  if (units !== null && (string.multibyte === multibyte || units.length < LONG_TEXT || string.isAscii())) {
    // Nearly every short unibyte string is ASCII, so finding out while copying saves a pass.
    if (text.insertUnits(index, units) || string.multibyte === multibyte) return;
    text.delete(index, index + units.length);
  }
  text.insertElements(
    index,
    string.multibyte === multibyte ? string.elements() : convert(string.elements(), multibyte),
  );
}

/** Inserts `string` with its properties at point, and leaves point after it. */
export function insertString(string: LispString, options: number = Edit.plain): void {
  if (string.length === 0) return;
  const buffer = beginInsertion(string.length, options);
  putString(buffer, buffer.point, string);
  endInsertion(buffer, string.length, string.intervals, options);
}

/** Inserts `count` times `char`. A unibyte buffer gets its low eight bits. */
export function insertChar(char: number, count = 1, options: number = Edit.plain): void {
  if (count <= 0) return;
  const buffer = beginInsertion(count, options);
  buffer.text.insertRepeated(buffer.point - 1, buffer.multibyte ? char : char & 0xff, count);
  endInsertion(buffer, count, null, options);
}

/**
 * Inserts characters, or bytes unless `multibyte`. The caller gives up the array, which an empty buffer
 * takes as its storage; it must be a plain typed array whose memory nothing else will use, with no
 * surrogate's code if it has 16 bits.
 */
export function insertElements(
  elements: CharArray,
  multibyte: boolean,
  options: number = Edit.plain,
  properties: IntervalTree | null = null,
): void {
  if (elements.length === 0) return;
  const buffer = beginInsertion(elements.length, options);
  const converted = multibyte === buffer.multibyte ? elements : convert(elements, buffer.multibyte);
  const isWorthAdopting = buffer.text.length === 0 && !(converted instanceof Uint32Array && areNarrow(converted));
  if (isWorthAdopting) buffer.text.adopt(converted);
  else buffer.text.insertElements(buffer.point - 1, converted);
  endInsertion(buffer, elements.length, properties, options);
}

/** Inserts a range of `source`, which may be the current buffer, with its properties. */
export function insertFromBuffer(source: LispBuffer, from: number, to: number, options: number = Edit.plain): void {
  if (from >= to) {
    if ((options & Edit.unreported) === 0) signalAfterChange(currentBuffer.point, 0, 0);
    return;
  }
  beginInsertion(to - from, options);
  const start = Math.min(from, source.limit) - 1;
  const end = Math.min(to, source.limit) - 1;
  const properties = source.text.intervals?.slice(start, end) ?? null;
  insertElements(source.text.slice(start, end), source.multibyte, options | Edit.prepared, properties);
}

/** Deletes a range that is known to be accessible. `text` is its content, if the caller has that. */
function remove(buffer: LispBuffer, from: number, to: number, text: LispString | null, options: number): void {
  if (from < to) {
    if (isRecordingUndo(buffer)) recordDeletion(buffer, from, text ?? substringOf(buffer, from, to), true);
    buffer.text.delete(from - 1, to - 1);
    propertiesDeleted(buffer, from, to);
    followDeletion(buffer, from, to);
  }
  if ((options & Edit.unreported) === 0) signalAfterChange(from, to - from, 0);
}

/** Announces a change of a range, and returns its start as it is afterwards. */
function beginChange(from: number, to: number, options: number): number {
  const start = (options & Edit.prepared) === 0 ? prepareToModify(from, to) : from;
  return currentBuffer.clip(start);
}

/** Deletes what is accessible of a range. */
export function deleteRange(from: number, to: number, options: number = Edit.plain): void {
  const first = Math.max(from, currentBuffer.begin);
  const length = Math.min(to, currentBuffer.end) - first;
  if (length <= 0) return;
  const start = beginChange(first, first + length, options);
  remove(currentBuffer, start, Math.min(start + length, currentBuffer.end), null, options);
}

/** Deletes an accessible range that is not empty, and returns its text. */
export function extractRange(from: number, to: number): LispString {
  const start = beginChange(from, to, Edit.plain);
  const end = Math.min(start + to - from, currentBuffer.end);
  const text = substringOf(currentBuffer, start, end);
  remove(currentBuffer, start, end, text, Edit.plain);
  return text;
}

/**
 * Replaces an accessible range by `string` in one change. Markers inside it go to its start, and those
 * at its end stay at the end. Returns the start of the new text, which hooks may have moved.
 */
export function replaceRange(from: number, to: number, string: LispString, options: number = Edit.plain): number {
  checkRoom(currentBuffer, string.length - (to - from));
  const start = beginChange(from, to, options);
  const buffer = currentBuffer;
  const end = Math.min(start + to - from, buffer.end);
  const { length } = string;
  if (start === end && length === 0) return start;
  if (isRecordingUndo(buffer)) {
    // The insertion is undone last, so that the markers at either end of the old text stay apart.
    recordInsertion(buffer, end, length);
    recordDeletion(buffer, start, substringOf(buffer, start, end), false);
  }
  const inherits = (options & Edit.inherit) !== 0;
  if (string.intervals === null && !inherits) recordUninherited(buffer, start, Math.max(0, length - (end - start)));
  buffer.text.delete(start - 1, end - 1);
  propertiesDeleted(buffer, start, end);
  putString(buffer, start, string);
  propertiesInserted(buffer, start, length, string.intervals, inherits);
  followReplacement(buffer, start, end, length);
  if ((options & Edit.unreported) === 0) signalAfterChange(start, end - start, length);
  return start;
}

/** Announces that characters of an accessible range will be overwritten with `text.setAt`, and counts that as a change. */
export function prepareToOverwrite(from: number, to: number): void {
  prepareToModify(from, to);
  recordIfFirstChange(currentBuffer);
  currentBuffer.text.noteCharsChanged(to - from);
}
