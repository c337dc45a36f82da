/**
 * Scrolling and recentering. Nothing on a frame that is never drawn counts as visible, so there a
 * scroll starts from a window that is centered on point.
 */
import { call, call0 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { findValue } from '../../eval/variables.ts';
import { checkFixnum } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { getProperty, putProperty } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { asSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { pointBeforeScroll } from '../../text/buffer/variables.ts';
import { findRow, moveVertically } from '../layout/navigation.ts';
import { moveByRows } from '../layout/rows.ts';
import { View } from '../layout/view.ts';
import { forgetScreen } from '../redisplay/frame.ts';
import { isPositionShown } from '../redisplay/queries.ts';
import { manualHscrolls } from '../redisplay/state.ts';
import { setting } from '../safely.ts';
import { checkLiveWindow, liveWindow, selectedWindow } from '../screen.ts';
import { tty } from '../terminal/device.ts';
import { bodyHeight, bodyWidth } from './body.ts';
import { getBufferWindow, nextWindow } from './order.ts';
import { setWindowPoint, setWindowStart, windowPoint } from './selection.ts';
import {
  maximumScrollMargin,
  minibufferScrollWindow,
  nextScreenContextLines,
  otherWindowScrollBuffer,
  otherWindowScrollDefault,
  scrollMargin,
  scrollPreserveScreenPosition,
} from './variables.ts';
import type { LiveWindow } from './window.ts';

const minus = intern('-');
const scrollCommand = intern('scroll-command');

/** The row that point keeps throughout a run of scroll commands. */
let preservedRow: number | null = null;
let preservedColumn = 0;

onBoot(() => {
  for (const name of ['scroll-up', 'scroll-down']) putProperty(intern(name), scrollCommand, t);
});

function prefixValue(prefix: Value): number {
  const number = prefix instanceof Cons ? prefix.car : prefix;
  if (typeof number === 'number') return number;
  return prefix === minus ? -1 : 1;
}

function middleRow(window: LiveWindow): number {
  return bodyHeight(window) >> 1;
}

/** How many rows at the top and at the bottom point stays out of. */
export function marginRows(window: LiveWindow): number {
  const height = bodyHeight(window);
  const share = maximumScrollMargin.value;
  const limit = Math.floor(height * (share instanceof LispFloat ? Math.max(0, share.value) : 0.25));
  return Math.max(0, Math.min(scrollMargin.integerOr(0), limit, (height - 1) >> 1));
}

/** The row of `position`, counted from the window's start. */
function rowOf(window: LiveWindow, position: number): number {
  let row = 0;
  let next = moveByRows(window, window.start.position, 1);
  for (; next.rows > 0 && next.position <= position; next = moveByRows(window, next.position, 1)) row++;
  return row;
}

function pointColumn(window: LiveWindow): number {
  const point = windowPoint(window);
  return (
    withCurrentBuffer(window.buffer, () => findRow(new View(window), point, 0).row.glyphAt(point)?.x ?? 0) -
    window.hscroll
  );
}

/** Where point keeps its place on the screen, once the window starts at `start`. */
function preservedPosition(window: LiveWindow, start: number, row: number): number {
  if (tty === null) return moveByRows(window, start, row).position;
  return withCurrentBuffer(window.buffer, () => moveVertically(new View(window), start, row, preservedColumn).position);
}

function rowToPreserve(window: LiveWindow): number | null {
  if (!scrollPreserveScreenPosition.isSet) return null;
  const last = asSymbol(findValue(intern('last-command')) ?? nil);
  const continues = last !== undefined && getProperty(last, scrollCommand) !== nil;
  if (tty !== null && (!continues || preservedRow === null)) preservedColumn = pointColumn(window);
  return (preservedRow = (continues ? preservedRow : null) ?? rowOf(window, windowPoint(window)));
}

/** Where point must go to be in view after a scroll by `rows` to `start`, or `null` if it can stay. */
function pointInView(window: LiveWindow, start: number, rows: number): number | null {
  const point = windowPoint(window);
  const margin = marginRows(window);
  if (rows > 0) {
    const top = margin > 0 ? moveByRows(window, start, margin).position : start;
    return point < top ? top : null;
  }
  const usable = bodyHeight(window) - margin;
  const below = moveByRows(window, start, usable);
  return rows < 0 && below.rows === usable && point >= below.position
    ? moveByRows(window, below.position, -1).position
    : null;
}

function scrollWindow(window: LiveWindow, rows: number, isByScreen: boolean): void {
  const { buffer } = window;
  const row = rowToPreserve(window);
  const wasAtOldPoint = window.oldPoint.position === windowPoint(window);
  const isInView = isPositionShown(window, windowPoint(window));
  const centered = isInView
    ? window.start.position
    : moveByRows(window, windowPoint(window), -middleRow(window)).position;
  if (rows < 0 && centered === buffer.begin) signal('beginning-of-buffer');
  const start = moveByRows(window, centered, rows).position;
  if (start >= buffer.end) signal('end-of-buffer');
  setWindowStart(window, start, true);
  const nearest = pointInView(window, start, rows);
  const alwaysPreserves = isByScreen || scrollPreserveScreenPosition.value !== t;
  if (row !== null && (alwaysPreserves || nearest !== null))
    setWindowPoint(window, preservedPosition(window, start, row));
  else if (nearest !== null) setWindowPoint(window, nearest);
  if (wasAtOldPoint) window.oldPoint.moveTo(buffer, windowPoint(window));
}

function scrollSelected(prefix: Value, direction: number): Value {
  const window = selectedWindow();
  const isByScreen = prefix === nil || prefix === minus;
  const unit = isByScreen ? Math.max(1, bodyHeight(window) - nextScreenContextLines.integerOr(2)) : 1;
  if (pointBeforeScroll.valueIn(window.buffer) === nil) pointBeforeScroll.setIn(window.buffer, window.buffer.point);
  scrollWindow(window, direction * prefixValue(prefix) * unit || 0, isByScreen);
  return nil;
}

defun('scroll-up', { min: 0, max: 1, interactive: '^P' }, (prefix) => scrollSelected(prefix, 1));
defun('scroll-down', { min: 0, max: 1, interactive: '^P' }, (prefix) => scrollSelected(prefix, -1));

function setHscroll(window: LiveWindow, columns: number): number {
  manualHscrolls.set(window, windowPoint(window));
  return (window.hscroll = Math.max(0, columns));
}

function scrollSideways(prefix: Value, direction: number, setMinimum: Value): number {
  const window = selectedWindow();
  setHscroll(window, window.hscroll + direction * (prefix === nil ? bodyWidth(window) - 2 : prefixValue(prefix)));
  if (setMinimum !== nil) window.minimumHscroll = window.hscroll;
  return window.hscroll;
}

defun('set-window-hscroll', { min: 2, max: 2 }, (window, columns) => {
  const amount = checkFixnum(columns);
  return setHscroll(liveWindow(window), amount);
});

defun('scroll-left', { min: 0, max: 2, interactive: '^P\np' }, (prefix, setMinimum) =>
  scrollSideways(prefix, 1, setMinimum),
);
defun('scroll-right', { min: 0, max: 2, interactive: '^P\np' }, (prefix, setMinimum) =>
  scrollSideways(prefix, -1, setMinimum),
);

function findOtherWindow(): Value {
  const buffer = otherWindowScrollBuffer.value;
  if (selectedWindow().isMinibuffer && minibufferScrollWindow.isSet) return minibufferScrollWindow.value;
  if (buffer instanceof LispBuffer && buffer.isLive)
    return getBufferWindow(buffer, nil) ?? call(intern('display-buffer'), buffer, t);
  if (otherWindowScrollDefault.isSet) return call0(otherWindowScrollDefault.value);
  const neighbor = nextWindow(nil, nil, nil);
  return neighbor === selectedWindow() ? nextWindow(nil, nil, intern('visible')) : neighbor;
}

defun('other-window-for-scrolling', { min: 0, max: 0 }, () => {
  const window = checkLiveWindow(findOtherWindow());
  return window === selectedWindow() ? error('There is no other window') : window;
});

defun('recenter', { min: 0, max: 2, interactive: 'P\np' }, (prefix, mayRedraw) => {
  if (prefix === nil && mayRedraw !== nil && setting('recenter-redisplay') !== nil) forgetScreen();
  const window = selectedWindow();
  if (window.buffer !== currentBuffer) error(requote("`recenter'ing a window that does not display current-buffer."));
  const height = bodyHeight(window);
  const margin = marginRows(window);
  const wanted = prefix === nil || prefix instanceof Cons ? middleRow(window) : prefixValue(prefix);
  const row = Math.max(margin, Math.min(wanted < 0 ? wanted + height : wanted, height - margin - 1));
  setWindowStart(window, moveByRows(window, currentBuffer.point, 0 - row).position, false);
  return nil;
});

defun('move-to-window-line', { min: 1, max: 1, interactive: 'P' }, (prefix) => {
  const window = selectedWindow();
  const { buffer, start } = window;
  if (buffer !== currentBuffer) error('move-to-window-line called from unrelated buffer');
  if (buffer.clip(start.position) !== start.position) {
    setWindowStart(window, moveByRows(window, buffer.point, -middleRow(window)).position, true);
  }
  const wanted = prefix === nil ? middleRow(window) : prefixValue(prefix);
  const { position, rows } = moveByRows(window, start.position, wanted < 0 ? wanted + bodyHeight(window) : wanted);
  buffer.point = position;
  return rows;
});
