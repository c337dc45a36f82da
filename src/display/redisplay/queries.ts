/** Asking what is where in a window. In batch mode nothing is on the screen, so nothing is visible. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkPosition } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { list, listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { nameOf } from '../face/attributes.ts';
import { LispFrame, liveWindowsOf } from '../frame/frame.ts';
import type { Glyph, Row } from '../layout/glyph.ts';
import { isInLongLine } from '../layout/long-lines.ts';
import { columnInLine } from '../layout/navigation.ts';
import { liveFrame, liveWindow } from '../screen.ts';
import { tty } from '../terminal/device.ts';
import {
  bodyHeight,
  bodyWidth,
  checkIntegerBetween,
  covers,
  headerLineHeight,
  modeLineHeight,
  partAt,
  tabLineHeight,
} from '../window/body.ts';
import { windowPoint } from '../window/selection.ts';
import { isLiveWindow, type LiveWindow } from '../window/window.ts';
import { cursorColumn } from './paint.ts';
import { layOutPage, type Page, pageEnd } from './placement.ts';
import { lastShownEnd, shownIn } from './state.ts';
import { layOutWindowLine, rowsAboveText, type WindowLine } from './window.ts';

/** Runs `body` with the window's buffer current, and the rows that the window would show now. */
export function withPage<T>(window: LiveWindow, point: number, body: (page: Page) => T): T {
  const { buffer } = window;
  return withCurrentBuffer(buffer, () => body(layOutPage(window, buffer.clip(window.start.position), point)));
}

export function isPositionShown(window: LiveWindow, position: number): boolean {
  const { buffer, start } = window;
  if (tty === null || buffer.clip(position) !== position || buffer.clip(start.position) !== start.position)
    return false;
  return withPage(window, position, ({ cursorRow }) => cursorRow >= 0);
}

defun('window-end', { min: 0, max: 2 }, (designator, update) => {
  const window = liveWindow(designator);
  return tty === null || update === nil ? lastShownEnd(window) : withPage(window, 0, pageEnd);
});

defun('pos-visible-in-window-p', { min: 0, max: 3 }, (given, designator, partially) => {
  const window = liveWindow(designator);
  const { buffer, start } = window;
  const wanted = given === nil || given === t ? windowPoint(window) : checkPosition(given);
  if (tty === null || buffer.clip(wanted) !== wanted || buffer.clip(start.position) !== start.position) return nil;
  return withPage(window, wanted, ({ view, rows, cursorRow }) => {
    const index = given === t ? rows.length - 1 : cursorRow;
    if (index < 0 || partially === nil) return truth(index >= 0);
    const row = rows[index];
    const position = given === t ? row.start : wanted;
    const x =
      view.wrap === 'never'
        ? columnInLine(view, position) - view.hscroll + view.numberWidth
        : cursorColumn(view, row, position);
    return list(x, index + rowsAboveText(window));
  });
});

/** The rows of the last redisplay, if the window still shows just those. */
function currentRows(window: LiveWindow): readonly Row[] | undefined {
  const shown = shownIn.get(window);
  const isCurrent = shown?.buffer === window.buffer && shown.modifiedTick === window.buffer.text.modifiedTick;
  return isCurrent && shown.start === window.start.position ? shown.rows : undefined;
}

defun('window-line-height', { min: 0, max: 2 }, (line, designator) => {
  const window = liveWindow(designator);
  const rows = currentRows(window);
  if (rows === undefined) return nil;
  const [top, height] = [rowsAboveText(window), bodyHeight(window)];
  const name = nameOf(line);
  if (name === 'tab-line') return tabLineHeight(window) > 0 ? list(1, 0, 0, 0) : nil;
  if (name === 'header-line') return headerLineHeight(window) > 0 ? list(1, 0, 0, 0) : nil;
  if (name === 'mode-line') return modeLineHeight(window) > 0 ? list(1, 0, top + height, 0) : nil;
  const wanted = line === nil ? rows.findIndex((row) => row.holds(windowPoint(window))) : checkFixnum(line);
  const index = wanted < 0 && line !== nil ? height + wanted : wanted;
  return index >= 0 && index < height ? list(1, index, top + index, 0) : nil;
});

defun('window-lines-pixel-dimensions', { min: 0, max: 6 }, (designator, first, last, body, inverse) => {
  const window = liveWindow(designator);
  const top = body === nil ? rowsAboveText(window) : 0;
  const width = body === nil ? window.x.size : bodyWidth(window);
  const sizes = (currentRows(window) ?? []).map((row, index) =>
    cons(inverse === nil ? row.width : width - row.width, top + index + 1),
  );
  return listFrom(
    sizes.slice(first === nil ? 0 : checkFixnum(first), last === nil ? undefined : checkFixnum(last) + 1),
  );
});

defun('line-pixel-height', { min: 0, max: 0 }, () => 1);
defun('long-line-optimizations-p', { min: 0, max: 0 }, () =>
  truth(tty !== null && isInLongLine(currentBuffer, currentBuffer.point)),
);

// Text is never reordered, so no row has levels.
defun('bidi-resolved-levels', { min: 0, max: 1 }, (row) => {
  if (row !== nil) checkFixnum(row);
  return nil;
});

function objectOf(glyph: Glyph | undefined): Value {
  return glyph === undefined || glyph.string === null ? nil : cons(glyph.string, glyph.index);
}

function positionInLine(window: LiveWindow, line: WindowLine, column: number, row: number): Value {
  const glyph = layOutWindowLine(window, line).glyphs.find(({ x, width }) => x + width > column);
  return list(
    window,
    intern(line),
    cons(column, row),
    0,
    objectOf(glyph),
    nil,
    cons(column, row),
    nil,
    cons(0, 0),
    cons(1, 0),
  );
}

/** The position list for a place that is counted from the window's corner. */
function positionIn(window: LiveWindow, column: number, row: number): Value {
  const part = partAt(window, column, row);
  if (part === 'mode-line' || part === 'header-line' || part === 'tab-line')
    return positionInLine(window, part, column, row);
  const [x, y] = [column - window.leftMargin, row - rowsAboveText(window)];
  return withPage(window, 0, ({ view, rows }) => {
    const index = Math.min(y, rows.length - 1);
    const inLine = index < y ? Infinity : Math.max(0, x - view.numberWidth) + view.hscroll;
    const glyph = rows[index].glyphInColumn(inLine);
    const position = view.buffer.clip(glyph?.position ?? rows[index].start);
    const offset = cons(glyph === undefined ? 0 : x - view.numberWidth + view.hscroll - glyph.x, y - index);
    const area = part === null ? position : intern(part);
    return list(
      window,
      area,
      cons(x, y),
      0,
      objectOf(glyph),
      position,
      cons(x, index),
      nil,
      offset,
      cons(glyph?.width ?? 0, 0),
    );
  });
}

defun('posn-at-x-y', { min: 2, max: 4 }, (x, y, place, whole) => {
  let [column, row] = [checkFixnum(x), checkIntegerBetween(y, 0)];
  if (column !== -1) checkIntegerBetween(x, 0);
  const home = place instanceof LispFrame ? null : liveWindow(place);
  if (home !== null) {
    column += home.x.start + (whole === nil ? home.leftMargin : 0);
    row += home.y.start;
  }
  const frame = home?.frame ?? liveFrame(place);
  const window = liveWindowsOf([frame]).find((candidate) => covers(candidate, column, row));
  if (isLiveWindow(window)) return positionIn(window, column - window.x.start, row - window.y.start);
  const bar = row < frame.menuBarLines ? 'menu-bar' : 'tab-bar';
  return list(frame, row < frame.topMargin ? intern(bar) : nil, cons(column, row), 0);
});
