/** How much room text takes in a window. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkPosition } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer, checkLive, currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { getBuffer } from '../../text/buffer/registry.ts';
import { truncateLines, wordWrap } from '../../text/buffer/variables.ts';
import { lineEnd, lineStart } from '../../text/motion/lines.ts';
import { truncatePartialWidthWindows } from '../redisplay/variables.ts';
import { liveWindow, selectedWindow } from '../screen.ts';
import { bodyWidth, headerLineHeight, modeLineHeight, tabLineHeight } from '../window/body.ts';
import type { LiveWindow } from '../window/window.ts';
import { showPieces } from './pieces.ts';
import { moveByRows } from './rows.ts';
import { Ruler } from './ruler.ts';

const BLANKS = [32, 9];
const WHITESPACE = [...BLANKS, 10, 13];

function isTruncating(window: LiveWindow): boolean {
  const threshold = truncatePartialWidthWindows.value;
  const isPartial = window.x.size < window.frame.size.columns;
  const isNarrow = isPartial && (typeof threshold === 'number' ? window.x.size < threshold : threshold !== nil);
  return truncateLines.isSet || window.hscroll > 0 || isNarrow;
}

function limitOf(limit: Value, fallback: number): number {
  if (limit === nil) return fallback;
  return typeof limit === 'number' && limit >= 0 ? limit : Infinity;
}

function rulerFor(window: LiveWindow, xLimit: Value, yLimit: Value): Ruler {
  const textWidth = bodyWidth(window);
  const wrap = isTruncating(window) ? 'never' : wordWrap.isSet ? 'at-words' : 'anywhere';
  // The last column is for the glyph that says that the line goes on.
  return new Ruler({ rowWidth: limitOf(xLimit, textWidth - 1), textWidth, maxRows: limitOf(yLimit, Infinity), wrap });
}

/** The size of the current buffer's text from `from` to `to`. */
function measure(window: LiveWindow, from: number, to: number, ruler: Ruler, countsLastRow: boolean): [number, number] {
  let [firstRow, firstColumn] = [-1, 0];
  showPieces(currentBuffer, window, [lineStart(currentBuffer, from), to], ruler, (position) => {
    if (firstRow >= 0 || position < from) return;
    [firstRow, firstColumn] = [ruler.row, ruler.column];
    ruler.widest = ruler.column;
  });
  const lastRow = Number(countsLastRow && ruler.isRowUsed && !ruler.isFull);
  const width = ruler.row === firstRow ? ruler.widest - firstColumn : ruler.widest;
  return [width, ruler.row - Math.max(firstRow, 0) + lastRow];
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
      const [width, rows] = measure(window, start, end, rulerFor(window, xLimit, yLimit), ignoreLastRow === nil);
      const height = rows + heightOfLines(window, modeLines);
      return from instanceof Cons && from.cdr !== 0 ? list(width, height, start) : cons(width, height);
    });
  },
);

defun('buffer-text-pixel-size', { min: 0, max: 4 }, (bufferOrName, designator, xLimit, yLimit) => {
  const window = liveWindow(designator);
  const buffer = bufferOrName === nil ? currentBuffer : checkLive(checkBuffer(getBuffer(bufferOrName)));
  return withCurrentBuffer(buffer, () =>
    cons(...measure(window, buffer.begin, buffer.end, rulerFor(window, xLimit, yLimit), true)),
  );
});

defun('display--line-is-continued-p', { min: 0, max: 0 }, () => {
  const window = selectedWindow();
  const { buffer } = window;
  return withCurrentBuffer(buffer, () => {
    const ruler = rulerFor(window, nil, nil);
    const { point } = buffer;
    let pointRow = 0;
    showPieces(buffer, window, [lineStart(buffer, point), lineEnd(buffer, point)], ruler, (position) => {
      if (position <= point + 1) pointRow = ruler.row;
    });
    return truth(ruler.row > pointRow);
  });
});
