/** The size of a frame, and fitting its windows to a new one. */
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import type { TerminalSize } from '../../host/terminal.ts';
import { checkFixnum } from '../../object/check.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { onWait } from '../../system/wait.ts';
import { anyFrame, liveFrame, screen } from '../screen.ts';
import { applyNewSizes, deriveCells, placeWindow, proposeSize } from '../window/resize.ts';
import type { Axis } from '../window/window.ts';
import type { LispFrame } from './frame.ts';
import { defineConstantOfFrames } from './primitives.ts';

function fitRoot(frame: LispFrame, axis: Axis, start: number, size: number): void {
  const { root } = frame;
  if (root[axis].start === start && root[axis].size === size) return;
  if (root.buffer !== null) {
    placeWindow(root, axis, start, size);
    return;
  }
  proposeSize(root, axis, root[axis].size, size);
  root[axis].start = start;
  applyNewSizes(root, axis);
  deriveCells(frame, axis);
}

function leastSize(frame: LispFrame, axis: Axis): number {
  return checkFixnum(call(intern('frame-windows-min-size'), frame, truth(axis === 'x'), nil, t));
}

/** Gives the frame's windows, the minibuffer's included, `columns` and `lines`, or the least that they need. */
function resizeFrame(frame: LispFrame, columns: number, lines: number): void {
  const width = Math.max(columns, leastSize(frame, 'x'));
  const height = Math.max(lines, leastSize(frame, 'y'));
  const { root, minibufferWindow, topMargin } = frame;
  const minibufferHeight = height === root.y.size + minibufferWindow.y.size ? minibufferWindow.y.size : 1;
  fitRoot(frame, 'x', 0, width);
  fitRoot(frame, 'y', topMargin, height - minibufferHeight);
  placeWindow(minibufferWindow, 'x', 0, width);
  placeWindow(minibufferWindow, 'y', topMargin + height - minibufferHeight, minibufferHeight);
  frame.size = { columns: width, lines: height + topMargin };
  frame.textLines = height;
}

/** Fits windows that were laid out for another size, or other bars, to the frame as it is. */
export function refitWindows(frame: LispFrame): void {
  const { root, minibufferWindow, size, topMargin } = frame;
  const lines = size.lines - topMargin;
  const fitsDown = root.y.start === topMargin && root.y.size + minibufferWindow.y.size === lines;
  if (!fitsDown || root.x.size !== size.columns || frame.textLines !== lines) resizeFrame(frame, size.columns, lines);
}

/** Makes room for bars that came or went. Emacs does that when it next waits. */
export function applyPendingSizes(): void {
  for (const frame of screen.value.frames) {
    const { pendingSize } = frame;
    frame.pendingSize = null;
    if (pendingSize !== null) resizeFrame(frame, pendingSize.columns, pendingSize.lines - frame.topMargin);
  }
}

onWait(applyPendingSizes);

let terminalSize: TerminalSize | undefined;

/** Gives every frame the terminal's size, if that has changed. */
export function followTerminalSize(size: TerminalSize): void {
  if (size.columns !== terminalSize?.columns || size.lines !== terminalSize.lines) {
    terminalSize = size;
    for (const frame of screen.value.frames) frame.pendingSize = size;
  }
  applyPendingSizes();
}

function checkSize(size: Value): number {
  return checkFixnum(size, 'integerp');
}

defun('set-frame-size', { min: 3, max: 4 }, (frame, width, height) => {
  resizeFrame(liveFrame(frame), checkSize(width), checkSize(height));
  return nil;
});

const READ_HEIGHT = '(set-frame-property--interactive "Frame height: " (frame-height))';
const READ_WIDTH = '(set-frame-property--interactive "Frame width: " (frame-width))';

defun('set-frame-height', { min: 2, max: 4, interactive: READ_HEIGHT }, (designator, height) => {
  const frame = liveFrame(designator);
  resizeFrame(frame, frame.size.columns, checkSize(height));
  return nil;
});

defun('set-frame-width', { min: 2, max: 4, interactive: READ_WIDTH }, (designator, width) => {
  const frame = liveFrame(designator);
  resizeFrame(frame, checkSize(width), frame.textLines);
  return nil;
});

for (const name of ['frame-native-width', 'frame-text-width', 'frame-text-cols', 'frame-total-cols']) {
  defun(name, { min: 0, max: 1 }, (frame) => anyFrame(frame).size.columns);
}
for (const name of ['frame-native-height', 'frame-total-lines']) {
  defun(name, { min: 0, max: 1 }, (frame) => anyFrame(frame).size.lines);
}
for (const name of ['frame-text-height', 'frame-text-lines']) {
  defun(name, { min: 0, max: 1 }, (frame) => anyFrame(frame).textLines);
}

const DECORATIONS = [
  'bottom-divider',
  'right-divider',
  'child-frame-border',
  'internal-border',
  'fringe',
  'scroll-bar',
];
for (const part of DECORATIONS) defineConstantOfFrames(`frame-${part}-width`, anyFrame, 0);
defineConstantOfFrames('frame-scroll-bar-height', anyFrame, 0);
defun('tool-bar-pixel-width', { min: 0, max: 1 }, () => 0);
defun('frame-char-width', { min: 0, max: 1 }, () => 1);
defun('frame-char-height', { min: 0, max: 1 }, () => 1);

defun('frame-scale-factor', { min: 0, max: 1 }, (frame) => {
  liveFrame(frame);
  return new LispFloat(1);
});
