/** Finding rows: the one that holds a position, and those above and below it. */
import { maybeQuit } from '../../eval/poll.ts';
import { longLineThreshold } from '../../text/buffer/variables.ts';
import { lineStart } from '../../text/motion/lines.ts';
import { previousCharChange } from '../../text/property/scan.ts';
import { displaySymbol, invisibleSymbol } from '../../text/property/visibility.ts';
import { isIndentedAway } from '../motion/walker.ts';
import { RowBreaker } from './breaker.ts';
import type { Row } from './glyph.ts';
import { isInLongLine, lineAround } from './long-lines.ts';
import type { RowMotion } from './rows.ts';
import { replacementOf } from './specification.ts';
import type { View } from './view.ts';

/** In a line that is too long to lay out from its start, layout starts afresh every so many rows. */
const ROWS_BETWEEN_ANCHORS = 32;

/** The nearest position at or before `position` that follows a newline which is shown. */
export function shownLineStart(view: View, position: number): number {
  const { buffer } = view;
  let { start } = lineAround(buffer, position);
  while (start > buffer.begin) {
    maybeQuit();
    let hidden = start;
    if (view.isInvisible(start - 1)) hidden = previousCharChange(buffer, start, invisibleSymbol, buffer.begin);
    else if (replacementOf(view.property(start - 1, displaySymbol), buffer, start - 1) !== null) hidden = start - 1;
    else if (isIndentedAway(start)) hidden = start - 1;
    if (hidden === start) break;
    start = lineStart(buffer, hidden);
  }
  return start;
}

/** Rows from a place at or before `position` where one is known to start. */
function rowsLeadingTo(view: View, position: number): RowBreaker {
  const start = shownLineStart(view, position);
  const ownStart = lineAround(view.buffer, position).start;
  const isFar = view.wrap !== 'never' && position - ownStart > longLineThreshold.integerOr(Infinity) / 10;
  if (!isFar || !isInLongLine(view.buffer, position)) return new RowBreaker(view, start);
  return new RowBreaker(view, position - ((position - ownStart) % (view.rowWidth * ROWS_BETWEEN_ANCHORS)), true);
}

/** The rows of a window that starts at `start`, which need not be where a row would begin. */
export function rowsFrom(view: View, start: number): RowBreaker {
  const { buffer } = view;
  if (start === buffer.begin || buffer.charAt(start - 1) === 10) return new RowBreaker(view, start);
  if (view.wrap === 'never') return new RowBreaker(view, start);
  const rows = rowsLeadingTo(view, start);
  while (rows.upcoming < start && rows.next()?.isLast === false);
  return rows.upcoming === start ? rows : new RowBreaker(view, start, true);
}

export function takeRows(rows: RowBreaker, count: number): Row[] {
  const taken: Row[] = [];
  while (taken.length < count) {
    const row = rows.next();
    if (row === null) break;
    taken.push(row);
  }
  return taken;
}

/** The rows up to the one that holds `position`. There is at least that one. */
function rowsThrough(rows: RowBreaker, position: number): Row[] {
  const taken: Row[] = [];
  for (let row = rows.next(); row !== null; row = rows.next()) {
    maybeQuit(row.glyphs.length);
    taken.push(row);
    if (row.holds(position)) break;
  }
  return taken;
}

export interface Arrival {
  readonly row: Row;
  /** How many rows that is from the origin, negative for upward. */
  readonly distance: number;
}

function descend(view: View, from: number, count: number): Arrival {
  const rows = rowsLeadingTo(view, from);
  const leading = rowsThrough(rows, from);
  let row = leading[leading.length - 1];
  let distance = 0;
  // The rows of a string all start at one position, and motion must get beyond them.
  while (distance < count || (row.start <= from && row.end <= from)) {
    const next = rows.next();
    if (next === null) break;
    maybeQuit(next.glyphs.length);
    row = next;
    distance++;
  }
  return { row, distance: Math.min(distance, count) };
}

function ascend(view: View, from: number, count: number): Arrival {
  let passed = 0;
  for (let last = from; ;) {
    const breaker = rowsLeadingTo(view, last);
    const rows = rowsThrough(breaker, last);
    // A string at the end of the line may add rows after the one that has the last character.
    while (last < from && breaker.upcoming <= last && !rows[rows.length - 1].isLast) rows.push(...takeRows(breaker, 1));
    const index = rows.length - 1 - (count - passed);
    if (index >= 0) return { row: rows[index], distance: 0 - count };
    if (rows[0].start <= view.buffer.begin) return { row: rows[0], distance: 1 - passed - rows.length };
    passed += rows.length;
    last = rows[0].start - 1;
  }
}

/** The row that is `count` rows below the one that holds `from`, or the nearest that there is. */
export function findRow(view: View, from: number, count: number): Arrival {
  return count > 0 ? descend(view, from, count) : ascend(view, from, 0 - count);
}

/** The column of `position` in its line, for a window that truncates. */
export function columnInLine(view: View, position: number): number {
  const { buffer, hscroll, rowWidth } = view;
  const offset = position - lineAround(buffer, position).start;
  if ((offset < hscroll || offset > hscroll + 2 * rowWidth) && isInLongLine(buffer, position)) return offset;
  return new RowBreaker(view, shownLineStart(view, position)).columnOf(position);
}

/** Where `vertical-motion` goes on a terminal. `column` counts from the left edge of the text. */
export function moveVertically(view: View, from: number, count: number, column: number | null): RowMotion {
  let { row, distance } = findRow(view, from, count);
  // Point cannot be in a row that shows nothing but a string.
  for (let extra = 1; count < 0 && distance < 0 && row.start >= from && extra < 1000; extra++) {
    const above = findRow(view, from, count - extra);
    if (above.distance !== count - extra) break;
    ({ row } = above);
    distance = count;
  }
  if (distance < count) return { position: view.buffer.end, rows: distance };
  if (column !== null && row.ending === 'continued' && column >= view.rowWidth)
    return { position: row.end, rows: distance };
  const glyph = column === null ? undefined : row.glyphInColumn(column + view.hscroll);
  return { position: view.buffer.clip(glyph?.position ?? row.start), rows: distance };
}
