/** Putting a window's rows of glyphs into the cells of a matrix. */
import { findValue } from '../../eval/variables.ts';
import { charToText, isCharacter } from '../../object/character.ts';
import { getProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { fillColumn } from '../../text/buffer/variables.ts';
import { Marker } from '../../text/marker/marker.ts';
import type { Paint } from '../face/palette.ts';
import type { Style } from '../face/style.ts';
import { markOf } from '../layout/characters.ts';
import { fillerFor, RowFiller } from '../layout/filler.ts';
import { type Area, detachedOrigin, Glyph, GlyphKind, type Row } from '../layout/glyph.ts';
import { addString } from '../layout/strings.ts';
import { TableSlot, type View } from '../layout/view.ts';
import { elementsOf, numericSetting, setting } from '../safely.ts';
import type { CellRow, Matrix } from '../terminal/matrix.ts';
import { windowPoint } from '../window/selection.ts';
import { lineNumberOf } from './line-numbers.ts';
import type { Page } from './placement.ts';

/** Paints `glyphs` between two columns. `shift` is added to their own columns. */
export function paintGlyphs(cells: CellRow, glyphs: readonly Glyph[], shift: number, from: number, to: number): void {
  for (const { kind, text, width, x, paint } of glyphs) {
    const column = x + shift;
    const { rendition } = paint.style;
    if (kind === GlyphKind.character && column >= from && column + width <= to)
      cells.put(column, text, width, rendition);
    else cells.fill(Math.max(from, column), Math.min(to, column + width), rendition);
  }
}

export function paintMark(cells: CellRow, mark: Glyph, from: number, to = from + 1): void {
  for (let column = from; column < to; column++) cells.put(column, mark.text, 1, mark.paint.style.rendition);
}

/** The column of the cursor in the text area. */
export function cursorColumn({ hscroll, numberWidth, textWidth }: View, row: Row, point: number): number {
  const x = row.glyphAt(point)?.x ?? Infinity;
  return Math.max(0, Math.min(textWidth - 1, numberWidth + Math.max(0, x - hscroll)));
}

/** The strings that mark lines, such as the debugger's arrow, by the start of the line. */
function overlayArrows(buffer: LispBuffer): Map<number, LispString> {
  const arrows = new Map<number, LispString>();
  for (const variable of elementsOf(setting('overlay-arrow-variable-list'))) {
    if (!(variable instanceof LispSymbol)) continue;
    const marker = findValue(variable);
    const string = getProperty(variable, intern('overlay-arrow-string')) ?? setting('overlay-arrow-string');
    if (marker instanceof Marker && marker.buffer === buffer && string instanceof LispString)
      arrows.set(marker.position, string);
  }
  return arrows;
}

class PagePainter {
  private readonly page: Page;
  private readonly view: View;
  /** The frame's columns where the text area starts, where its glyphs do, and where it ends. */
  private readonly left: number;
  private readonly textLeft: number;
  private readonly right: number;
  private readonly arrows = overlayArrows(currentBuffer);
  private readonly showsTrailingBlanks = setting('show-trailing-whitespace') !== nil;

  constructor(page: Page) {
    const { view } = page;
    this.page = page;
    this.view = view;
    this.left = view.window.x.start + view.window.leftMargin;
    this.textLeft = this.left + view.numberWidth;
    this.right = this.left + view.textWidth;
  }

  paint(cells: CellRow, index: number): void {
    const { view, textLeft, right } = this;
    const { window, palette } = view;
    cells.fill(window.x.start, right + window.rightMargin, palette.base.style.rendition);
    if (view.numberWidth > 0) this.paintNumber(cells, index);
    const row = this.page.rows.at(index);
    if (row === undefined) return;
    if (this.showsTrailingBlanks) this.markTrailingBlanks(row);
    paintGlyphs(cells, row.glyphs, textLeft - view.hscroll, textLeft, right);
    this.paintEnd(cells, row);
    if (view.hscroll > 0 && row.start < view.buffer.end) this.paintLeftTruncation(cells, row);
    const arrow = this.arrows.get(row.start);
    if (arrow !== undefined) this.paintString(cells, arrow, palette.base, textLeft);
    if (row.margins.length === 0) return;
    this.paintMargin(cells, row, 'left-margin', window.x.start, this.left);
    this.paintMargin(cells, row, 'right-margin', right, right + window.rightMargin);
  }

  private paintString(cells: CellRow, string: LispString, paint: Paint, column: number): void {
    const glyphs: Glyph[] = [];
    addString(this.view, string, detachedOrigin(paint), glyphs);
    paintGlyphs(cells, fillerFor(this.view).appendAll(glyphs), column, column, this.right);
  }

  private paintNumber(cells: CellRow, index: number): void {
    const { text, face } = lineNumberOf(this.page, index);
    this.paintString(cells, makeString(text), this.view.palette.basic(face), this.left);
  }

  private paintMargin(cells: CellRow, row: Row, area: Area, from: number, to: number): void {
    const glyphs = fillerFor(this.view).appendAll(row.margins.filter((glyph) => glyph.area === area));
    paintGlyphs(cells, glyphs, from, from, to);
  }

  private paintLeftTruncation(cells: CellRow, { glyphs }: Row): void {
    const { view, left } = this;
    const first = glyphs.find(({ x, width }) => x + width > view.hscroll);
    const covered =
      view.numberWidth === 0 && first?.kind === GlyphKind.character ? first.x + first.width - view.hscroll : 1;
    paintMark(cells, markOf(view, TableSlot.truncation, '$'), left, left + covered);
  }

  private markTrailingBlanks({ glyphs }: Row): void {
    const { palette, window } = this.view;
    const last = glyphs.at(-1);
    if (last?.endsRow !== true || last.position === windowPoint(window)) return;
    for (
      let at = glyphs.length - 2;
      at >= 0 && glyphs[at].isBlank && glyphs[at].string === null && glyphs[at].end > 0;
      at--
    ) {
      glyphs[at].paint = palette.basic('trailing-whitespace');
    }
  }

  private paintEnd(cells: CellRow, row: Row): void {
    const { view, textLeft, right } = this;
    const end = Math.min(right - 1, textLeft + Math.max(0, row.width - view.hscroll));
    const last = row.glyphs.at(-1);
    if (row.ending === 'truncated') {
      paintMark(cells, markOf(view, TableSlot.truncation, '$'), end, right);
    } else if (row.ending === 'continued') {
      paintMark(cells, markOf(view, TableSlot.continuation, '\\'), end, right);
    } else if (last !== undefined) {
      cells.fill(end, right, last.paint.extension.rendition);
      if (last.kind === GlyphKind.newline && last.x >= view.hscroll)
        cells.fill(end, end + 1, last.paint.style.rendition);
      if (row.start < view.buffer.end) this.paintFillColumn(cells, end, last.paint.extension);
    }
  }

  private paintFillColumn(cells: CellRow, end: number, below: Style): void {
    const char = setting('display-fill-column-indicator-character');
    if (setting('display-fill-column-indicator') === nil || !isCharacter(char)) return;
    const { view, textLeft } = this;
    const column =
      textLeft - view.hscroll + numericSetting('display-fill-column-indicator-column', fillColumn.integerOr(-1));
    const paint = view.palette.merge(intern('fill-column-indicator'), { style: below, extension: below });
    if (column >= end) this.paintString(cells, makeString(charToText(char)), paint, column);
  }
}

/** Paints `height` rows from the frame's row `top` on. The page's buffer must be current. */
export function paintPage(matrix: Matrix, page: Page, top: number, height: number): void {
  const painter = new PagePainter(page);
  for (let index = 0; index < height; index++) painter.paint(matrix.rowAt(top + index), index);
}

/** The glyphs of a line that is one string, such as a mode line, which starts at the window's left edge. */
export function layOutLine(view: View, string: LispString, paint: Paint): Glyph[] {
  const { window, textWidth, tabWidth } = view;
  const glyphs: Glyph[] = [];
  // The buffer's display table is for its text alone.
  view.table = null;
  addString(view, string, detachedOrigin(paint), glyphs);
  const visible = glyphs.flatMap((glyph) => {
    if (!glyph.endsRow) return glyph;
    return ['^', 'J'].map((text) => new Glyph(GlyphKind.character, text, 1, glyph));
  });
  return new RowFiller({ left: window.leftMargin, textWidth, window }, tabWidth).appendAll(visible);
}

export function paintLine(cells: CellRow, glyphs: readonly Glyph[], paint: Paint, from: number, to: number): void {
  cells.fill(from, to, paint.style.rendition);
  paintGlyphs(cells, glyphs, from, from, to);
}
