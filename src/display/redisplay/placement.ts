/**
 * Choosing where a window starts, so that point is in view. A forced start stays, and point moves. Any
 * other stays if it can, is else scrolled a little if the user wants that, and is else centered on point.
 */
import { isFunction } from '../../eval/definitions.ts';
import { someHookFunction } from '../../eval/hooks.ts';
import { list } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { nil, type Value } from '../../object/value.ts';
import { scrollDownAggressively, scrollUpAggressively } from '../../text/buffer/variables.ts';
import type { Row } from '../layout/glyph.ts';
import { isInLongLine, lineAround } from '../layout/long-lines.ts';
import { findRow, rowsFrom, takeRows } from '../layout/navigation.ts';
import { View } from '../layout/view.ts';
import { callSafely, numericSetting, setting } from '../safely.ts';
import { bodyHeight } from '../window/body.ts';
import { marginRows } from '../window/scroll.ts';
import { setWindowPoint, setWindowStart, windowPoint } from '../window/selection.ts';
import { windowScrollFunctions } from '../window/variables.ts';
import type { LiveWindow } from '../window/window.ts';
import { followPointSideways } from './hscroll.ts';
import { shownIn, startsLine } from './state.ts';

/** A `scroll-conservatively` above this never centers. */
const MOST_CONSERVATIVE = 100;

export interface Page {
  readonly view: View;
  readonly rows: Row[];
  /** The index of the row with the cursor, or -1. */
  readonly cursorRow: number;
}

/** The rows that `window` would show of the current buffer from `start` on. */
export function layOutPage(window: LiveWindow, start: number, point: number, height = bodyHeight(window)): Page {
  const view = new View(window);
  const rows = takeRows(rowsFrom(view, start), Math.max(1, height));
  return { view, rows, cursorRow: point < start ? -1 : rows.findIndex((row) => row.holds(point)) };
}

export function pageEnd({ rows }: Page): number {
  return rows[rows.length - 1].end;
}

class Placement {
  private readonly window: LiveWindow;
  private readonly height: number;
  private readonly margin: number;

  constructor(window: LiveWindow) {
    this.window = window;
    this.height = Math.max(1, bodyHeight(window));
    this.margin = marginRows(window);
  }

  place(): Page {
    const { window } = this;
    const { buffer } = window;
    const start = window.start.position;
    if (window.isStartForced) return this.obeyStart();
    if (buffer.clip(start) !== start) return this.showPointIn(this.height >> 1);
    const shown = shownIn.get(window);
    const hasLostLineStart = shown?.buffer === buffer && shown.startsLine && !startsLine(buffer, start);
    if (hasLostLineStart && shown.modifiedTick !== buffer.text.modifiedTick && !window.isMinibuffer) {
      return this.showPointIn(this.height >> 1);
    }
    const page = this.layOut();
    return this.isComfortable(page) ? page : this.showPointIn(this.rowAfterScrolling(page));
  }

  private get point(): number {
    return this.window.buffer.clip(windowPoint(this.window));
  }

  private layOut(): Page {
    const { window } = this;
    return layOutPage(window, window.buffer.clip(window.start.position), this.point);
  }

  private topMargin(): number {
    return this.window.start.position > this.window.buffer.begin ? this.margin : 0;
  }

  private isComfortable({ cursorRow }: Page): boolean {
    return cursorRow >= this.topMargin() && cursorRow < this.height - this.margin;
  }

  private moveStart(start: number): void {
    const { window } = this;
    setWindowStart(window, start, false);
    someHookFunction(windowScrollFunctions.symbol, (fn) => {
      callSafely(fn, window, window.start.position);
      return false;
    });
    window.isStartForced = false;
  }

  private obeyStart(): Page {
    const { window, height, margin } = this;
    this.moveStart(window.start.position);
    const page = this.layOut();
    if (this.isComfortable(page)) return page;
    const { rows, cursorRow } = page;
    const wanted =
      cursorRow < 0 ? Math.max(margin, (height >> 1) - 1) : cursorRow < margin ? margin : height - margin - 1;
    setWindowPoint(window, rows[Math.min(wanted, rows.length - 1)].start);
    // The region follows point.
    runPreRedisplay(list(window));
    return this.layOut();
  }

  /** How many rows point is beyond the margin on its side, or Infinity if that is more than `limit`. */
  private overshoot({ view }: Page, isAbove: boolean, limit: number): number {
    const { window, point, height, margin } = this;
    const start = window.start.position;
    const rowOf = (from: number, position: number, most: number): number => {
      const index = takeRows(rowsFrom(view, from), most).findIndex((row) => row.holds(position));
      return index < 0 ? Infinity : index;
    };
    if (!isAbove) return rowOf(start, point, height + limit) - (height - margin - 1);
    if (point >= start) return margin - rowOf(start, point, height);
    return margin + rowOf(findRow(view, point, 0).row.start, start, limit + 1);
  }

  /** The row that point is to be in, now that it is out of view or in a margin. */
  private rowAfterScrolling(page: Page): number {
    const { window, height, margin } = this;
    const isAbove = this.point < window.start.position || (page.cursorRow >= 0 && page.cursorRow < margin);
    const inward = (rows: number): number => {
      const depth = Math.max(0, Math.min(rows, height - 2 * margin - 1));
      return isAbove ? margin + depth : height - margin - 1 - depth;
    };
    const conservatively = numericSetting('scroll-conservatively');
    const isMinimal = window.isMinibuffer && setting('scroll-minibuffer-conservatively') !== nil;
    if (conservatively > MOST_CONSERVATIVE || isMinimal) return inward(0);
    const step = numericSetting('scroll-step');
    const limit = Math.max(conservatively, step);
    const overshoot = limit > 0 ? this.overshoot(page, isAbove, limit) : Infinity;
    if (overshoot <= limit) return inward(conservatively > 0 ? 0 : step - overshoot);
    const eagerness = (isAbove ? scrollDownAggressively : scrollUpAggressively).value;
    if (eagerness === nil) return height >> 1;
    return inward(Math.trunc(height * (eagerness instanceof LispFloat ? eagerness.value : Number(eagerness))));
  }

  private showPointIn(row: number): Page {
    const view = new View(this.window);
    this.moveStart(findRow(view, this.point, -row).row.start);
    let page = this.layOut();
    // A start within the rows of a string shows them all, which may push point out again.
    for (let above = row - 1; page.cursorRow < 0 && above >= 0; above--) {
      setWindowStart(this.window, findRow(view, this.point, -above).row.start, false);
      page = this.layOut();
    }
    return page;
  }
}

export function runPreRedisplay(windows: Value): void {
  const fn = setting('pre-redisplay-function');
  if (isFunction(fn)) callSafely(fn, windows);
}

/** Settles what `window` shows, and remembers it. Its buffer must be current. */
export function placeText(window: LiveWindow): Page {
  const { buffer } = window;
  followPointSideways(window);
  const oldStart = buffer.clip(window.start.position);
  // A very long line is scrolled by characters from its own start.
  if (window.hscroll > 0 && isInLongLine(buffer, oldStart))
    window.start.moveTo(buffer, lineAround(buffer, oldStart).start);
  const page = new Placement(window).place();
  const start = buffer.clip(window.start.position);
  const point = windowPoint(window);
  const { modifiedTick } = buffer.text;
  const rest = buffer.limit - pageEnd(page);
  shownIn.set(window, {
    buffer,
    rows: page.rows,
    start,
    startsLine: startsLine(buffer, start),
    rest,
    point,
    modifiedTick,
  });
  window.oldPoint.moveTo(buffer, point);
  return page;
}
