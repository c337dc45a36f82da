/**
 * Laying the current buffer's text out in screen rows, one cell at a time. A cell is a character or
 * a composition. The walker knows invisible text, selective display, display tables, truncation and
 * continuation; strings from `display` properties and overlays take no part, as in a batch Emacs.
 */
import type { CharTable } from '../../object/char-table.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { selectiveDisplay, selectiveDisplayEllipses } from '../../text/buffer/variables.ts';
import { charWidth, saneTabWidth } from '../../text/character/width.ts';
import { glyphChar, indentationAt, nextPropertyBoundary, nextTabStop } from '../../text/column/scan.ts';
import { compositionStartingAt } from '../../text/composition/property.ts';
import { lineEnd, lineStart } from '../../text/motion/lines.ts';
import { charPropertyAt } from '../../text/property/lookup.ts';
import { Invisibility, invisibilityOf, invisibleSymbol } from '../../text/property/visibility.ts';

const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
/** The extra slot of a display table that holds the glyphs of an ellipsis. */
const ELLIPSIS_SLOT = 4;

export interface Layout {
  /** The columns that text may fill, without that of the continuation mark. */
  readonly width: number;
  readonly hscroll: number;
  readonly truncates: boolean;
  readonly table: CharTable | null;
  /** The window whose own overlays count, or nil for all. */
  readonly window: Value;
}

function isInvisible(position: number, layout: Layout): boolean {
  const value = charPropertyAt(currentBuffer, position, invisibleSymbol, layout.window);
  return value !== nil && invisibilityOf(value) !== Invisibility.visible;
}

/** Whether selective display hides the line that starts at `position`. */
export function isIndentedAway(position: number): boolean {
  const depth = selectiveDisplay.integerOr(0);
  if (depth <= 0) return false;
  let start = position;
  // Empty lines go with the line before them.
  const buffer = currentBuffer;
  while (start > buffer.begin && start < buffer.end && buffer.charAt(start) === NEWLINE)
    start = lineStart(buffer, start - 1);
  return indentationAt(currentBuffer, start) >= depth;
}

/** The nearest position at or before `position` that follows a newline which is shown. */
export function visibleLineStart(position: number, layout: Layout): number {
  const buffer = currentBuffer;
  let start = lineStart(buffer, position);
  while (start > buffer.begin && (isIndentedAway(start) || isInvisible(start - 1, layout))) {
    start = lineStart(buffer, start - 1);
  }
  return start;
}

export class RowWalker {
  /** What comes next, and where the cell before it ends. The column is negative if it is scrolled away. */
  position: number;
  column: number;
  row = 0;
  /** Where the last cell starts. */
  cellPosition: number;
  cellColumn = 0;
  cellRow = 0;
  /** Whether the last cell continued its line on a new row, before itself or within. */
  wrapped = false;
  /** How many columns of the line earlier rows have shown, which tab stops depend on. */
  tabOffset = 0;
  private readonly buffer = currentBuffer;
  private readonly layout: Layout;
  private readonly tabWidth = saneTabWidth();
  /** Before this position, no property needs another look. */
  private plainUntil = 0;

  constructor(layout: Layout, position: number) {
    this.layout = layout;
    this.position = this.cellPosition = position;
    this.column = this.firstColumn;
  }

  get isAtEnd(): boolean {
    return this.position >= this.buffer.end;
  }

  /** The mark of a scrolled line takes the first column. */
  private get firstColumn(): number {
    return this.layout.hscroll > 0 ? 1 - this.layout.hscroll : 0;
  }

  /** Lays out one cell, or passes over a stretch that is hidden. There must be text left. */
  step(): void {
    const { buffer, position } = this;
    this.cellPosition = position;
    this.cellColumn = this.column;
    this.cellRow = this.row;
    this.wrapped = false;
    if (position >= this.plainUntil && this.stepOverSpecialText()) return;
    const char = buffer.multibyteCharAt(this.position++);
    const glyphs = this.layout.table?.get(char);
    if (!(glyphs instanceof LispVector)) {
      this.place(char);
      return;
    }
    for (const glyph of glyphs.items) this.place(glyphChar(glyph));
  }

  private stepOverSpecialText(): boolean {
    const { buffer, position } = this;
    this.plainUntil = nextPropertyBoundary(buffer, position, buffer.end);
    if (isInvisible(position, this.layout)) {
      this.position = this.plainUntil;
      return true;
    }
    const composition = compositionStartingAt(buffer.text, position - 1);
    if (composition === null) return false;
    this.position = Math.min(position + composition.length, buffer.end);
    this.occupy(composition.width(charWidth), true);
    return true;
  }

  private place(char: number): void {
    if (char === NEWLINE) {
      this.endLine();
    } else if (char === RETURN && selectiveDisplay.value === t) {
      this.position = lineEnd(this.buffer, this.position);
      this.placeEllipsis();
    } else if (char === TAB) {
      const inLine = this.column - this.firstColumn + this.tabOffset;
      this.occupy(nextTabStop(inLine, this.tabWidth) - inLine, false);
    } else {
      const width = char < 0 ? 1 : charWidth(char);
      this.occupy(width, width === 2 && char > 0xff);
    }
  }

  private placeEllipsis(): void {
    const glyphs = this.layout.table?.extras[ELLIPSIS_SLOT];
    if (!selectiveDisplayEllipses.isSet || !(glyphs instanceof LispVector)) return;
    this.column = Math.min(this.column + glyphs.items.length, this.layout.width);
  }

  private endLine(): void {
    const { buffer } = this;
    if (isIndentedAway(this.position)) {
      do this.position = lineEnd(buffer, this.position) + 1;
      while (this.position <= buffer.end && isIndentedAway(this.position));
      this.position--;
      this.placeEllipsis();
      return;
    }
    this.row++;
    this.column = this.firstColumn;
    this.tabOffset = 0;
  }

  /** A wide glyph that does not fit goes to the next row whole; a tab or an escape sequence is split. */
  private occupy(width: number, isIndivisible: boolean): void {
    const { layout } = this;
    if (this.column + width > layout.width && layout.truncates) {
      this.column = layout.width;
      if (this.layout.table === null) this.position = lineEnd(this.buffer, this.position);
      return;
    }
    if (
      this.column > 0 &&
      (isIndivisible ? this.column + width > layout.width : this.column >= layout.width && width > 0)
    ) {
      this.wrap(this.column);
      this.cellColumn = 0;
      this.cellRow = this.row;
    }
    this.column += width;
    while (this.column > layout.width && !isIndivisible) this.wrap(layout.width);
  }

  private wrap(shown: number): void {
    this.tabOffset += shown;
    this.column -= shown;
    this.row++;
    this.wrapped = true;
  }
}
