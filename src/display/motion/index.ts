/** The primitives that move by screen rows and find screen positions. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { CharTable } from '../../object/char-table.ts';
import { checkCons, checkFixnum, checkNumber, checkPosition } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { outOfRange } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../../text/buffer/current.ts';
import { truncateLines } from '../../text/buffer/variables.ts';
import { currentDisplayTable } from '../../text/character/width.ts';
import { moveVertically } from '../layout/navigation.ts';
import { lineNumberDigits, View } from '../layout/view.ts';
import { truncatePartialWidthWindows } from '../redisplay/variables.ts';
import { liveWindow } from '../screen.ts';
import { tty } from '../terminal/device.ts';
import { bodyHeight, bodyWidth } from '../window/body.ts';
import type { LiveWindow } from '../window/window.ts';
import { moveRows } from './rows.ts';
import { type Layout, RowWalker } from './walker.ts';

/** Whether text that is `width` columns wide is cut off for being narrower than the frame. */
function isTooNarrowToWrap(window: LiveWindow, width: number): boolean {
  const threshold = truncatePartialWidthWindows.value;
  if (threshold === nil || width + 1 >= window.frame.size.columns) return false;
  return typeof threshold !== 'number' || window.x.size < threshold || width + 1 < threshold;
}

/** How `window` would lay out the current buffer. */
export function layoutIn(window: LiveWindow, width = bodyWidth(window) - 1, hscroll = window.hscroll): Layout {
  return {
    width: Math.max(1, width),
    hscroll,
    truncates: hscroll > 0 || truncateLines.isSet || isTooNarrowToWrap(window, width),
    table: window.displayTable instanceof CharTable ? window.displayTable : currentDisplayTable(),
    window: window.buffer === currentBuffer ? window : nil,
  };
}

defun('vertical-motion', { min: 1, max: 3 }, (lines, designator) => {
  const window = liveWindow(designator);
  const goal = lines instanceof Cons ? checkNumber(lines.car) : null;
  const column = goal instanceof LispFloat ? Math.round(goal.value) : goal === null ? null : Number(goal);
  const count = checkFixnum(lines instanceof Cons ? lines.cdr : lines);
  const { point } = currentBuffer;
  const { position, rows } =
    tty === null ? moveRows(layoutIn(window), point, count) : moveVertically(new View(window), point, count, column);
  setPoint(position);
  return rows;
});

function checkPair(value: Value): [number, number] {
  const pair = checkCons(value);
  return [checkFixnum(pair.car), checkFixnum(pair.cdr)];
}

function checkAccessible(value: Value): number {
  const position = checkPosition(value);
  const { begin, end } = currentBuffer;
  return position < begin || position > end ? outOfRange(position, begin, end) : position;
}

/** Walks to `to` or to the first cell at or beyond a screen position, and describes the place. */
function walkUntil(walker: RowWalker, to: number, column: number, row: number): Value {
  let isContinued = false;
  while (!walker.isAtEnd && (walker.row < row || (walker.row === row && walker.column < column))) {
    const before = walker.column;
    walker.step();
    maybeQuit();
    const startsBeyond = walker.cellRow > row || (walker.cellRow === row && walker.cellColumn >= column);
    if (walker.position > to || startsBeyond) {
      const position = walker.cellPosition < to && !startsBeyond ? to : walker.cellPosition;
      const at = walker.cellPosition < position ? walker.column : walker.cellColumn;
      return list(position, at, walker.cellRow, walker.cellPosition < position ? at : before, truth(walker.wrapped));
    }
    isContinued = walker.wrapped;
  }
  return list(walker.position, walker.column, walker.row, walker.cellColumn, truth(isContinued));
}

defun('compute-motion', { min: 7, max: 7 }, (from, fromPlace, to, toPlace, width, offsets, windowArgument) => {
  const [firstColumn, firstRow] = checkPair(fromPlace);
  const window = liveWindow(windowArgument);
  const [column, row] = toPlace === nil ? [bodyWidth(window) - 1, bodyHeight(window)] : checkPair(toPlace);
  const [hscroll, tabOffset] = offsets === nil ? [0, 0] : checkPair(offsets);
  if (hscroll < 0 || tabOffset < 0) outOfRange(hscroll, tabOffset);
  const layout = layoutIn(window, width === nil || checkFixnum(width) < 0 ? undefined : checkFixnum(width), hscroll);
  const walker = new RowWalker(layout, checkAccessible(from));
  walker.column = firstColumn;
  walker.row = firstRow;
  walker.tabOffset = tabOffset;
  return walkUntil(walker, checkAccessible(to), column, row);
});

defun('line-number-display-width', { min: 0, max: 1 }, (unit) => {
  const digits = lineNumberDigits(liveWindow(nil));
  // A blank column pads the number on either side.
  const padded = digits === 0 ? 0 : digits + 2;
  if (unit === nil) return digits;
  return unit === intern('columns') ? new LispFloat(padded) : padded;
});
