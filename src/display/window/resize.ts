/**
 * Resizing. `window.el` decides on sizes and leaves them in the windows' `new` fields; this checks
 * that they add up, and installs them.
 */
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum } from '../../object/check.ts';
import { isNumber } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import type { LispFrame } from '../frame/frame.ts';
import { checkLiveWindow, liveFrame, validWindow } from '../screen.ts';
import { checkIntegerBetween } from './body.ts';
import { type Axis, axisOf, type LispWindow } from './window.ts';

const LEAST_SIZE = { x: 2, y: 1 };
const LARGEST_SIZE = 2 ** 31 - 1;

export function placeWindow(window: LispWindow, axis: Axis, start: number, size: number): void {
  const span = window[axis];
  span.start = span.cellStart = start;
  span.size = span.cellSize = size;
}

/** Whether the sizes that are asked for below `window` make up the one that is asked for it. */
export function doNewSizesFit(window: LispWindow, axis: Axis): boolean {
  const { children, newPixel } = window;
  if (children.length === 0) return newPixel >= LEAST_SIZE[axis];
  if (!children.every((child) => doNewSizesFit(child, axis))) return false;
  if (window.axis !== axis) return children.every((child) => child.newPixel === newPixel);
  return children.reduce((sum, child) => sum + child.newPixel, 0) === newPixel;
}

/** Installs the sizes that are asked for, with `window` staying where it starts. */
export function applyNewSizes(window: LispWindow, axis: Axis, start = window[axis].start): void {
  placeWindow(window, axis, start, window.newPixel);
  if (isNumber(window.newNormal)) window[axis].normal = window.newNormal;
  let edge = start;
  for (const child of window.children) {
    applyNewSizes(child, axis, edge);
    if (window.axis === axis) edge += child.newPixel;
  }
}

function applyNewTotals(window: LispWindow, axis: Axis, start: number): void {
  window[axis].cellStart = start;
  window[axis].cellSize = window.newTotal;
  let edge = start;
  for (const child of window.children) {
    applyNewTotals(child, axis, edge);
    if (window.axis === axis) edge += child.newTotal;
  }
}

/** Has Lisp share out a new size among the windows below `root`, ignoring their wishes if it must. */
export function proposeSize(root: LispWindow, axis: Axis, from: number, to: number): boolean {
  return [nil, t].some((ignore) => {
    call(intern('window--resize-root-window'), root, to - from, truth(axis === 'x'), ignore, t);
    return root.newPixel === to && doNewSizesFit(root, axis);
  });
}

export function deriveCells(frame: LispFrame, axis: Axis): void {
  call(intern('window--pixel-to-total'), frame, truth(axis === 'x'));
}

defun('set-window-new-pixel', { min: 2, max: 3 }, (designator, size, add) => {
  const window = validWindow(designator);
  const base = add === nil ? 0 : window.newPixel;
  return (window.newPixel = base + checkIntegerBetween(size, 0 - base, LARGEST_SIZE - base));
});

defun('set-window-new-total', { min: 2, max: 3 }, (designator, size, add) => {
  const window = validWindow(designator);
  return (window.newTotal = (add === nil ? 0 : window.newTotal) + checkFixnum(size));
});

defun('set-window-new-normal', { min: 1, max: 2 }, (window, size) => (validWindow(window).newNormal = size));

defun('window-resize-apply', { min: 0, max: 2 }, (frame, horizontal) => {
  const { root } = liveFrame(frame);
  const axis = axisOf(horizontal);
  if (root.newPixel !== root[axis].size || !doNewSizesFit(root, axis)) return nil;
  applyNewSizes(root, axis);
  return t;
});

defun('window-resize-apply-total', { min: 0, max: 2 }, (frame, horizontal) => {
  const { root, minibufferWindow, topMargin } = liveFrame(frame);
  const axis = axisOf(horizontal);
  root.x.cellStart = 0;
  root.y.cellStart = topMargin;
  applyNewTotals(root, axis, root[axis].cellStart);
  applyNewTotals(minibufferWindow, axis, axis === 'x' ? 0 : topMargin + root.y.cellSize);
  return t;
});

defun('resize-mini-window-internal', { min: 1, max: 1 }, (designator) => {
  const window = checkLiveWindow(designator);
  if (!window.isMinibuffer) error('Not a valid minibuffer window');
  const { root } = window.frame;
  const addsUp = root.newPixel + window.newPixel === root.y.size + window.y.size;
  if (!addsUp || window.newPixel < 1 || !doNewSizesFit(root, 'y')) error('Cannot resize mini window');
  applyNewSizes(root, 'y');
  placeWindow(window, 'y', root.y.start + root.y.size, window.newPixel);
  return t;
});
