/** The glyphs of strings: those of overlays, of `display` properties, of prefixes and of mode lines. */
import { carSafe } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { charWidth } from '../../text/character/width.ts';
import { compositionStartingAt } from '../../text/composition/property.ts';
import type { Overlay } from '../../text/overlay/overlay.ts';
import { overlayProperty } from '../../text/overlay/priority.ts';
import { textPropertyAt } from '../../text/property/lookup.ts';
import { displaySymbol, Invisibility, invisibilityOf, invisibleSymbol } from '../../text/property/visibility.ts';
import { addCharacter, addComposition, addEllipsis } from './characters.ts';
import { Glyph, GlyphKind, type Origin, repainted } from './glyph.ts';
import { minimumWidthOf, type Replacement, replacementOf } from './specification.ts';
import type { View } from './view.ts';

/** `char` is the first one that is replaced, which a space may take its width from. */
export function addReplacement(
  view: View,
  { content, area }: Replacement,
  char: number,
  base: Origin,
  glyphs: Glyph[],
): void {
  const origin = repainted(base, base.paint);
  if (area !== 'text') origin.area = area;
  if (content instanceof LispString) {
    addString(view, content, origin, glyphs, false);
    return;
  }
  const stretch = new Glyph(GlyphKind.stretch, ' ', charWidth(char), origin);
  stretch.detail = content.cdr;
  glyphs.push(stretch);
}

/** Marks the place where the least width changes from `previous` to `next`. */
export function addWidthChange(previous: Value, next: Value, origin: Origin, glyphs: Glyph[]): void {
  if (previous === next) return;
  const place = repainted(origin, origin.paint);
  place.end = 0;
  if (previous !== nil) glyphs.push(new Glyph(GlyphKind.widthEnd, ' ', 0, place));
  if (next === nil) return;
  const start = new Glyph(GlyphKind.widthStart, ' ', 0, place);
  start.detail = carSafe(next);
  glyphs.push(start);
}

function runEnd({ intervals, length }: LispString, index: number): number {
  return intervals === null ? length : intervals.runAt(index).length + intervals.foundStart;
}

/** Adds the glyphs of `string`, with its faces over that of `base`. What replaces text is not itself replaced. */
export function addString(view: View, string: LispString, base: Origin, glyphs: Glyph[], mayReplace = true): void {
  let minimum: Value = nil;
  let wasHidden = false;
  for (let index = 0; index < string.length;) {
    const property = (name: Value): Value => textPropertyAt(string, index, name);
    const origin = repainted(base, view.palette.merge(property(intern('face')), base.paint));
    origin.string = string;
    origin.index = index;
    const display = property(displaySymbol);
    addWidthChange(minimum, (minimum = minimumWidthOf(display)), base, glyphs);
    const replacement = mayReplace ? replacementOf(display, string, index) : null;
    const invisibility = replacement === null ? invisibilityOf(property(invisibleSymbol)) : Invisibility.visible;
    const composition = compositionStartingAt(string, index);
    const end = Math.min(runEnd(string, index), string.length);
    if (replacement !== null) {
      addReplacement(view, replacement, string.charAt(index), origin, glyphs);
      while (index < string.length && property(displaySymbol) === display) index = runEnd(string, index);
    } else if (invisibility !== Invisibility.visible) {
      if (invisibility === Invisibility.ellipsis && !wasHidden) addEllipsis(view, origin, glyphs);
      index = end;
    } else if (composition !== null) {
      addComposition(view, composition, origin, glyphs);
      index += composition.length;
    } else {
      for (; index < end; origin.index = ++index) addCharacter(view, string.charAt(index), origin, glyphs);
    }
    wasHidden = invisibility !== Invisibility.visible;
  }
  addWidthChange(minimum, nil, base, glyphs);
}

function priorityOf(overlay: Overlay): number {
  const priority = overlayProperty(overlay, intern('priority'));
  return typeof priority === 'number' ? priority : 0;
}

/**
 * The strings that `overlays` show at `position`, in order: those after text, then those of empty
 * overlays and those before text. The higher its priority, the closer a string is to its text.
 */
export function overlayStringsAt(overlays: readonly Overlay[], position: number): LispString[] {
  const [before, after] = [intern('before-string'), intern('after-string')];
  const rising = overlays.toSorted((a, b) => priorityOf(a) - priorityOf(b));
  const strings: Value[] = [];
  for (const overlay of rising.toReversed()) {
    const isAlone = overlay.length > 0 || overlayProperty(overlay, before) === nil;
    if (overlay.end === position && isAlone) strings.push(overlayProperty(overlay, after));
  }
  for (const overlay of rising) {
    const string = overlay.start === position ? overlayProperty(overlay, before) : nil;
    if (string !== nil) strings.push(string, overlay.length === 0 ? overlayProperty(overlay, after) : nil);
  }
  return strings.filter((string) => string instanceof LispString);
}
