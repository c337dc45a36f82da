/** Drawing one window: its text, the lines above and below that, and the border on its right. */
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { withCurrentBuffer } from '../../text/buffer/current.ts';
import { alistGet } from '../alist.ts';
import { nameOf } from '../face/attributes.ts';
import type { Paint } from '../face/palette.ts';
import { markOf } from '../layout/characters.ts';
import type { Glyph } from '../layout/glyph.ts';
import { TableSlot, View } from '../layout/view.ts';
import { asSelected, formatModeLine } from '../modeline/format.ts';
import { callSafely, setting } from '../safely.ts';
import { selectedWindow } from '../screen.ts';
import type { Cursor, Matrix } from '../terminal/matrix.ts';
import { bodyHeight, headerLineHeight, modeLineHeight, tabLineHeight } from '../window/body.ts';
import { minibufferUse, windowPoint } from '../window/selection.ts';
import type { LiveWindow } from '../window/window.ts';
import { cursorColumn, layOutLine, paintLine, paintMark, paintPage } from './paint.ts';
import { placeText } from './placement.ts';
import { highlightUnderPointer } from './pointer.ts';

export type WindowLine = 'tab-line' | 'header-line' | 'mode-line';

/** The rows of a window above its text. */
export function rowsAboveText(window: LiveWindow): number {
  return tabLineHeight(window) + headerLineHeight(window);
}

function looksSelected(window: LiveWindow): boolean {
  const selected = selectedWindow();
  if (window === selected || setting('mode-line-in-non-selected-windows') === nil) return true;
  return selected.isMinibuffer && minibufferUse.depth > 0 && minibufferUse.callingWindow === window;
}

function compact(string: LispString, width: number): LispString {
  const mode = setting('mode-line-compact');
  if (mode === nil || (nameOf(mode) === 'long' && string.length <= width)) return string;
  const result = callSafely(intern('replace-regexp-in-string'), makeString('\\( \\) +'), makeString('\\1'), string);
  return result instanceof LispString ? result : string;
}

/** The glyphs of one of a window's lines, and the paint of the rest of it. */
export function layOutWindowLine(window: LiveWindow, line: WindowLine): { glyphs: Glyph[]; paint: Paint } {
  const face = line !== 'mode-line' ? line : looksSelected(window) ? 'mode-line-active' : 'mode-line-inactive';
  return asSelected(window, () => {
    const name = `${line}-format`;
    const format = alistGet(window.parameters, intern(name)) ?? setting(name);
    const isCompact = line === 'mode-line' && setting('mode-line-compact') !== nil;
    const string = formatModeLine(format, window, isCompact ? 2 : window.x.size);
    const view = new View(window);
    const paint = view.palette.basic(face);
    return { glyphs: layOutLine(view, isCompact ? compact(string, window.x.size) : string, paint), paint };
  });
}

function drawLine(matrix: Matrix, window: LiveWindow, line: WindowLine, row: number): void {
  const { glyphs, paint } = layOutWindowLine(window, line);
  paintLine(matrix.rowAt(window.y.start + row), glyphs, paint, window.x.start, window.x.start + window.x.size);
}

function drawBorder(matrix: Matrix, view: View): void {
  const { x, y, frame } = view.window;
  if (x.start + x.size >= frame.size.columns) return;
  const mark = markOf(view, TableSlot.border, '|', view.palette.basic('vertical-border'));
  for (let row = y.start; row < y.start + y.size; row++) paintMark(matrix.rowAt(row), mark, x.start + x.size - 1);
}

/** Draws `window`, and gives the place of its cursor. */
export function drawWindow(matrix: Matrix, window: LiveWindow): Cursor {
  return withCurrentBuffer(window.buffer, () => {
    const page = placeText(window);
    const top = window.y.start + rowsAboveText(window);
    highlightUnderPointer(page);
    paintPage(matrix, page, top, bodyHeight(window));
    const index = Math.max(0, page.cursorRow);
    const column = window.x.start + window.leftMargin + cursorColumn(page.view, page.rows[index], windowPoint(window));
    if (tabLineHeight(window) > 0) drawLine(matrix, window, 'tab-line', 0);
    if (headerLineHeight(window) > 0) drawLine(matrix, window, 'header-line', tabLineHeight(window));
    if (modeLineHeight(window) > 0) drawLine(matrix, window, 'mode-line', window.y.size - 1);
    drawBorder(matrix, page.view);
    return { row: top + index, column };
  });
}
