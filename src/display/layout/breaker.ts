/** Breaking the stream of glyphs into a window's rows: continuation, word wrap, truncation and prefixes. */
import { call1, call2 } from '../../eval/call.ts';
import { findValue } from '../../eval/variables.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { textPropertyAt } from '../../text/property/lookup.ts';
import { setting } from '../safely.ts';
import { fillerFor, type RowFiller } from './filler.ts';
import { detachedOrigin, Glyph, GlyphKind, Row } from './glyph.ts';
import { isInLongLine } from './long-lines.ts';
import { replacementOf } from './specification.ts';
import { GlyphStream } from './stream.ts';
import { addReplacement, addString } from './strings.ts';
import type { View } from './view.ts';

/** The category of characters after which a line may break, and those that must not start or end a row. */
const Category = { breakable: 0x7c, notAtStart: 0x3e, notAtEnd: 0x3c } as const;

function hasCategory({ text }: Glyph, category: number): boolean {
  const char = text.codePointAt(0) ?? 0;
  return call2(intern('aref'), call1(intern('char-category-set'), char), category) !== nil;
}

export class RowBreaker {
  private readonly view: View;
  private readonly stream: GlyphStream;
  private isContinuation: boolean;
  /** The columns that the line's earlier rows have shown. */
  private continued = 0;
  private isFinished = false;
  private readonly breaksByCategory = setting('word-wrap-by-category') !== nil;

  constructor(view: View, start: number, isContinuation = false) {
    this.view = view;
    this.stream = new GlyphStream(view, start);
    this.isContinuation = isContinuation;
  }

  /** Where the next row starts. */
  get upcoming(): number {
    return this.stream.upcoming;
  }

  /** The next row, or `null` after the last. */
  next(): Row | null {
    if (this.isFinished) return null;
    const { view, stream } = this;
    const row = new Row(stream.upcoming, this.isContinuation);
    const filler = fillerFor(view, this.continued);
    this.startRow(row, filler);
    const prefixWidth = filler.x;
    if (view.wrap === 'never') this.fillTruncating(row, filler);
    else this.fillWrapping(row, filler);
    row.width = filler.x;
    row.end = stream.upcoming;
    this.isFinished = row.isLast;
    this.isContinuation = row.ending === 'continued' || row.ending === 'wrapped';
    this.continued = this.isContinuation ? this.continued + row.width - prefixWidth : 0;
    return row;
  }

  /** The column of the cursor while point is at `point` on the next line, however long that is. */
  columnOf(point: number): number {
    const { stream } = this;
    const filler = fillerFor(this.view);
    this.startRow(new Row(stream.upcoming, false), filler);
    for (;;) {
      filler.x += stream.skipPlain(Infinity, point);
      const glyph = stream.next();
      if (glyph.area !== 'text') continue;
      if (glyph.end > point || glyph.kind === GlyphKind.endOfText || glyph.claimsCursor(point)) return filler.x;
      filler.measure(glyph);
      filler.x = glyph.endsRow ? 0 : filler.x + glyph.width;
    }
  }

  /** In a very long line, each character that is scrolled out of view counts as one column. */
  private startRow(row: Row, filler: RowFiller): void {
    const { hscroll, buffer } = this.view;
    if (hscroll > 0 && isInLongLine(buffer, buffer.clip(row.start))) filler.x = this.stream.jump(hscroll);
    else this.addPrefix(row, filler);
  }

  private addPrefix(row: Row, filler: RowFiller): void {
    const { view, stream } = this;
    const first = stream.next();
    stream.unread([first]);
    const name = intern(row.isContinuation ? 'wrap-prefix' : 'line-prefix');
    const isAtEnd = first.position >= view.buffer.end;
    const own = first.string === null ? nil : textPropertyAt(first.string, first.index, name);
    const prefix = own ?? (isAtEnd ? nil : view.property(first.position, name)) ?? findValue(name) ?? nil;
    const replacement = first.kind === GlyphKind.endOfText ? null : replacementOf(prefix, view.buffer, row.start);
    if (replacement === null) return;
    const glyphs: Glyph[] = [];
    const origin = detachedOrigin(view.palette.base, first.position);
    if (prefix instanceof LispString) addString(view, prefix, origin, glyphs);
    else addReplacement(view, replacement, 0x20, origin, glyphs);
    for (const glyph of glyphs) {
      filler.measure(glyph);
      if (glyph.area !== 'text') row.margins.push(glyph);
      else if (!glyph.endsRow && glyph.x + glyph.width < view.hscroll + view.rowWidth) filler.append(glyph, row.glyphs);
    }
  }

  /** The next glyph of the text area, measured. */
  private take(row: Row, filler: RowFiller): Glyph {
    let glyph = this.stream.next();
    for (; glyph.area !== 'text'; glyph = this.stream.next()) row.margins.push(glyph);
    filler.measure(glyph);
    return glyph;
  }

  private finish(row: Row, terminator: Glyph): void {
    if (row.ending === 'newline') row.glyphs.push(terminator);
    row.isLast = terminator.kind === GlyphKind.endOfText;
  }

  private fillTruncating(row: Row, filler: RowFiller): void {
    const { hscroll, rowWidth } = this.view;
    const limit = hscroll + rowWidth;
    for (;;) {
      if (filler.x < hscroll) filler.x += this.stream.skipPlain(hscroll - filler.x);
      const glyph = this.take(row, filler);
      if (glyph.endsRow) {
        this.finish(row, glyph);
        return;
      }
      // A wide character at the left edge keeps all its columns, for the mark to cover.
      if (glyph.kind === GlyphKind.character && glyph.x < hscroll && glyph.x + glyph.width > hscroll)
        glyph.x = filler.x = hscroll;
      if (glyph.x + glyph.width > limit) {
        glyph.width = limit - glyph.x;
        if (glyph.kind !== GlyphKind.character) filler.append(glyph, row.glyphs);
        row.ending = 'truncated';
        this.finish(row, this.stream.skipLine());
        return;
      }
      if (glyph.x + glyph.width <= hscroll) filler.x += glyph.width;
      else filler.append(glyph, row.glyphs);
    }
  }

  private mayBreakBetween(before: Glyph, after: Glyph): boolean {
    if (after.isBlank || !this.breaksByCategory) return before.isBlank && !after.isBlank;
    const allows =
      before.isBlank || (hasCategory(before, Category.breakable) && !hasCategory(before, Category.notAtEnd));
    return allows && !hasCategory(after, Category.notAtStart);
  }

  private fillWrapping(row: Row, filler: RowFiller): void {
    const { rowWidth, wrap } = this.view;
    const { glyphs } = row;
    const first = glyphs.length;
    let breakIndex = 0;
    for (;;) {
      const glyph = this.take(row, filler);
      if (glyph.endsRow) {
        this.finish(row, glyph);
        return;
      }
      const isWordStart = wrap === 'at-words' && glyphs.length > first && glyph.width > 0;
      if (isWordStart && this.mayBreakBetween(glyphs[glyphs.length - 1], glyph)) breakIndex = glyphs.length;
      const room = rowWidth - glyph.x;
      if (glyph.kind !== GlyphKind.character && glyph.kind !== GlyphKind.tab)
        glyph.width = Math.max(0, Math.min(glyph.width, room));
      if (glyph.width > room && glyph.width > 0 && (glyphs.length > first || glyph.kind === GlyphKind.tab)) {
        this.breakBefore(glyph, breakIndex, row, filler);
        return;
      }
      filler.append(glyph, glyphs);
    }
  }

  /** Ends a row that `glyph` does not fit in. A tab is split, and a wide character goes to the next row whole. */
  private breakBefore(glyph: Glyph, breakIndex: number, row: Row, filler: RowFiller): void {
    const room = this.view.rowWidth - glyph.x;
    row.ending = breakIndex > 0 ? 'wrapped' : 'continued';
    if (breakIndex > 0) {
      const carried = [...row.glyphs.splice(breakIndex), glyph];
      filler.x = carried[0].x;
      this.stream.unread(carried);
    } else if (glyph.kind === GlyphKind.tab && room > 0) {
      filler.append(Object.assign(new Glyph(GlyphKind.tab, ' ', room, glyph), { x: glyph.x }), row.glyphs);
      this.stream.unread([glyph]);
    } else {
      this.stream.unread([glyph]);
    }
  }
}
