/** Motion by screen rows in the current buffer. */
import { maybeQuit } from '../../eval/poll.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { type Layout, RowWalker, visibleLineStart } from './walker.ts';

export interface RowMotion {
  /** The start of the row that was reached, or the end of the text. */
  readonly position: number;
  /** How many rows that is from the origin, negative for upward. */
  readonly rows: number;
}

/** Gives the start of each row after the one that begins a line at `start`. */
function* rowStartsAfter(layout: Layout, start: number): Generator<number, void> {
  const walker = new RowWalker(layout, start);
  while (!walker.isAtEnd) {
    let { row } = walker;
    walker.step();
    maybeQuit();
    for (; row < walker.row; row++) yield row < walker.cellRow ? walker.cellPosition : walker.position;
  }
}

function moveDown(layout: Layout, from: number, count: number): RowMotion {
  let rows = 0;
  for (const position of rowStartsAfter(layout, visibleLineStart(from, layout))) {
    if (position > from && ++rows === count) return { position, rows };
  }
  return { position: currentBuffer.end, rows };
}

function moveUp(layout: Layout, from: number, count: number): RowMotion {
  let rows = 0;
  for (let last = from; ;) {
    const starts = [visibleLineStart(last, layout)];
    for (const position of rowStartsAfter(layout, starts[0])) {
      if (position > last) break;
      starts.push(position);
    }
    const wanted = starts.length - 1 - (count - rows);
    if (wanted >= 0) return { position: starts[wanted], rows: 0 - count };
    if (starts[0] === currentBuffer.begin) return { position: starts[0], rows: 1 - rows - starts.length };
    rows += starts.length;
    last = starts[0] - 1;
  }
}

/** The start of the row that is `count` rows below the one with `from`. */
export function moveRows(layout: Layout, from: number, count: number): RowMotion {
  return count > 0 ? moveDown(layout, from, count) : moveUp(layout, from, 0 - count);
}
