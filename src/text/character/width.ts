/** How many columns a character takes on a terminal, with the current buffer's settings. */
import { findValue } from '../../eval/variables.ts';
import { CharTable } from '../../object/char-table.ts';
import { isCharacter, MAX_CHAR } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import type { LispString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { bufferDisplayTable, ctlArrow, tabWidth } from '../buffer/variables.ts';
import { compositionStartingAt } from '../composition/property.ts';
import { charWidthTable, OCTAL_WIDTH } from './variables.ts';

const WIDEST = 1000;
const TAB = 9;
const NEWLINE = 10;
const NOT_PLAIN_ASCII = /[^ -~]/;

const displayTableSubtype = intern('display-table');
const standardDisplayTable = intern('standard-display-table');

/** `tab-width`, or 8 if that makes no sense. */
export function saneTabWidth(): number {
  const width = tabWidth.integerOr(0);
  return width > 0 && width <= WIDEST ? width : 8;
}

/** The width of `char` itself, whatever a display table says. */
export function charWidth(char: number): number {
  if (char < 0x7f && char >= 0x20) return 1;
  if (char === TAB) return saneTabWidth();
  if (char === NEWLINE) return 0;
  if (char <= 0x7f) return ctlArrow.isSet ? 2 : OCTAL_WIDTH;
  const table = charWidthTable.value;
  const width = table instanceof CharTable ? table.get(char) : 1;
  return typeof width === 'number' && width >= 0 && width <= WIDEST ? width : WIDEST;
}

function asDisplayTable(value: Value | undefined): CharTable | null {
  return value instanceof CharTable && value.subtype === displayTableSubtype ? value : null;
}

/** The display table of the current buffer, or else the standard one, if there is any. */
export function currentDisplayTable(): CharTable | null {
  return asDisplayTable(bufferDisplayTable.value) ?? asDisplayTable(findValue(standardDisplayTable));
}

function glyphWidth(glyph: Value): number {
  if (glyph instanceof Cons) return isCharacter(glyph.car) ? charWidth(glyph.car) : 0;
  return typeof glyph === 'number' && glyph >= 0 ? charWidth(glyph % (MAX_CHAR + 1)) : 0;
}

/** The width of `char`, or of the glyphs that `table` shows for it. */
export function displayedWidth(char: number, table: CharTable | null): number {
  const glyphs = table?.get(char);
  if (!(glyphs instanceof LispVector)) return charWidth(char);
  let width = 0;
  for (const glyph of glyphs.items) width += glyphWidth(glyph);
  return width;
}

function unitsWidth(units: string): number {
  let width = 0;
  for (let at = 0; at < units.length; at++) width += charWidth(units.charCodeAt(at));
  return width;
}

/** `string-width`. */
export function stringWidth(string: LispString, from = 0, to = string.length): number {
  const table = currentDisplayTable();
  if (table === null && string.intervals === null && to - from === string.length) {
    const units = string.narrow();
    if (units !== null) return NOT_PLAIN_ASCII.test(units) ? unitsWidth(units) : units.length;
  }
  return widestPrefix(string, Infinity, from, to).width;
}

/** Where the longest run from `from` on that fits in `limit` columns ends, and how wide it is. */
export function widestPrefix(
  string: LispString,
  limit: number,
  from = 0,
  to = string.length,
): { end: number; width: number } {
  const table = currentDisplayTable();
  let width = 0;
  let end = from;
  while (end < to) {
    const composition = string.intervals === null ? null : compositionStartingAt(string, end);
    const step = composition === null ? displayedWidth(string.at(end), table) : composition.width(charWidth);
    if (width + step > limit) break;
    width += step;
    end += composition?.length ?? 1;
  }
  return { end, width };
}
