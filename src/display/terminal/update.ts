/** Working out the output that turns the current matrix into the desired one. */
import {
  CLEAR_SCREEN,
  CLEAR_TO_END,
  HIDE_CURSOR,
  moveCursor,
  scrollRows,
  setRendition,
  SHOW_CURSOR,
} from './escapes.ts';
import { CellRow, type Matrix } from './matrix.ts';

/** Fewer rows than this are redrawn rather than moved. */
const LEAST_ROWS_TO_SCROLL = 3;
/** Unchanged cells are written again if there are fewer of them than moving the cursor would cost. */
const LONGEST_BRIDGE = 6;

interface Shift {
  /** The rows of the desired matrix that are on the screen already, `distance` rows further down. */
  readonly from: number;
  readonly to: number;
  readonly distance: number;
}

/** The run of rows that it saves most to move. */
function findShift(current: readonly CellRow[], desired: readonly CellRow[]): Shift | null {
  const gains = desired.map((row, index) => Number(!row.equals(current[index]) && row.blankFrom > 0));
  let best: Shift | null = null;
  let most = LEAST_ROWS_TO_SCROLL - 1;
  if (gains.reduce((sum, gain) => sum + gain, 0) <= most) return null;
  for (let distance = 1 - desired.length; distance < desired.length; distance++) {
    const end = Math.min(desired.length, desired.length - distance);
    let from = Math.max(0, -distance);
    let gain = 0;
    for (let index = from; index < end; index++) {
      if (!desired[index].equals(current[index + distance])) {
        from = index + 1;
        gain = 0;
      } else if ((gain += gains[index]) > most) {
        most = gain;
        best = { from, to: index + 1, distance };
      }
    }
  }
  return best;
}

class Update {
  output = '';
  private rendition = '';

  scroll(rows: CellRow[], { from, to, distance }: Shift, columns: number): void {
    const [top, bottom] = distance > 0 ? [from, to + distance] : [from + distance, to];
    const moved = rows.slice(from + distance, to + distance);
    for (let index = top; index < bottom; index++) rows[index] = moved[index - from] ?? new CellRow(columns);
    this.output += scrollRows(top, bottom, distance);
  }

  redraw(index: number, current: CellRow, desired: CellRow): void {
    const { texts, renditions, blankFrom } = desired;
    let cursor = -1;
    for (let column = 0; column < blankFrom; column++) {
      if (desired.sameAt(current, column) || texts[column] === '') continue;
      const bridge = cursor >= 0 && column - cursor <= LONGEST_BRIDGE ? texts.slice(cursor, column) : null;
      if (bridge?.every(isPlain) !== true) this.output += moveCursor(index, (cursor = column));
      for (; cursor <= column; cursor++) this.print(texts[cursor], renditions[cursor]);
      // Terminals disagree about the width of some characters, which must not move what follows.
      if (!isPlain(texts[column])) cursor = -1;
    }
    if (current.blankFrom <= blankFrom) return;
    if (cursor !== blankFrom) this.output += moveCursor(index, blankFrom);
    this.print(CLEAR_TO_END, '');
  }

  print(text: string, rendition: string): void {
    if (rendition !== this.rendition) this.output += setRendition(rendition);
    this.rendition = rendition;
    this.output += text;
  }
}

function isPlain(text: string): boolean {
  return text.length === 1 && text <= '~';
}

/** With `null` for `current`, the screen is cleared first. The output is empty if nothing differs. */
export function outputBetween(current: Matrix | null, desired: Matrix): string {
  const { columns, cursor } = desired;
  const isKnown = current?.columns === columns && current.rows.length === desired.rows.length;
  const rows = isKnown ? [...current.rows] : desired.rows.map(() => new CellRow(columns));
  const update = new Update();
  const shift = isKnown ? findShift(rows, desired.rows) : null;
  if (!isKnown) update.output = CLEAR_SCREEN;
  if (shift !== null) update.scroll(rows, shift, columns);
  desired.rows.forEach((row, index) => {
    if (row !== rows[index]) update.redraw(index, rows[index], row);
  });
  update.print('', '');
  const hasCursorMoved = cursor?.row !== current?.cursor?.row || cursor?.column !== current?.cursor?.column;
  if (update.output === '' && !hasCursorMoved) return '';
  return HIDE_CURSOR + update.output + (cursor === null ? '' : moveCursor(cursor.row, cursor.column) + SHOW_CURSOR);
}
