/**
 * The glyphs of the current buffer's text, one after another, as if the window were endlessly wide.
 * Properties and overlays are looked at only at the stops between which they cannot change. Lisp may
 * run at a stop, so the buffer's bounds are read anew each time.
 */
import { maybeQuit } from '../../eval/poll.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { selectiveDisplay, selectiveDisplayEllipses } from '../../text/buffer/variables.ts';
import { nextPropertyBoundary } from '../../text/column/scan.ts';
import { compositionStartingAt } from '../../text/composition/property.ts';
import { lineEnd } from '../../text/motion/lines.ts';
import type { Overlay } from '../../text/overlay/overlay.ts';
import { appliesInWindow, overlayProperty, sortByPriority } from '../../text/overlay/priority.ts';
import { textPropertyAt } from '../../text/property/lookup.ts';
import { nextCharChange } from '../../text/property/scan.ts';
import { displaySymbol, Invisibility, invisibilityOf, invisibleSymbol } from '../../text/property/visibility.ts';
import type { Paint } from '../face/palette.ts';
import { isIndentedAway } from '../motion/walker.ts';
import { addCharacter, addComposition, addEllipsis } from './characters.ts';
import { fontify } from './fontify.ts';
import { detachedOrigin, Glyph, GlyphKind, type MovingOrigin, repainted } from './glyph.ts';
import { lineAround } from './long-lines.ts';
import { minimumWidthOf, replacementOf } from './specification.ts';
import { addReplacement, addString, addWidthChange, overlayStringsAt } from './strings.ts';
import type { View } from './view.ts';

const NEWLINE = 10;
const RETURN = 13;

function isPrintableAscii(char: number): boolean {
  return char >= 0x20 && char < 0x7f;
}

export class GlyphStream {
  private readonly view: View;
  private position: number;
  private nextStop = 0;
  /** Glyphs that come before the text at `position`, with the next one last. */
  private pending: Glyph[] = [];
  private readonly origin: MovingOrigin;
  private minimumWidth: Value = nil;
  /** The last position whose overlay strings were shown. */
  private stringsShownAt = 0;
  private readonly selective = selectiveDisplay.value;

  constructor(view: View, position: number) {
    this.view = view;
    this.position = position;
    this.origin = detachedOrigin(view.palette.base);
  }

  /** Where the next glyph belongs. */
  get upcoming(): number {
    return this.pending.at(-1)?.position ?? this.position;
  }

  /** After the end of the text, there are only more glyphs that say so. */
  next(): Glyph {
    const { buffer, table } = this.view;
    for (;;) {
      const glyph = this.pending.pop();
      if (glyph !== undefined) return glyph;
      const { position, origin } = this;
      if (position >= this.nextStop || position >= buffer.end) {
        this.stop();
        continue;
      }
      const char = buffer.multibyteCharAt(position);
      origin.position = position;
      origin.end = this.position = position + 1;
      if (table === null && isPrintableAscii(char))
        return new Glyph(GlyphKind.character, String.fromCharCode(char), 1, origin);
      if (this.selective === nil || !this.hideSelectively(char)) addCharacter(this.view, char, origin, this.pending);
      this.pending.reverse();
    }
  }

  /** Has `glyphs` come next, in their order. */
  unread(glyphs: readonly Glyph[]): void {
    for (let at = glyphs.length - 1; at >= 0; at--) this.pending.push(glyphs[at]);
  }

  /** Passes over ordinary characters of one column each, up to `count` of them and up to `limit`. */
  skipPlain(count: number, limit = Infinity): number {
    const { buffer, table } = this.view;
    if (this.pending.length > 0 || table !== null) return 0;
    const start = this.position;
    const end = Math.min(start + count, limit, this.nextStop, buffer.end);
    let position = start;
    while (position < end && isPrintableAscii(buffer.charAt(position))) position++;
    this.position = position;
    return position - start;
  }

  /** Passes over up to `count` characters of the line without looking at them, and says how many. */
  jump(count: number): number {
    const { buffer } = this.view;
    const start = buffer.clip(this.upcoming);
    this.position = Math.min(start + count, lineAround(buffer, start).end);
    this.pending = [];
    this.nextStop = 0;
    return this.position - start;
  }

  /** Passes over the rest of the line, and gives the glyph that ends it. */
  skipLine(): Glyph {
    const { view } = this;
    for (;;) {
      const end = this.pending.length === 0 ? lineAround(view.buffer, view.buffer.clip(this.position)).end : 0;
      if (end > this.position) {
        this.position = end;
        this.nextStop = 0;
      }
      const glyph = this.next();
      if (glyph.endsRow) return glyph;
    }
  }

  private hideSelectively(char: number): boolean {
    const { buffer } = this.view;
    if (char === RETURN && this.selective === t) {
      this.position = lineEnd(buffer, this.position);
    } else if (char === NEWLINE && isIndentedAway(this.position)) {
      do this.position = lineEnd(buffer, this.position) + 1;
      while (this.position <= buffer.end && isIndentedAway(this.position));
      this.position--;
    } else {
      return false;
    }
    this.origin.end = this.position;
    if (selectiveDisplayEllipses.isSet) addEllipsis(this.view, this.origin, this.pending);
    return true;
  }

  private overlaysAt(position: number): Overlay[] {
    const { buffer, window } = this.view;
    const overlays: Overlay[] = [];
    buffer.overlays?.forEachTouching(position, position, (overlay) => {
      if (appliesInWindow(overlay, window)) overlays.push(overlay);
    });
    return overlays;
  }

  private stop(): void {
    const { view, origin } = this;
    const { buffer, palette } = view;
    maybeQuit();
    fontify(this.position);
    const position = (this.position = buffer.clip(this.position));
    const isAtEnd = position === buffer.end;
    const overlays = this.overlaysAt(position);
    const face = intern('face');
    const textPaint = isAtEnd ? palette.base : palette.merge(textPropertyAt(buffer, position, face), palette.base);
    const glyphs: Glyph[] = [];
    const display = isAtEnd ? nil : view.property(position, displaySymbol);
    const between = detachedOrigin(textPaint, position);
    addWidthChange(this.minimumWidth, (this.minimumWidth = minimumWidthOf(display)), between, glyphs);
    if (overlays.length > 0 && this.stringsShownAt !== position) {
      for (const string of overlayStringsAt(overlays, position)) addString(view, string, between, glyphs);
    }
    this.stringsShownAt = position;
    const before = origin.paint;
    origin.paint = sortByPriority(overlays.filter(({ end }) => end > position)).reduceRight(
      (paint, overlay) => palette.merge(overlayProperty(overlay, face), paint),
      textPaint,
    );
    origin.position = position;
    origin.end = position + 1;
    if (isAtEnd) glyphs.push(new Glyph(GlyphKind.endOfText, ' ', 0, repainted(origin, palette.base)));
    else this.enterRun(display, before, glyphs);
    this.pending = glyphs.reverse();
  }

  /** Deals with text that is replaced, hidden or composed. `before` is the paint of what came last. */
  private enterRun(display: Value, before: Paint, glyphs: Glyph[]): void {
    const { view, position, origin } = this;
    const { buffer } = view;
    const replacement = replacementOf(display, buffer, position);
    const composition = compositionStartingAt(buffer.text, position - 1);
    if (replacement !== null) {
      origin.end = nextCharChange(buffer, position, displaySymbol, buffer.end);
      addReplacement(view, replacement, buffer.multibyteCharAt(position), origin, glyphs);
    } else if (view.isInvisible(position)) {
      origin.paint = before;
      this.hide(glyphs);
    } else if (composition !== null) {
      origin.end = position + composition.length;
      addComposition(view, composition, origin, glyphs);
    } else {
      this.nextStop = nextPropertyBoundary(buffer, position, buffer.end);
      return;
    }
    this.position = origin.end;
    this.nextStop = 0;
  }

  private hide(glyphs: Glyph[]): void {
    const { view, origin } = this;
    const { buffer } = view;
    let hasEllipsis = false;
    let end = this.position;
    while (end < buffer.end) {
      const invisibility = invisibilityOf(view.property(end, invisibleSymbol));
      if (invisibility === Invisibility.visible) break;
      hasEllipsis ||= invisibility === Invisibility.ellipsis;
      end = nextPropertyBoundary(buffer, end, buffer.end);
    }
    origin.end = end;
    if (hasEllipsis) addEllipsis(view, origin, glyphs);
  }
}
