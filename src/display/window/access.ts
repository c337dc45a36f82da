/** Primitives that read or set one field of a window. */
import { defun } from '../../eval/define.ts';
import { Cons } from '../../object/cons.ts';
import { error } from '../../object/signal.ts';
import { asSymbol, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { alistCopy, alistGet, alistPut } from '../alist.ts';
import { anyWindow, checkValidWindow, liveWindow, validWindow } from '../screen.ts';
import { type Axis, axisOf, isLiveWindow, LispWindow } from './window.ts';

function defineReader(name: string, read: (window: LispWindow) => Value, check = validWindow): void {
  defun(name, { min: 0, max: 1 }, (window) => read(check(window)));
}

function firstChild(window: LispWindow, axis: Axis): Value {
  return window.axis === axis ? (window.children.at(0) ?? nil) : nil;
}

defun('windowp', { min: 1, max: 1 }, (object) => truth(object instanceof LispWindow));
defun('window-valid-p', { min: 1, max: 1 }, (object) => truth(object instanceof LispWindow && object.isValid));
defun('window-live-p', { min: 1, max: 1 }, (object) => truth(isLiveWindow(object)));

defineReader('window-buffer', (window) => window.buffer, anyWindow);
defineReader('window-frame', (window) => window.frame);
defineReader('window-minibuffer-p', (window) => truth(window.isMinibuffer));
defineReader('window-parent', (window) => window.parent);
defineReader('window-top-child', (window) => firstChild(window, 'y'));
defineReader('window-left-child', (window) => firstChild(window, 'x'));
defineReader('window-next-sibling', (window) => window.sibling(1));
defineReader('window-prev-sibling', (window) => window.sibling(-1));
defineReader('window-pixel-left', (window) => window.x.start);
defineReader('window-pixel-top', (window) => window.y.start);
defineReader('window-pixel-width', (window) => window.x.size);
defineReader('window-pixel-height', (window) => window.y.size);
defineReader('window-left-column', (window) => window.x.cellStart);
defineReader('window-top-line', (window) => window.y.cellStart);
defineReader('window-new-pixel', (window) => window.newPixel);
defineReader('window-new-total', (window) => window.newTotal);
defineReader('window-new-normal', (window) => window.newNormal);
defineReader('window-parameters', (window) => alistCopy(window.parameters));
defineReader('window-hscroll', (window) => window.hscroll, liveWindow);

function totalSize(window: LispWindow, axis: Axis, round: Value): number {
  const mode = asSymbol(round)?.name;
  return mode === 'floor' || mode === 'ceiling' ? window[axis].size : window[axis].cellSize;
}

defun('window-total-width', { min: 0, max: 2 }, (window, round) => totalSize(validWindow(window), 'x', round));
defun('window-total-height', { min: 0, max: 2 }, (window, round) => totalSize(validWindow(window), 'y', round));
defun('window-normal-size', { min: 0, max: 2 }, (window, horizontal) => validWindow(window)[axisOf(horizontal)].normal);

const PLAIN_FIELDS = {
  'dedicated-p': 'dedicated',
  'display-table': 'displayTable',
  'prev-buffers': 'previousBuffers',
  'next-buffers': 'nextBuffers',
} as const;

for (const [name, field] of Object.entries(PLAIN_FIELDS)) {
  defineReader(`window-${name}`, (window) => window[field], liveWindow);
  defun(`set-window-${name}`, { min: 2, max: 2 }, (window, value) => (liveWindow(window)[field] = value));
}

function isCursorType(type: Value): boolean {
  const hasSize = type instanceof Cons;
  const shapes = hasSize ? ['box', 'bar', 'hbar'] : ['nil', 't', 'box', 'hollow', 'bar', 'hbar'];
  return shapes.includes(asSymbol(hasSize ? type.car : type)?.name ?? '') && (!hasSize || typeof type.cdr === 'number');
}

defineReader('window-cursor-type', (window) => window.cursorType, liveWindow);

defun('set-window-cursor-type', { min: 2, max: 2 }, (designator, type) => {
  const window = liveWindow(designator);
  return isCursorType(type) ? (window.cursorType = type) : error('Invalid cursor type');
});

defineReader('internal-show-cursor-p', (window) => truth(window.showsCursor), anyWindow);

defun('internal-show-cursor', { min: 2, max: 2 }, (window, show) => {
  anyWindow(window).showsCursor = show !== nil;
  return nil;
});

function checkInternal(value: Value): LispWindow {
  const window = checkValidWindow(value);
  return window.buffer === null ? window : error('Combination limit is meaningful for internal windows only');
}

defun('window-combination-limit', { min: 1, max: 1 }, (window) => checkInternal(window).combinationLimit);
defun(
  'set-window-combination-limit',
  { min: 2, max: 2 },
  (window, limit) => (checkInternal(window).combinationLimit = limit),
);

defun('window-parameter', { min: 2, max: 2 }, (window, parameter) => alistGet(anyWindow(window).parameters, parameter));

defun('set-window-parameter', { min: 3, max: 3 }, (designator, parameter, value) => {
  const window = anyWindow(designator);
  window.parameters = alistPut(window.parameters, parameter, value);
  return value;
});
