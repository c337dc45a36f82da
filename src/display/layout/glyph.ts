/** Glyphs, and the rows that they are laid out in. */
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { textPropertyAt } from '../../text/property/lookup.ts';
import type { Paint } from '../face/palette.ts';

export const GlyphKind = {
  character: 0,
  /** These two get their width from the column that they land in. `detail` is a stretch's property list. */
  tab: 1,
  stretch: 2,
  /** These two end a row, and are where the cursor goes at its end. */
  newline: 3,
  endOfText: 4,
  /** Around text that has a least width. `detail` is that width. */
  widthStart: 5,
  widthEnd: 6,
} as const;

export type Area = 'text' | 'left-margin' | 'right-margin';

/** Where glyphs come from. They stand for the buffer's text from `position` to `end`, which may be none. */
export interface Origin {
  readonly position: number;
  readonly end: number;
  readonly paint: Paint;
  readonly string: LispString | null;
  readonly index: number;
  readonly area: Area;
}

export type MovingOrigin = { -readonly [Key in keyof Origin]: Origin[Key] };

/** A copy of `origin` with another paint. Every origin has one shape, which spreading would not keep. */
export function repainted({ position, end, string, index, area }: Origin, paint: Paint): MovingOrigin {
  return { position, end, paint, string, index, area };
}

/** For glyphs that stand for no text. */
export function detachedOrigin(paint: Paint, position = 0): MovingOrigin {
  return { position, end: 0, paint, string: null, index: 0, area: 'text' };
}

export class Glyph implements Origin {
  kind: number;
  text: string;
  width: number;
  /** The column in the line's row, before any horizontal scrolling. */
  x = 0;
  detail: Value = nil;
  position: number;
  end: number;
  paint: Paint;
  readonly string: LispString | null;
  readonly index: number;
  readonly area: Area;

  constructor(kind: number, text: string, width: number, origin: Origin) {
    this.kind = kind;
    this.text = text;
    this.width = width;
    this.position = origin.position;
    this.end = origin.end;
    this.paint = origin.paint;
    this.string = origin.string;
    this.index = origin.index;
    this.area = origin.area;
  }

  get endsRow(): boolean {
    return this.kind === GlyphKind.newline || this.kind === GlyphKind.endOfText;
  }

  get isBlank(): boolean {
    return this.kind === GlyphKind.tab || (this.kind === GlyphKind.character && this.text === ' ');
  }

  /** Whether a string's `cursor` property asks for the cursor here while point is at `point`. */
  claimsCursor(point: number): boolean {
    if (this.string === null || this.position > point) return false;
    const claim = textPropertyAt(this.string, this.index, intern('cursor'));
    const reach = Math.max(this.end, this.position + (typeof claim === 'number' ? claim : 1));
    return claim !== nil && point < reach;
  }
}

export class Row {
  /** Without those that are scrolled out of view, but always with the one that ends the line, if it was reached. */
  readonly glyphs: Glyph[] = [];
  readonly margins: Glyph[] = [];
  readonly start: number;
  /** Where the next row starts. */
  end: number;
  /** Whether the row goes on with a line that an earlier row began. */
  readonly isContinuation: boolean;
  /** The column after the last glyph. */
  width = 0;
  ending: 'newline' | 'continued' | 'wrapped' | 'truncated' = 'newline';
  /** Whether the text ends in this row. */
  isLast = false;

  constructor(start: number, isContinuation: boolean) {
    this.start = this.end = start;
    this.isContinuation = isContinuation;
  }

  /** The glyph that has the cursor while point is at `point`, which no earlier row must hold. */
  glyphAt(point: number): Glyph | undefined {
    if (point > this.end) return undefined;
    return this.glyphs.find((glyph) => glyph.claimsCursor(point)) ?? this.glyphs.find((glyph) => glyph.end > point);
  }

  /** Whether the cursor is in this row while point is at `point`, which no earlier row must hold. */
  holds(point: number): boolean {
    return point < this.end || this.isLast || this.glyphAt(point) !== undefined;
  }

  /** The glyph that covers the column `x`, or else the last one. */
  glyphInColumn(x: number): Glyph | undefined {
    return this.glyphs.find((glyph) => glyph.x + glyph.width > x) ?? this.glyphs.at(-1);
  }
}
