/** The properties of one character. The exported functions take positions that are known to be valid. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkPosition } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { copyPlist } from '../../object/interval/plist.ts';
import { list, ListBuilder } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { outOfRange, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import type { Overlay } from '../overlay/overlay.ts';
import { appliesInWindow, compareOverlays, isWindow, overlayProperty } from '../overlay/priority.ts';
import { checkHolder, checkPositionIn, type Holder, intervalsOf } from './holder.ts';
import { textPropertyIn } from './plist.ts';

const windowBuffer = intern('window-buffer');

/** The property list of the character after `position`. It must not be changed. */
export function textPropertiesAt(holder: Holder, position: number): Value {
  if (holder instanceof LispString) return holder.intervals === null ? nil : holder.intervals.plistAt(position);
  const { intervals } = holder.text;
  return intervals === null ? nil : intervals.plistAt(position - 1);
}

export function textPropertyAt(holder: Holder, position: number, property: Value): Value {
  return textPropertyIn(textPropertiesAt(holder, position), property);
}

/** The overlay that gives the character after `position` its `property`, as seen in `window`, if any. */
export function overlayWithProperty(
  buffer: LispBuffer,
  position: number,
  property: Value,
  window: Value = nil,
): Overlay | null {
  if (buffer.overlays === null || buffer.overlays.count === 0) return null;
  let best: Overlay | null = null;
  buffer.overlays.forEachTouching(position + 1, position, (overlay) => {
    if (overlayProperty(overlay, property) === nil || !appliesInWindow(overlay, window)) return;
    if (best === null || compareOverlays(overlay, best) > 0) best = overlay;
  });
  return best;
}

/** Like `textPropertyAt`, but overlays come first. */
export function charPropertyAt(buffer: LispBuffer, position: number, property: Value, window: Value = nil): Value {
  const overlay = overlayWithProperty(buffer, position, property, window);
  return overlay === null ? textPropertyAt(buffer, position, property) : overlayProperty(overlay, property);
}

/** Like `checkHolder`, but a window stands for its buffer. */
export function checkHolderOrWindow(object: Value): Holder {
  return checkHolder(object !== nil && isWindow(object) ? call1(windowBuffer, object) : object);
}

export function checkAccessible(buffer: LispBuffer, position: number): number {
  return position < buffer.begin || position > buffer.end ? outOfRange(position) : position;
}

defun('text-properties-at', { min: 1, max: 2 }, (position, object) => {
  const holder = checkHolder(object);
  return textPropertiesAt(holder, checkPositionIn(holder, position));
});

export const getTextProperty = defun('get-text-property', { min: 2, max: 3 }, (position, property, object) => {
  const holder = checkHolder(object);
  return textPropertyAt(holder, checkPositionIn(holder, position), property);
});

export const getCharProperty = defun('get-char-property', { min: 2, max: 3 }, (position, property, object) => {
  const holder = checkHolderOrWindow(object);
  if (holder instanceof LispString) return getTextProperty(position, property, holder);
  const at = checkAccessible(holder, checkPosition(position));
  return charPropertyAt(holder, at, property, object === holder ? nil : object);
});

defun('get-char-property-and-overlay', { min: 2, max: 3 }, (position, property, object) => {
  const holder = checkHolderOrWindow(object);
  const value = getCharProperty(position, property, object);
  if (holder instanceof LispString) return cons(value, nil);
  return cons(value, overlayWithProperty(holder, checkPosition(position), property, object === holder ? nil : object));
});

defun('object-intervals', { min: 1, max: 1 }, (object) => {
  const tree = intervalsOf(object === nil ? wrongType('buffer-or-string-p', object) : checkHolder(object));
  const intervals = new ListBuilder();
  tree?.forEach(0, tree.length, (start, end, plist) => {
    intervals.add(list(start, end, copyPlist(plist)));
  });
  return intervals.head;
});
