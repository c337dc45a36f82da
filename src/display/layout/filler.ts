/** Giving glyphs their columns along one row. */
import { nextTabStop } from '../../text/column/scan.ts';
import { type Glyph, GlyphKind } from './glyph.ts';
import { columnsOf, type Geometry, stretchWidth } from './specification.ts';
import type { View } from './view.ts';

export class RowFiller {
  x = 0;
  private readonly geometry: Geometry;
  private readonly tabWidth: number;
  /** The columns of the line's earlier rows, from which tab stops count. */
  private readonly continued: number;
  private padTo = 0;

  constructor(geometry: Geometry, tabWidth: number, continued = 0) {
    this.geometry = geometry;
    this.tabWidth = tabWidth;
    this.continued = continued;
  }

  /** Sets the column and the width that `glyph` would have if it came next. */
  measure(glyph: Glyph): void {
    const { x } = this;
    glyph.x = x;
    switch (glyph.kind) {
      case GlyphKind.tab:
        glyph.width = nextTabStop(this.continued + x, this.tabWidth) - this.continued - x;
        break;
      case GlyphKind.stretch:
        glyph.width = stretchWidth(glyph, this.continued + x, this.geometry);
        break;
      case GlyphKind.widthStart:
        this.padTo = x + Math.trunc(columnsOf(glyph.detail, this.geometry) ?? 0);
        break;
      case GlyphKind.widthEnd:
        // Text that is wider than it has to be still gets a blank after it.
        glyph.width = this.padTo >= x ? this.padTo - x : Number(this.padTo > 0);
        this.padTo = 0;
    }
  }

  /** Adds a glyph that has been measured. A combining character joins the glyph before it. */
  append(glyph: Glyph, glyphs: Glyph[]): void {
    this.x += glyph.width;
    if (glyph.width > 0 || glyph.endsRow) {
      glyphs.push(glyph);
    } else if (glyph.kind === GlyphKind.character) {
      const base = glyphs.at(-1);
      if (base?.kind !== GlyphKind.character) return;
      base.text += glyph.text;
      base.end = Math.max(base.end, glyph.end);
    }
  }

  /** Lays out glyphs that are never wrapped, such as those of a mode line. */
  appendAll(source: readonly Glyph[], glyphs: Glyph[] = []): Glyph[] {
    for (const glyph of source) {
      if (glyph.endsRow) continue;
      this.measure(glyph);
      this.append(glyph, glyphs);
    }
    return glyphs;
  }
}

export function fillerFor(view: View, continued = 0): RowFiller {
  const geometry = { left: 0, textWidth: view.textWidth - view.numberWidth, window: view.window };
  return new RowFiller(geometry, view.tabWidth, continued);
}
