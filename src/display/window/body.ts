/** The parts of a live window: its lines, margins and text area. Text frames have no fringes or scroll bars. */
import { defun } from '../../eval/define.ts';
import type { Variable } from '../../eval/defvar.ts';
import { checkCons, checkFixnum, checkNumber } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { outOfRange } from '../../object/signal.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { headerLineFormat, modeLineFormat, tabLineFormat } from '../../text/buffer/variables.ts';
import { alistGet } from '../alist.ts';
import { liveWindowsOf } from '../frame/frame.ts';
import { liveFrame, liveWindow } from '../screen.ts';
import type { LispWindow, LiveWindow } from './window.ts';

const LARGEST_SIZE = 2 ** 31 - 1;
const LEAST_TEXT_WIDTH = 2;
const none = intern('none');

/** 1 if the window has the line that `format` describes. It needs `linesTaken` others and one for text. */
function lineHeight(window: LiveWindow, format: Variable, linesTaken: number): number {
  const parameter = alistGet(window.parameters, format.symbol);
  const isWanted = parameter !== none && (parameter !== nil || format.valueIn(window.buffer) !== nil);
  return Number(isWanted && !window.isMinibuffer && window.y.size > linesTaken + 1);
}

export function modeLineHeight(window: LiveWindow): number {
  return lineHeight(window, modeLineFormat, 0);
}

export function headerLineHeight(window: LiveWindow): number {
  return lineHeight(window, headerLineFormat, modeLineHeight(window));
}

export function tabLineHeight(window: LiveWindow): number {
  return lineHeight(window, tabLineFormat, modeLineHeight(window) + headerLineHeight(window));
}

export function bodyHeight(window: LiveWindow): number {
  return window.y.size - modeLineHeight(window) - headerLineHeight(window) - tabLineHeight(window);
}

/** A window that has another on its right gives up a column for the line between them. */
function borderWidth({ x, frame }: LispWindow): number {
  return Number(x.start + x.size < frame.root.x.start + frame.root.x.size);
}

export function bodyWidth(window: LispWindow): number {
  return Math.max(0, window.x.size - borderWidth(window) - window.leftMargin - window.rightMargin);
}

/** Says whether the margins changed, which they do not if they would leave too little room. */
export function setMargins(window: LispWindow, left: number, right: number): boolean {
  if (left === window.leftMargin && right === window.rightMargin) return false;
  if (window.x.size - left - right < LEAST_TEXT_WIDTH) return false;
  window.leftMargin = left;
  window.rightMargin = right;
  return true;
}

export function checkIntegerBetween(value: Value, least: number, most = LARGEST_SIZE): number {
  const size = checkFixnum(value, 'integerp');
  return size >= least && size <= most ? size : outOfRange(value, least, most);
}

for (const part of ['body', 'text']) {
  defun(`window-${part}-height`, { min: 0, max: 2 }, (window) => bodyHeight(liveWindow(window)));
  defun(`window-${part}-width`, { min: 0, max: 2 }, (window) => bodyWidth(liveWindow(window)));
}

defun('window-mode-line-height', { min: 0, max: 1 }, (window) => modeLineHeight(liveWindow(window)));
defun('window-header-line-height', { min: 0, max: 1 }, (window) => headerLineHeight(liveWindow(window)));
defun('window-tab-line-height', { min: 0, max: 1 }, (window) => tabLineHeight(liveWindow(window)));

defun('window-margins', { min: 0, max: 1 }, (designator) => {
  const { leftMargin, rightMargin } = liveWindow(designator);
  return cons(leftMargin || nil, rightMargin || nil);
});

defun('set-window-margins', { min: 2, max: 3 }, (window, left, right) =>
  truth(setMargins(liveWindow(window), checkIntegerBetween(left ?? 0, 0), checkIntegerBetween(right ?? 0, 0))),
);

/** Defines a primitive of a live window whose answer is the same for every window on a text frame. */
export function defineConstantOfWindows(name: string, min: number, max: number, answer: () => Value): void {
  defun(name, { min, max }, (window) => {
    liveWindow(window);
    return answer();
  });
}

for (const part of ['bottom-divider-width', 'right-divider-width', 'scroll-bar-width', 'scroll-bar-height']) {
  defineConstantOfWindows(`window-${part}`, 0, 1, () => 0);
}
defineConstantOfWindows('window-fringes', 0, 1, () => list(0, 0, nil, nil));
defineConstantOfWindows('window-scroll-bars', 0, 1, () => list(nil, 0, t, nil, 0, t, nil));
defineConstantOfWindows('set-window-fringes', 2, 5, () => nil);
defineConstantOfWindows('set-window-scroll-bars', 1, 6, () => nil);
defineConstantOfWindows('window-vscroll', 0, 2, () => 0);

defun('set-window-vscroll', { min: 2, max: 4 }, (window, amount) => {
  liveWindow(window);
  checkNumber(amount);
  return 0;
});

function checkCoordinate(value: Value): number {
  const number = checkNumber(value);
  return number instanceof LispFloat ? Math.trunc(number.value) : Number(number);
}

export function covers(window: LispWindow, x: number, y: number): boolean {
  const [column, row] = [x - window.x.start, y - window.y.start];
  return column >= 0 && column < window.x.size && row >= 0 && row < window.y.size;
}

/** The part of `window` at a place that is counted from its corner, or `null` for the text area. */
export function partAt(window: LiveWindow, column: number, row: number): string | null {
  const tabLines = tabLineHeight(window);
  if (row >= window.y.size - modeLineHeight(window)) return 'mode-line';
  if (row < tabLines) return 'tab-line';
  if (row < tabLines + headerLineHeight(window)) return 'header-line';
  if (column >= window.x.size - borderWidth(window)) return 'vertical-line';
  if (column < window.leftMargin) return 'left-margin';
  return column >= window.leftMargin + bodyWidth(window) ? 'right-margin' : null;
}

defun('coordinates-in-window-p', { min: 2, max: 2 }, (coordinates, designator) => {
  const window = liveWindow(designator);
  const pair = checkCons(coordinates);
  const [x, y] = [checkCoordinate(pair.car), checkCoordinate(pair.cdr)];
  if (!covers(window, x, y)) return nil;
  const [column, row] = [x - window.x.start, y - window.y.start];
  const part = partAt(window, column, row);
  return part === null ? cons(column - window.leftMargin, row) : intern(part);
});

defun('window-at', { min: 2, max: 3 }, (x, y, frame) => {
  const windows = liveWindowsOf([liveFrame(frame)]);
  const [column, row] = [checkCoordinate(x), checkCoordinate(y)];
  return windows.find((window) => covers(window, column, row)) ?? nil;
});
