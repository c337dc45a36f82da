/** Selecting windows. The selected window's point is its buffer's; any other keeps its own in a marker. */
import { defun } from '../../eval/define.ts';
import { checkPosition } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { setCurrentBuffer } from '../../text/buffer/current.ts';
import { recordBuffer } from '../../text/buffer/registry.ts';
import type { Marker } from '../../text/marker/marker.ts';
import type { LispFrame } from '../frame/frame.ts';
import {
  checkLiveFrame,
  checkLiveWindow,
  liveFrame,
  liveWindow,
  screen,
  selectedFrame,
  selectedWindow,
} from '../screen.ts';
import { isLiveWindow, LispWindow, type LiveWindow } from './window.ts';

export { selectedWindow };

/** What windows need to know about the minibuffer, which keeps it up to date. */
export const minibufferUse: { depth: number; callingWindow: Value } = { depth: 0, callingWindow: nil };

function isSelected(window: LispWindow): boolean {
  return window === selectedFrame().selectedWindow;
}

export function windowPoint(window: LiveWindow): number {
  return isSelected(window) ? window.buffer.point : window.point.position;
}

export function setWindowPoint(window: LiveWindow, position: number): void {
  const { buffer } = window;
  if (isSelected(window)) buffer.point = buffer.clip(position);
  else window.point.moveTo(buffer, buffer.clip(position));
}

/** Brings the marker of the selected window up to date, before another takes over. */
export function saveSelectedPoint(): void {
  const window = selectedFrame().selectedWindow;
  if (window.buffer !== null) window.point.moveTo(window.buffer, window.buffer.point);
}

/** Selects `window` without saving the point of the one that was selected. */
export function enterWindow(window: LiveWindow): void {
  const { frame, buffer } = window;
  screen.value.selectedFrame = frame;
  frame.selectedWindow = window;
  buffer.lastSelectedWindow = window;
  buffer.point = buffer.clip(window.point.position);
  setCurrentBuffer(buffer);
}

/** Makes `window` and its buffer the most recently used. */
export function recordSelection(window: LiveWindow): void {
  const { frame, buffer } = window;
  window.useTime = ++screen.value.useTime;
  frame.buffers = [buffer, ...frame.buffers.filter((other) => other !== buffer)];
  frame.buriedBuffers = frame.buriedBuffers.filter((other) => other !== buffer);
  recordBuffer(buffer);
}

export function selectWindow(window: LiveWindow, shouldRecord: boolean): void {
  if (isSelected(window)) {
    setCurrentBuffer(window.buffer);
  } else {
    saveSelectedPoint();
    enterWindow(window);
  }
  if (shouldRecord) recordSelection(window);
}

/** Makes `window` the selected one of its frame. */
export function selectWithinFrame(window: LiveWindow, shouldRecord: boolean): void {
  if (window.frame === selectedFrame()) selectWindow(window, shouldRecord);
  else window.frame.selectedWindow = window;
}

function frameOf(frameOrWindow: Value): LispFrame {
  if (frameOrWindow instanceof LispWindow && frameOrWindow.isValid) return frameOrWindow.frame;
  return frameOrWindow === nil ? selectedFrame() : checkLiveFrame(frameOrWindow);
}

defun('selected-window', { min: 0, max: 0 }, selectedWindow);
defun('frame-selected-window', { min: 0, max: 1 }, (frame) => frameOf(frame).selectedWindow);
defun('frame-root-window', { min: 0, max: 1 }, (frame) => frameOf(frame).root);
defun('frame-first-window', { min: 0, max: 1 }, (frame) => frameOf(frame).root.firstLeaf);
defun('minibuffer-window', { min: 0, max: 1 }, (frame) => liveFrame(frame).minibufferWindow);

defun('select-window', { min: 1, max: 2 }, (window, noRecord) => {
  selectWindow(checkLiveWindow(window), noRecord === nil);
  return window;
});

defun('set-frame-selected-window', { min: 2, max: 3 }, (designator, target, noRecord) => {
  const frame = liveFrame(designator);
  const window = checkLiveWindow(target);
  if (window.frame !== frame) error('WINDOW is not on FRAME');
  selectWithinFrame(window, noRecord === nil);
  return window;
});

defun('minibuffer-selected-window', { min: 0, max: 0 }, () => {
  const { depth, callingWindow } = minibufferUse;
  return depth > 0 && selectedWindow().isMinibuffer && isLiveWindow(callingWindow) ? callingWindow : nil;
});

defun('window-use-time', { min: 0, max: 1 }, (window) => liveWindow(window).useTime);

defun('window-bump-use-time', { min: 0, max: 1 }, (designator) => {
  const window = liveWindow(designator);
  const selected = selectedWindow();
  if (window === selected || selected.useTime !== screen.value.useTime) return nil;
  window.useTime = selected.useTime;
  selected.useTime = ++screen.value.useTime;
  return window.useTime;
});

function positionOf(marker: Marker): Value {
  return marker.buffer === null ? nil : marker.position;
}

defun('window-point', { min: 0, max: 1 }, (window) => windowPoint(liveWindow(window)));
defun('window-old-point', { min: 0, max: 1 }, (window) => positionOf(liveWindow(window).oldPoint));
defun('window-start', { min: 0, max: 1 }, (window) => positionOf(liveWindow(window).start));

defun('set-window-point', { min: 2, max: 2 }, (window, position) => {
  setWindowPoint(liveWindow(window), checkPosition(position));
  return position;
});

export function setWindowStart(window: LiveWindow, position: number, isForced: boolean): void {
  window.start.moveTo(window.buffer, window.buffer.clip(position));
  window.isStartForced = isForced;
}

defun('set-window-start', { min: 2, max: 3 }, (designator, position, noForce) => {
  const window = liveWindow(designator);
  if (position === nil) window.start.detach();
  else setWindowStart(window, checkPosition(position), noForce === nil);
  return position;
});
