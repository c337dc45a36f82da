/** The primitives that make, change and find overlays. */
import { defun } from '../../eval/define.ts';
import { checkPosition } from '../../object/check.ts';
import { copyPlist, withProperty } from '../../object/interval/plist.ts';
import { list, listFrom } from '../../object/list.ts';
import { error } from '../../object/signal.ts';
import { eq, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { bufferOrCurrent, checkBuffer, currentBuffer } from '../buffer/current.ts';
import { Marker } from '../marker/marker.ts';
import { attachOverlay, deleteOverlay, evaporateSymbol } from './editing.ts';
import { checkOverlay, Overlay } from './overlay.ts';
import { overlayProperty, sortByPriority } from './priority.ts';

/** A bound for an overlay in `buffer`, brought within its text whatever the narrowing. */
function checkBound(buffer: LispBuffer, bound: Value): number {
  if (bound instanceof Marker && bound.buffer !== buffer) error('Marker points into wrong buffer', bound);
  return Math.min(Math.max(checkPosition(bound), 1), buffer.limit);
}

function evaporateIfEmpty(overlay: Overlay): void {
  if (overlay.length === 0 && overlayProperty(overlay, evaporateSymbol) !== nil) deleteOverlay(overlay);
}

defun('overlayp', { min: 1, max: 1 }, (value) => truth(value instanceof Overlay));

defun('make-overlay', { min: 2, max: 5 }, (start, end, where, frontAdvance, rearAdvance) => {
  const buffer = bufferOrCurrent(where);
  if (!buffer.isLive) error('Attempt to create overlay in a dead buffer');
  const first = checkBound(buffer, start);
  const second = checkBound(buffer, end);
  const overlay = new Overlay(frontAdvance !== nil, rearAdvance !== nil);
  attachOverlay(overlay, buffer, Math.min(first, second), Math.max(first, second));
  return overlay;
});

defun('move-overlay', { min: 3, max: 4 }, (value, start, end, where) => {
  const overlay = checkOverlay(value);
  const buffer = where === nil ? (overlay.buffer ?? currentBuffer) : checkBuffer(where);
  if (!buffer.isLive) error('Attempt to move overlay to a dead buffer');
  const first = checkBound(buffer, start);
  const second = checkBound(buffer, end);
  if (overlay.buffer === buffer) {
    buffer.overlays?.move(overlay, Math.min(first, second), Math.max(first, second));
  } else {
    deleteOverlay(overlay);
    attachOverlay(overlay, buffer, Math.min(first, second), Math.max(first, second));
  }
  evaporateIfEmpty(overlay);
  return overlay;
});

defun('delete-overlay', { min: 1, max: 1 }, (overlay) => {
  deleteOverlay(checkOverlay(overlay));
  return nil;
});

defun('delete-all-overlays', { min: 0, max: 1 }, (buffer) => {
  bufferOrCurrent(buffer).overlays?.clear();
  return nil;
});

defun('overlay-start', { min: 1, max: 1 }, (value) => {
  const overlay = checkOverlay(value);
  return overlay.buffer === null ? nil : overlay.start;
});

defun('overlay-end', { min: 1, max: 1 }, (value) => {
  const overlay = checkOverlay(value);
  return overlay.buffer === null ? nil : overlay.end;
});

defun('overlay-buffer', { min: 1, max: 1 }, (overlay) => checkOverlay(overlay).buffer);

defun('overlay-properties', { min: 1, max: 1 }, (overlay) => copyPlist(checkOverlay(overlay).plist));

defun('overlay-get', { min: 2, max: 2 }, (overlay, property) => overlayProperty(checkOverlay(overlay), property));

defun('overlay-put', { min: 3, max: 3 }, (target, property, value) => {
  const overlay = checkOverlay(target);
  overlay.plist = withProperty(overlay.plist, property, value);
  if (eq(property, evaporateSymbol)) evaporateIfEmpty(overlay);
  return value;
});

defun('overlays-at', { min: 1, max: 2 }, (position, sorted) => {
  const at = checkPosition(position);
  const { overlays } = currentBuffer;
  if (overlays === null) return nil;
  const found: Overlay[] = [];
  overlays.forEachTouching(at + 1, Math.min(at, currentBuffer.end), (overlay) => found.push(overlay));
  return listFrom(sorted === nil ? found : sortByPriority(found));
});

defun('overlays-in', { min: 2, max: 2 }, (beginning, ending) => {
  const from = checkPosition(beginning);
  const to = checkPosition(ending);
  const { overlays, end: limit } = currentBuffer;
  const found: Overlay[] = [];
  overlays?.forEachTouching(from, Math.min(to, limit), (overlay, start, end) => {
    const isAtEdge = start === end && (start === from || to >= limit);
    if (isAtEdge || (start < to && from < end)) found.push(overlay);
  });
  return listFrom(found);
});

defun('next-overlay-change', { min: 1, max: 1 }, (position) => {
  const from = checkPosition(position);
  const { overlays, end } = currentBuffer;
  return overlays === null ? end : overlays.nextBoundary(from, end);
});

defun('previous-overlay-change', { min: 1, max: 1 }, (position) => {
  const from = checkPosition(position);
  const { overlays, begin } = currentBuffer;
  return overlays === null ? begin : overlays.previousBoundary(from, begin);
});

/** As in Emacs, an empty overlay at the end of the text is left out. */
defun('overlay-lists', { min: 0, max: 0 }, () => {
  const found: Overlay[] = [];
  currentBuffer.overlays?.forEachTouching(1, Math.max(1, currentBuffer.limit - 1), (overlay) => found.push(overlay));
  return list(listFrom(found));
});

/** A tree has no centre, so only the argument is checked. */
defun('overlay-recenter', { min: 1, max: 1 }, (position) => {
  checkPosition(position);
  return nil;
});
