/** How much room text takes in a window. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { checkFixnum, checkPosition } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer, checkLive, currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { getBuffer } from '../../text/buffer/registry.ts';
import { lineStart } from '../../text/motion/lines.ts';
import { liveWindow, selectedWindow } from '../screen.ts';
import { headerLineHeight, modeLineHeight, tabLineHeight } from '../window/body.ts';
import type { LiveWindow } from '../window/window.ts';
import { RowBreaker } from './breaker.ts';
import type { Row } from './glyph.ts';
import { findRow } from './navigation.ts';
import { moveByRows } from './rows.ts';
import { View } from './view.ts';

const BLANKS = [32, 9];
const WHITESPACE = [...BLANKS, 10, 13];

function limitOf(limit: Value, fallback: number): number {
  if (limit === nil) return fallback;
  return typeof limit === 'number' && limit >= 0 ? limit : Infinity;
}

interface Limits {
  readonly width: Value;
  readonly height: Value;
  readonly countsLastRow: boolean;
}

/** The columns of `row` that come before `position`. Strings at the end of the text count as before it. */
function columnsBefore(row: Row, position: number): number {
  return (
    row.glyphs.find((glyph) => (position < currentBuffer.end ? glyph.position >= position : glyph.end > position))?.x ??
    row.width
  );
}

/** The size of the current buffer's text from `from` to `to`. */
function measure(window: LiveWindow, from: number, to: number, limits: Limits): [number, number] {
  const view = new View(window);
  view.rowWidth = limitOf(limits.width, view.rowWidth);
  view.hscroll = 0;
  const most = limitOf(limits.height, Infinity);
  const rows = new RowBreaker(view, lineStart(currentBuffer, from));
  let [widest, height] = [0, 0];
  for (let row = rows.next(); row !== null && height < most; row = rows.next()) {
    maybeQuit(row.glyphs.length);
    if (height === 0 && from > currentBuffer.begin && !row.holds(from)) continue;
    if (row.holds(to)) {
      const end = columnsBefore(row, to);
      const start = height === 0 && from > row.start ? columnsBefore(row, from) : 0;
      widest = Math.max(widest, end - start);
      if (limits.countsLastRow && end > 0) height++;
      break;
    }
    widest = Math.max(widest, row.ending === 'newline' ? row.width : view.rowWidth);
    height++;
  }
  return [widest + (widest > 0 ? view.numberWidth : 0), height];
}

function skip(buffer: LispBuffer, from: number, step: 1 | -1, chars: readonly number[]): number {
  const limit = step > 0 ? buffer.end : buffer.begin;
  let position = from;
  while (position !== limit && chars.includes(buffer.charAt(step > 0 ? position : position - 1))) position += step;
  return position;
}

function startOf(window: LiveWindow, from: Value): number {
  const { buffer } = window;
  if (from instanceof Cons) {
    const [position, rows] = [buffer.clip(checkPosition(from.car)), checkFixnum(from.cdr)];
    return rows === 0 ? position : moveByRows(window, position, rows).position;
  }
  if (from !== t) return from === nil ? buffer.begin : buffer.clip(checkPosition(from));
  // Emacs keeps the last of the blank lines.
  return buffer.clip(skip(buffer, skip(buffer, buffer.begin, 1, WHITESPACE), -1, BLANKS) - 1);
}

function endOf(buffer: LispBuffer, to: Value): number {
  if (to === t) return skip(buffer, skip(buffer, buffer.end, -1, WHITESPACE), 1, BLANKS);
  return to === nil ? buffer.end : buffer.clip(checkPosition(to));
}

function heightOfLines(window: LiveWindow, which: Value): number {
  const heights = { 'mode-line': modeLineHeight, 'header-line': headerLineHeight, 'tab-line': tabLineHeight };
  const wanted = Object.entries(heights).filter(([name]) => which === t || asSymbol(which)?.name === name);
  return wanted.reduce((sum, [, heightOf]) => sum + heightOf(window), 0);
}

defun(
  'window-text-pixel-size',
  { min: 0, max: 7 },
  (designator, from, to, xLimit, yLimit, modeLines, ignoreLastRow) => {
    const window = liveWindow(designator);
    return withCurrentBuffer(window.buffer, () => {
      const start = startOf(window, from);
      const end = Math.max(start, endOf(window.buffer, to));
      const [width, rows] = measure(window, start, end, {
        width: xLimit,
        height: yLimit,
        countsLastRow: ignoreLastRow === nil,
      });
      const height = rows + heightOfLines(window, modeLines);
      return from instanceof Cons && from.cdr !== 0 ? list(width, height, start) : cons(width, height);
    });
  },
);

defun('buffer-text-pixel-size', { min: 0, max: 4 }, (bufferOrName, designator, xLimit, yLimit) => {
  const window = liveWindow(designator);
  const buffer = bufferOrName === nil ? currentBuffer : checkLive(checkBuffer(getBuffer(bufferOrName)));
  return withCurrentBuffer(buffer, () =>
    cons(...measure(window, buffer.begin, buffer.end, { width: xLimit, height: yLimit, countsLastRow: true })),
  );
});

defun('display--line-is-continued-p', { min: 0, max: 0 }, () => {
  const window = selectedWindow();
  const { buffer } = window;
  return withCurrentBuffer(buffer, () => {
    const { ending } = findRow(new View(window), buffer.point, 0).row;
    return truth(ending === 'continued' || ending === 'wrapped');
  });
});
