/** Adding windows to the tree and taking them out. `window.el` has worked out the sizes beforehand. */
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { checkFixnum } from '../../object/check.ts';
import { LispFloat } from '../../object/number.ts';
import { error } from '../../object/signal.ts';
import { asSymbol, t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { moveByRows } from '../layout/rows.ts';
import { anyWindow, checkLiveWindow, checkValidWindow, checkWindow, makeWindow, validWindow } from '../screen.ts';
import { clearWindow, discardWindows, showBuffer } from './buffer.ts';
import { applyNewSizes, deriveCells, doNewSizesFit, proposeSize } from './resize.ts';
import { selectWithinFrame } from './selection.ts';
import { windowCombinationLimit, windowCombinationResize } from './variables.ts';
import { type Axis, isLiveWindow, type LispWindow, type LiveWindow } from './window.ts';

/** Puts a new internal window above `window`, as its only child. */
function wrap(window: LispWindow, axis: Axis): LispWindow {
  const parent = makeWindow(window.frame);
  parent.supplant(window);
  parent.axis = axis;
  parent.adopt([window]);
  parent.newPixel = parent[axis].size;
  parent.newTotal = parent[axis].cellSize;
  parent.newNormal = parent[axis].normal;
  if (windowCombinationLimit.value === t) parent.combinationLimit = t;
  window.x.normal = window.y.normal = new LispFloat(1);
  return parent;
}

/** Checks that `size` has been made free, by `old` or else by all children of `combination`. */
function checkRoom(old: LispWindow, combination: LispWindow | null, axis: Axis, size: number): void {
  if (size < 1) error('Size of new window too small (after split)');
  if (combination !== null && windowCombinationResize.isSet) {
    combination.newPixel = combination[axis].size - size;
    if (!doNewSizesFit(combination, axis)) error(requote("Window sizes don't fit"));
    combination.newPixel += size;
  } else {
    if (!doNewSizesFit(old, axis)) error('Resizing old window failed');
    if (old.newPixel + size !== old[axis].size) error(requote("Sum of sizes of old and new window don't fit"));
  }
}

defun('split-window-internal', { min: 4, max: 4 }, (designator, pixelSize, side, normalSize) => {
  const old = checkValidWindow(checkWindow(designator));
  const size = checkFixnum(pixelSize);
  if (old.isMinibuffer) error('Attempt to split minibuffer window');
  const sideName = asSymbol(side)?.name;
  const axis = side === t || sideName === 'left' || sideName === 'right' ? 'x' : 'y';
  const combination = old.parent?.axis === axis && windowCombinationLimit.value !== t ? old.parent : null;
  checkRoom(old, combination, axis, size);

  const model = checkLiveWindow(old.buffer === null ? old.frame.selectedWindow : old);
  const parent = combination ?? wrap(old, axis);
  const window = makeWindow(old.frame);
  const index = parent.children.indexOf(old) + (sideName === 'above' || sideName === 'left' ? 0 : 1);
  parent.adopt(parent.children.toSpliced(index, 0, window));
  const across = axis === 'x' ? 'y' : 'x';
  window[across] = { ...old[across], normal: new LispFloat(1) };
  window.leftMargin = model.leftMargin;
  window.rightMargin = model.rightMargin;
  window.newPixel = size;
  window.newTotal = parent.children.reduce((rest, child) => rest - child.newTotal, parent.newTotal);
  window.newNormal = normalSize;
  applyNewSizes(parent, axis);
  showBuffer(window, model.buffer, true);
  return window;
});

/** Dissolves an internal window into its parent, if their children lie along the same axis. */
function recombine(window: LispWindow): void {
  const { parent, children, axis } = window;
  if (parent?.axis !== axis || children.length === 0 || window.combinationLimit !== nil) return;
  for (const child of children) child[axis].normal = new LispFloat(child[axis].size / parent[axis].size);
  parent.adopt(parent.children.flatMap((child) => (child === window ? children : child)));
  clearWindow(window);
}

defun('delete-window-internal', { min: 1, max: 1 }, (designator) => {
  const window = anyWindow(designator);
  if (!window.isValid) return nil;
  const { parent, frame } = window;
  if (parent === null) return error('Attempt to delete minibuffer or sole ordinary window');
  const { axis, children } = parent;
  parent.children = children.filter((child) => child !== window);
  if (parent.newPixel !== parent[axis].size || !doNewSizesFit(parent, axis)) {
    parent.children = children;
    error('Deletion failed');
  }
  discardWindows(window);
  window.lastBuffer = null;
  applyNewSizes(parent, axis);
  if (parent.children.length === 1) {
    const [survivor] = parent.children;
    survivor.supplant(parent);
    clearWindow(parent);
    recombine(survivor);
  }
  if (frame.selectedWindow.buffer === null) selectWithinFrame(checkLiveWindow(frame.root.firstLeaf), false);
  return nil;
});

/** Scrolls `window`, whose top was `rows` lower on the frame, so that its text stays where it was. */
function keepTextInPlace(window: LiveWindow, rows: number): void {
  const { buffer, start } = window;
  if (rows === 0 || buffer.clip(start.position) !== start.position) return;
  start.moveTo(buffer, moveByRows(window, start.position, -rows).position);
}

function shiftSubtree(window: LispWindow, axis: Axis, distance: number): void {
  for (const { [axis]: span } of window.subtree()) {
    span.start += distance;
    span.cellStart += distance;
  }
}

/** Sizes the windows below the internal `window` for the place of `root`. */
function stretch(window: LispWindow, root: LispWindow): void {
  for (const axis of ['y', 'x'] as const) {
    if (!proposeSize(window, axis, window[axis].size, root[axis].size)) error('Cannot resize root window');
    shiftSubtree(window, axis, root[axis].start - window[axis].start);
    applyNewSizes(window, axis);
  }
}

defun('delete-other-windows-internal', { min: 0, max: 2, interactive: '' }, (designator, ancestor) => {
  const window = validWindow(designator);
  const { frame, parent } = window;
  const root = ancestor === nil ? frame.root : checkValidWindow(ancestor);
  if (ancestor !== nil && !window.isWithin(root)) error('Specified root is not an ancestor of specified window');
  if (window === root) return nil;
  if (parent === null) return error(requote("Can't expand minibuffer to full frame"));
  if (!frame.selectedWindow.isWithin(window))
    selectWithinFrame(checkLiveWindow(window.leaves().at(-1) ?? window), true);

  const rowsAbove = window.y.cellStart - root.y.cellStart;
  if (window.buffer === null) stretch(window, root);
  parent.children = parent.children.filter((child) => child !== window);
  window.supplant(root);
  discardWindows(root);
  deriveCells(frame, 'y');
  deriveCells(frame, 'x');
  if (isLiveWindow(window)) keepTextInPlace(window, rowsAbove);
  return nil;
});
