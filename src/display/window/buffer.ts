/** Showing a buffer in a window, and what becomes of windows when something happens to their buffers. */
import { call0, call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { runHook } from '../../eval/hooks.ts';
import { quoted } from '../../eval/quoting.ts';
import { carSafe } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { observeBuffers, setBufferViews } from '../../text/buffer/observer.ts';
import { otherBufferSafely } from '../../text/buffer/order.ts';
import { getBuffer } from '../../text/buffer/registry.ts';
import {
  bufferDisplayCount,
  bufferDisplayTime,
  leftMarginWidth,
  rightMarginWidth,
} from '../../text/buffer/variables.ts';
import { alistGet } from '../alist.ts';
import { LispFrame, liveWindowsOf } from '../frame/frame.ts';
import { shownIn } from '../redisplay/state.ts';
import { liveFrame, liveWindow, screen, selectedFrame, selectedWindow } from '../screen.ts';
import { setMargins } from './body.ts';
import { windowPointInsertionType, windowScrollFunctions } from './variables.ts';
import { isLiveWindow, type LispWindow, type LiveWindow } from './window.ts';

const replaceBufferInWindows = intern('replace-buffer-in-windows');

/** Leaves the window's start and point with its buffer, for the next window that shows that. */
function leaveBuffer(window: LiveWindow): void {
  const { buffer } = window;
  const last = buffer.lastSelectedWindow;
  buffer.lastWindowStart = window.start.position;
  const belongsToAnother = last !== window && isLiveWindow(last) && last.buffer === buffer;
  if (!belongsToAnother && buffer !== selectedFrame().selectedWindow.buffer)
    buffer.point = buffer.clip(window.point.position);
  if (last === window) buffer.lastSelectedWindow = nil;
}

/** Makes `root` and all windows below it deleted ones. */
export function discardWindows(root: LispWindow): void {
  for (const window of root.subtree().reverse()) {
    if (isLiveWindow(window)) leaveBuffer(window);
    clearWindow(window);
  }
}

export function clearWindow(window: LispWindow): void {
  window.lastBuffer = window.buffer;
  window.buffer = null;
  window.children = [];
  window.start.detach();
  window.point.detach();
  window.oldPoint.detach();
}

function noteDisplay(window: LispWindow, buffer: LispBuffer): void {
  const count = bufferDisplayCount.valueIn(buffer);
  if (typeof count === 'number') bufferDisplayCount.setIn(buffer, count + 1);
  bufferDisplayTime.setIn(buffer, call0(intern('current-time')));
  if (window === selectedFrame().selectedWindow) buffer.lastSelectedWindow = window;
}

/** Puts `buffer` in `window`, at the place where it was last seen. No hook runs. */
export function attachBuffer(window: LispWindow, buffer: LispBuffer): void {
  noteDisplay(window, buffer);
  window.buffer = buffer;
  window.hscroll = window.minimumHscroll = 0;
  window.isStartForced = false;
  shownIn.delete(window);
  window.start.moveTo(buffer, buffer.clip(buffer.lastWindowStart));
  window.point.moveTo(buffer, buffer.point);
  window.oldPoint.moveTo(buffer, buffer.point);
}

function runScrollFunctions(window: LispWindow, buffer: LispBuffer): void {
  withCurrentBuffer(buffer, () => runHook(windowScrollFunctions.symbol, window, window.start.position));
}

function marginOf(width: Value): number {
  return typeof width === 'number' && width > 0 ? width : 0;
}

export function showBuffer(window: LispWindow, buffer: LispBuffer, keepsMargins: boolean, runsHooks = true): void {
  if (keepsMargins && window.buffer === buffer) noteDisplay(window, buffer);
  else attachBuffer(window, buffer);
  const advances = windowPointInsertionType.valueIn(buffer) !== nil;
  window.point.setAdvances(advances);
  window.oldPoint.setAdvances(advances);
  if (!keepsMargins)
    setMargins(window, marginOf(leftMarginWidth.valueIn(buffer)), marginOf(rightMarginWidth.valueIn(buffer)));
  if (runsHooks) runScrollFunctions(window, buffer);
}

defun('set-window-buffer', { min: 2, max: 3 }, (designator, bufferOrName, keepMargins) => {
  const window = liveWindow(designator);
  const buffer = checkBuffer(getBuffer(bufferOrName));
  if (!buffer.isLive) error('Attempt to display deleted buffer');
  if (buffer !== window.buffer) {
    if (window.dedicated === t) error(`Window is dedicated to ${quoted(window.buffer.name?.text ?? '')}`);
    window.dedicated = nil;
    call1(intern('record-window-buffer'), window);
  }
  leaveBuffer(liveWindow(window));
  showBuffer(window, buffer, keepMargins !== nil);
  return nil;
});

defun('run-window-scroll-functions', { min: 0, max: 1 }, (designator) => {
  const window = liveWindow(designator);
  runScrollFunctions(window, window.buffer);
  return nil;
});

export function windowsShowing(buffer: LispBuffer): LiveWindow[] {
  return liveWindowsOf(screen.value.frames).filter((window): window is LiveWindow => window.buffer === buffer);
}

function mentions(entries: Value, buffer: LispBuffer): boolean {
  return entries !== nil && listToArray(entries).some((entry) => entry === buffer || carSafe(entry) === buffer);
}

function knows(window: LispWindow, buffer: LispBuffer): boolean {
  return window.buffer === buffer || mentions(window.previousBuffers, buffer) || mentions(window.nextBuffers, buffer);
}

function reattach(windows: LispWindow[], buffer: LispBuffer): void {
  for (const window of windows) {
    for (const marker of [window.start, window.point, window.oldPoint]) marker.moveTo(buffer, marker.position);
  }
}

observeBuffers({
  protects: (buffer) => selectedFrame().minibufferWindow.buffer === buffer,

  killing(buffer) {
    // Most killed buffers are temporary ones, for which this saves a walk in Lisp.
    if (!liveWindowsOf(screen.value.frames).some((window) => knows(window, buffer))) return;
    call1(replaceBufferInWindows, buffer);
    for (const window of windowsShowing(buffer)) {
      window.dedicated = nil;
      showBuffer(window, otherBufferSafely(buffer), false, false);
    }
  },

  killed(buffer) {
    for (const frame of screen.value.frames) {
      frame.buffers = frame.buffers.filter((other) => other !== buffer);
      frame.buriedBuffers = frame.buriedBuffers.filter((other) => other !== buffer);
    }
  },

  buried(buffer) {
    const frame = selectedFrame();
    frame.buffers = frame.buffers.filter((other) => other !== buffer);
    frame.buriedBuffers = [buffer, ...frame.buriedBuffers.filter((other) => other !== buffer)];
  },

  swapped(first, second) {
    reattach(windowsShowing(first), first);
    reattach(windowsShowing(second), second);
  },
});

setBufferViews({
  frameBuffers: (frame) => (frame === nil || frame instanceof LispFrame ? liveFrame(frame).buffers : null),
  buriedBuffers: (frame) => liveFrame(frame).buriedBuffers,
  bufferPredicate: (frame) => alistGet(liveFrame(frame).parameters, intern('buffer-predicate')),
  isVisible: (buffer) => windowsShowing(buffer).some((window) => !window.isMinibuffer),
  selectedWindowOn: (buffer) => (selectedFrame().selectedWindow.buffer === buffer ? selectedWindow() : nil),

  restoreWindowPoint(window, buffer) {
    if (isLiveWindow(window) && window.buffer === buffer && window !== selectedWindow())
      window.point.moveTo(buffer, buffer.point);
  },
});
