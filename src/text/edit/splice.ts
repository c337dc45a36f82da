/**
 * Keeping positions in step with the text. Each function here follows a change that the characters
 * have already undergone, for every buffer that shares them. None runs Lisp.
 */
import type { LispBuffer } from '../buffer/buffer.ts';
import { evaporateOverlays } from '../overlay/editing.ts';

function afterDeletion(position: number, from: number, to: number): number {
  return position > to ? position - (to - from) : Math.min(position, from);
}

/** In another buffer, point and the start of the accessible part act as markers that do not advance. */
function openInRelative(buffer: LispBuffer, position: number, length: number, beforeAll: boolean): void {
  const threshold = beforeAll ? position : position + 1;
  if (buffer.point >= threshold) buffer.point += length;
  if (buffer.begin >= threshold) buffer.begin += length;
  if (buffer.end >= position) buffer.end += length;
  buffer.overlays?.adjustForInsert(position, length, beforeAll);
}

/** Makes room everywhere but in the markers and in the point of `buffer`. */
function open(buffer: LispBuffer, position: number, length: number, beforeAll: boolean): void {
  buffer.end += length;
  buffer.overlays?.adjustForInsert(position, length, beforeAll);
  if (buffer.family === null) return;
  for (const relative of buffer.family) if (relative !== buffer) openInRelative(relative, position, length, beforeAll);
}

function closeIn(buffer: LispBuffer, from: number, to: number): void {
  buffer.point = afterDeletion(buffer.point, from, to);
  buffer.begin = afterDeletion(buffer.begin, from, to);
  buffer.end = afterDeletion(buffer.end, from, to);
  buffer.overlays?.adjustForDelete(from, to);
}

function close(buffer: LispBuffer, from: number, to: number): void {
  if (buffer.family === null) closeIn(buffer, from, to);
  else for (const relative of buffer.family) closeIn(relative, from, to);
}

function evaporate(buffer: LispBuffer, position: number): void {
  if (buffer.family !== null) for (const relative of buffer.family) evaporateOverlays(relative, position);
  else if (buffer.overlays !== null) evaporateOverlays(buffer, position);
}

/** Follows an insertion at point, which ends up after it. */
export function followInsertion(buffer: LispBuffer, length: number, beforeMarkers: boolean): void {
  const { point, text } = buffer;
  text.noteCharsChanged(length);
  text.markers.inserted(point, length, beforeMarkers);
  open(buffer, point, length, beforeMarkers);
  buffer.point = point + length;
}

export function followDeletion(buffer: LispBuffer, from: number, to: number): void {
  buffer.text.noteCharsChanged(to - from);
  buffer.text.markers.deleted(from, to);
  close(buffer, from, to);
  evaporate(buffer, from);
}

/** Follows the replacement of a range by `length` characters. Point inside it ends up after them. */
export function followReplacement(buffer: LispBuffer, from: number, to: number, length: number): void {
  const { point, text } = buffer;
  text.noteCharsChanged(to - from + length);
  text.markers.replaced(from, to, length);
  open(buffer, to, length, true);
  if (from < to) close(buffer, from, to);
  buffer.point = point > from ? from + length + Math.max(point - to, 0) : point;
  if (length === 0) evaporate(buffer, from);
}
