/** The minibuffer window, which shows the message if there is one, and is as high as what it shows. */
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { call0, call1, call2 } from '../../eval/call.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { checkBuffer, currentBuffer, setCurrentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import {
  bufferUndoList,
  inhibitModificationHooks,
  inhibitReadOnly,
  truncateLines,
} from '../../text/buffer/variables.ts';
import { findRow, rowsFrom, takeRows } from '../layout/navigation.ts';
import { View } from '../layout/view.ts';
import { callSafely, setting } from '../safely.ts';
import type { Cursor, Matrix } from '../terminal/matrix.ts';
import { applyNewSizes, doNewSizesFit, placeWindow } from '../window/resize.ts';
import { setWindowStart } from '../window/selection.ts';
import type { LiveWindow } from '../window/window.ts';
import { cursorColumn, paintPage } from './paint.ts';

export const echoed = {
  message: null as LispString | null,
  /** Whether the window may shrink to fit the message, which it otherwise does only once it is empty. */
  fitsExactly: false,
};

/** The message that the echo area's buffer holds. */
let inserted: LispString | null = null;

/** Makes the buffer that holds `message` current, until the caller unwinds. */
function enterEchoBuffer(message: LispString): void {
  const buffer = checkBuffer(call2(intern('get-buffer-create'), makeString(' *Echo Area 0*'), t));
  setCurrentBuffer(buffer);
  truncateLines.setIn(buffer, setting('message-truncate-lines'));
  if (inserted === message && buffer.text.length === message.length) return;
  withUnwinding(() => {
    specbind(inhibitReadOnly.symbol, t);
    specbind(inhibitModificationHooks.symbol, t);
    bufferUndoList.value = t;
    call0(intern('erase-buffer'));
    call1(intern('insert'), message);
  });
  inserted = message;
}

/** Runs `body` with the buffer current whose text the window is to show. */
function withContents<T>(window: LiveWindow, body: () => T): T {
  return withCurrentBuffer(window.buffer, () => {
    if (echoed.message !== null) enterEchoBuffer(echoed.message);
    return body();
  });
}

function tallest({ frame, y }: LiveWindow): number {
  const total = frame.root.y.size + y.size;
  const limit = setting('max-mini-window-height');
  const rows = limit instanceof LispFloat ? limit.value * total : typeof limit === 'number' ? limit : total / 4;
  return Math.max(1, Math.min(Math.floor(rows) || 1, total - 1));
}

function setHeight(window: LiveWindow, height: number): void {
  const { root } = window.frame;
  const change = callSafely(intern('window--resize-root-window-vertically'), root, window.y.size - height, t);
  if (typeof change !== 'number' || change === 0 || root.newPixel !== root.y.size + change || !doNewSizesFit(root, 'y'))
    return;
  applyNewSizes(root, 'y');
  placeWindow(window, 'y', root.y.start + root.y.size, window.y.size - change);
}

/** Resizes the window for what it is to show, and says whether its height changed. */
export function fitMiniWindow(window: LiveWindow): boolean {
  const before = window.y.size;
  withContents(window, () => {
    const mode = setting('resize-mini-windows');
    if (mode === nil) return;
    const { begin, end } = currentBuffer;
    const limit = tallest(window);
    const needed = takeRows(rowsFrom(new View(window), begin), limit + 1).length;
    const height = Math.min(needed, limit);
    const mayShrink = mode === t || begin === end || (echoed.fitsExactly && echoed.message !== null);
    if (height > before || (height < before && mayShrink)) setHeight(window, height);
    if (echoed.message === null && needed <= window.y.size) setWindowStart(window, begin, false);
  });
  echoed.fitsExactly = false;
  return window.y.size !== before;
}

/** Draws the message, or as much of its end as fits, and gives the place after it. */
export function drawMessage(matrix: Matrix, window: LiveWindow): Cursor {
  return withContents(window, () => {
    const { begin, end } = currentBuffer;
    const { size, start: top } = window.y;
    const view = new View(window);
    const mayScroll = setting('resize-mini-windows') !== nil;
    const rows = takeRows(rowsFrom(view, mayScroll ? findRow(view, end, 1 - size).row.start : begin), size);
    paintPage(matrix, { view, rows, cursorRow: -1 }, top, size);
    return { row: top + rows.length - 1, column: cursorColumn(view, rows[rows.length - 1], end) };
  });
}
