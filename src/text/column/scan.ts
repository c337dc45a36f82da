/**
 * Counting columns along a line of the current buffer, as if the window were endlessly wide.
 * Properties are looked up once for each stretch in which they cannot change.
 */
import type { CharTable } from '../../object/char-table.ts';
import { isCharacter, MAX_CHAR } from '../../object/character.ts';
import { carSafe, Cons } from '../../object/cons.ts';
import { plistGet } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';
import { bufferViews } from '../buffer/observer.ts';
import { selectiveDisplay } from '../buffer/variables.ts';
import { charWidth, currentDisplayTable, saneTabWidth, stringWidth } from '../character/width.ts';
import { compositionStartingAt } from '../composition/property.ts';
import { lineStart } from '../motion/lines.ts';
import { charPropertyAt } from '../property/lookup.ts';
import { nextCharChange } from '../property/scan.ts';
import { displaySymbol, Invisibility, invisibilityOf, invisibleSymbol } from '../property/visibility.ts';

const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
/** What `columnAfter` gives for a character that ends the line. */
const LINE_END = -1;

const space = intern('space');
const widthKey = intern(':width');
const relativeWidthKey = intern(':relative-width');
const alignToKey = intern(':align-to');

/** The first position after `position` where a property or an overlay may begin or end. */
export function nextPropertyBoundary(buffer: LispBuffer, position: number, limit: number): number {
  const { intervals } = buffer.text;
  let boundary = limit;
  if (intervals !== null) {
    const run = intervals.runAt(position - 1);
    boundary = Math.min(limit, intervals.foundStart + run.length + 1);
  }
  return buffer.overlays === null ? boundary : buffer.overlays.nextBoundary(position, boundary);
}

/** The character of an element of a display table's vector, or -1. */
export function glyphChar(glyph: Value): number {
  if (glyph instanceof Cons) return isCharacter(glyph.car) ? glyph.car : -1;
  return typeof glyph === 'number' && glyph >= 0 ? glyph % (MAX_CHAR + 1) : -1;
}

export function nextTabStop(column: number, tabWidth: number): number {
  return (Math.floor(column / tabWidth) + 1) * tabWidth;
}

function roundedNumber(value: Value): number {
  if (value instanceof LispFloat) return Number.isFinite(value.value) ? Math.floor(value.value + 0.5) : -1;
  return typeof value === 'number' ? value : -1;
}

/** The width that a `display` property gives to text that starts with `char`, or -1 if it has no say. */
function displayWidth(specification: Value, char: number, column: number): number {
  if (specification instanceof LispString) return stringWidth(specification);
  if (!(specification instanceof Cons) || carSafe(specification) !== space) return -1;
  const width = plistGet(specification.cdr, widthKey);
  if (typeof width === 'number' && width >= 0) return width;
  const factor = roundedNumber(plistGet(specification.cdr, relativeWidthKey));
  if (factor >= 0) return factor * charWidth(char);
  return Math.max(-1, roundedNumber(plistGet(specification.cdr, alignToKey)) - column);
}

export class ColumnScan {
  position: number;
  column = 0;
  /** Where the last thing that was passed over starts. */
  previousPosition: number;
  previousColumn = 0;
  private readonly buffer = currentBuffer;
  private readonly tabWidth = saneTabWidth();
  private readonly table: CharTable | null = currentDisplayTable();

  /** Starts at the beginning of the line that `position` is on. */
  constructor(position: number) {
    this.position = this.previousPosition = lineStart(this.buffer, position);
  }

  /** Goes on until `goal` is reached or passed, or until `end`, or until the line ends. */
  advance(end: number, goal: number): this {
    const { buffer } = this;
    const isPlain = buffer.text.intervals === null && buffer.overlays === null;
    while (this.position < end) {
      if (!isPlain && this.passSpecialText(end, goal)) continue;
      const stop = isPlain ? end : nextPropertyBoundary(buffer, this.position, end);
      if (!this.passCharacters(stop, goal, end)) break;
    }
    return this;
  }

  private passTo(position: number, column: number): void {
    this.previousPosition = this.position;
    this.previousColumn = this.column;
    this.position = position;
    this.column = column;
  }

  /** Passes over invisible, replaced or composed text, and says whether there was any. */
  private passSpecialText(end: number, goal: number): boolean {
    const { buffer, position, column } = this;
    if (buffer.overlays === null && buffer.text.intervals?.plistAt(position - 1) === nil) return false;
    const window = buffer.overlays === null ? nil : (bufferViews?.selectedWindowOn(buffer) ?? nil);
    const invisible = charPropertyAt(buffer, position, invisibleSymbol, window);
    if (invisible !== nil && invisibilityOf(invisible) === Invisibility.hidden) {
      this.position = nextPropertyBoundary(buffer, position, end);
      return true;
    }
    if (column >= goal) return false;
    const display = charPropertyAt(buffer, position, displaySymbol, window);
    const width = display === nil ? -1 : displayWidth(display, buffer.multibyteCharAt(position), column);
    if (width >= 0) {
      this.passTo(nextCharChange(buffer, position, displaySymbol, buffer.end), column + width);
      return true;
    }
    const composition = compositionStartingAt(buffer.text, position - 1);
    if (composition === null) return false;
    const after = position + composition.length;
    this.passTo(Math.min(after, end), after <= end ? column + composition.width(charWidth) : column);
    return true;
  }

  /** Says whether it got to `stop`. A carriage return that hides the rest of the line ends it too. */
  private passCharacters(stop: number, goal: number, end: number): boolean {
    const { buffer, table } = this;
    const { text } = buffer;
    let { position, column, previousColumn } = this;
    const start = position;
    for (; position < stop && column < goal; position++) {
      const char = text.at(position - 1);
      const isOrdinary = table === null && char >= 0x20 && char < 0x7f;
      const after = isOrdinary ? column + 1 : this.columnAfter(buffer.multibyteCharAt(position), column);
      if (after === LINE_END && goal !== Infinity) break;
      previousColumn = column;
      column = Math.max(after, 0);
    }
    if (position > start) this.previousPosition = position - 1;
    this.position = position;
    this.column = column;
    this.previousColumn = previousColumn;
    return position === stop && stop < end;
  }

  private columnAfter(char: number, column: number): number {
    const glyphs = this.table?.get(char);
    if (!(glyphs instanceof LispVector)) return this.columnAfterGlyph(char, column);
    let after = column;
    for (const glyph of glyphs.items) {
      const shown = glyphChar(glyph);
      // A glyph counts as one column, however wide it is.
      after = shown === TAB || shown === NEWLINE || shown === RETURN ? this.columnAfterGlyph(shown, after) : after + 1;
      if (after === LINE_END) break;
    }
    return char === NEWLINE ? LINE_END : after;
  }

  private columnAfterGlyph(char: number, column: number): number {
    if (char === TAB) return nextTabStop(column, this.tabWidth);
    if (char === NEWLINE || (char === RETURN && selectiveDisplay.value === t)) return LINE_END;
    return column + charWidth(char);
  }
}

export function currentColumn(): number {
  const { point } = currentBuffer;
  return new ColumnScan(point).advance(point, Infinity).column;
}

function isHidden(buffer: LispBuffer, position: number): boolean {
  if (buffer.text.intervals === null && buffer.overlays === null) return false;
  const invisible = charPropertyAt(buffer, position, invisibleSymbol);
  return invisible !== nil && invisibilityOf(invisible) === Invisibility.hidden;
}

/** The width of the spaces and tabs from `start` on. */
export function indentationAt(buffer: LispBuffer, start: number): number {
  let column = 0;
  for (let position = start; position < buffer.end;) {
    const stop = nextPropertyBoundary(buffer, position, buffer.end);
    if (isHidden(buffer, position)) position = stop;
    for (; position < stop; position++) {
      const char = buffer.charAt(position);
      if (char === 0x20) column++;
      else if (char === TAB) column = nextTabStop(column, saneTabWidth());
      else return column;
    }
  }
  return column;
}
