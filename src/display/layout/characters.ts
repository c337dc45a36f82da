/**
 * The glyphs that show one character. Only printable characters ever reach the terminal as they are:
 * everything else is spelled out, whatever a display table says.
 */
import { CharTable } from '../../object/char-table.ts';
import { isCharacter, isRawByte, MAX_CHAR, MAX_UNICODE_CHAR, RAW_BYTE_BASE } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { ctlArrow } from '../../text/buffer/variables.ts';
import { printableChars } from '../../text/character/variables.ts';
import { charWidth } from '../../text/character/width.ts';
import { glyphChar } from '../../text/column/scan.ts';
import type { Composition } from '../../text/composition/property.ts';
import { nameOf } from '../face/attributes.ts';
import type { Paint } from '../face/palette.ts';
import { faceWithId } from '../face/table.ts';
import { setting } from '../safely.ts';
import { terminalText } from '../terminal/encoding.ts';
import { detachedOrigin, Glyph, GlyphKind, type Origin, repainted } from './glyph.ts';
import { TableSlot, type View } from './view.ts';

const TAB = 9;
const NEWLINE = 10;
const DELETE = 0x7f;
const FIRST_PRINTABLE = 0xa0;
const NO_BREAK_SPACE = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/;
const HYPHENS = [0xad, 0x2010, 0x2011];
/** A function, since V8 takes a millisecond to look such properties up. */
const isJoiner = (text: string): boolean => /\p{Join_Control}|\p{Variation_Selector}/u.test(text);

function addText(text: string, origin: Origin, paint: Paint, glyphs: Glyph[]): void {
  for (const unit of text) glyphs.push(new Glyph(GlyphKind.character, unit, 1, repainted(origin, paint)));
}

function withFace(view: View, name: string, { paint }: Origin): Paint {
  return view.palette.merge(intern(name), paint);
}

/** The face of an element of a display table's vector, or nil. */
function faceOfEntry(entry: Value): Value {
  const id = entry instanceof Cons ? entry.cdr : Math.floor(Number(entry) / (MAX_CHAR + 1));
  return typeof id === 'number' && id > 0 ? faceWithId(id) : nil;
}

/** A mark that a display table may replace, such as that of a truncated line. */
export function markOf(view: View, slot: number, fallback: string, below = view.palette.base): Glyph {
  const entry = view.table?.extras[slot] ?? nil;
  const char = glyphChar(entry);
  const text = (char >= 0x20 && char < DELETE) || char >= FIRST_PRINTABLE ? terminalText(char) : undefined;
  const paint = text === undefined ? below : view.palette.merge(faceOfEntry(entry), below);
  return new Glyph(GlyphKind.character, text ?? fallback, 1, detachedOrigin(paint));
}

function addEscape(view: View, char: number, origin: Origin, glyphs: Glyph[]): void {
  const isCaret = char <= DELETE && ctlArrow.isSet;
  const paint = withFace(view, 'escape-glyph', origin);
  const mark = markOf(view, isCaret ? TableSlot.control : TableSlot.escape, isCaret ? '^' : '\\', paint);
  const code = isRawByte(char) ? char - RAW_BYTE_BASE : char;
  const number =
    setting('display-raw-bytes-as-hex') === nil
      ? code.toString(8).padStart(3, '0')
      : `x${code.toString(16).padStart(2, '0')}`;
  addText(mark.text + (isCaret ? String.fromCharCode(char ^ 0x40) : number), origin, mark.paint, glyphs);
}

/** What stands in for `char` by a method of `glyphless-char-display`. */
function glyphlessText(char: number, method: Value): string {
  if (method instanceof LispString) {
    const acronym = method.text.replace(/[^ -~]/g, '').slice(0, 6);
    return acronym.length === 1 ? acronym : `[${acronym}]`;
  }
  const name = nameOf(method);
  if (name === 'zero-width') return '';
  if (name === 'thin-space') return ' ';
  if (name === 'empty-box') return `[${' '.repeat(Math.min(4, Math.max(1, charWidth(char))))}]`;
  const digits = char.toString(16).toUpperCase();
  if (char < 0x10000) return `\\u${digits.padStart(4, '0')}`;
  return `\\${char <= MAX_UNICODE_CHAR ? 'U' : 'x'}${digits.padStart(6, '0')}`;
}

/** The method by which `char` is replaced, or nil. One that the terminal cannot show always has a method. */
function glyphlessMethod(char: number, canShow: boolean): Value {
  const table = setting('glyphless-char-display');
  const entry = table instanceof CharTable ? (table.get(char) ?? (canShow ? nil : table.extras[0])) : nil;
  return (entry instanceof Cons ? entry.cdr : entry) ?? (canShow ? nil : t);
}

function addUnusual(view: View, char: number, origin: Origin, glyphs: Glyph[]): void {
  const printable = printableChars.value;
  if (char < FIRST_PRINTABLE || isRawByte(char) || (printable instanceof CharTable && printable.get(char) === nil)) {
    addEscape(view, char, origin, glyphs);
    return;
  }
  const text = terminalText(char);
  const method = text !== undefined && isJoiner(text) ? nil : glyphlessMethod(char, text !== undefined);
  if (text === undefined || method !== nil) {
    addText(glyphlessText(char, method), origin, withFace(view, 'glyphless-char', origin), glyphs);
    return;
  }
  const marking = setting('nobreak-char-display');
  const isSpace = NO_BREAK_SPACE.test(text);
  const glyph = new Glyph(GlyphKind.character, text, Math.min(2, charWidth(char)), origin);
  if (marking !== nil && (isSpace || HYPHENS.includes(char))) {
    glyph.paint = withFace(
      view,
      marking === t ? (isSpace ? 'nobreak-space' : 'nobreak-hyphen') : 'escape-glyph',
      origin,
    );
    if (marking !== t) addText('\\', origin, glyph.paint, glyphs);
    if (marking !== t || setting('nobreak-char-ascii-display') !== nil) {
      glyph.text = isSpace ? ' ' : '-';
      glyph.width = 1;
    }
  }
  glyphs.push(glyph);
}

/** Adds the glyphs of `char` itself. */
export function addPlainCharacter(view: View, char: number, origin: Origin, glyphs: Glyph[]): void {
  if (char >= 0x20 && char < DELETE) glyphs.push(new Glyph(GlyphKind.character, String.fromCharCode(char), 1, origin));
  else if (char === NEWLINE) glyphs.push(new Glyph(GlyphKind.newline, ' ', 0, origin));
  else if (char === TAB) glyphs.push(new Glyph(GlyphKind.tab, ' ', 0, origin));
  else addUnusual(view, char, origin, glyphs);
}

function addEntries(view: View, entries: LispVector, origin: Origin, glyphs: Glyph[]): void {
  for (const entry of entries.items) {
    const char = glyphChar(entry);
    const paint = view.palette.merge(char < 0 ? nil : faceOfEntry(entry), origin.paint);
    addPlainCharacter(view, char < 0 ? 0x20 : char, repainted(origin, paint), glyphs);
  }
}

/** Adds the glyphs of `char`, or those that the display table has for it. */
export function addCharacter(view: View, char: number, origin: Origin, glyphs: Glyph[]): void {
  const entries = view.table?.get(char);
  if (entries instanceof LispVector) addEntries(view, entries, origin, glyphs);
  else addPlainCharacter(view, char, origin, glyphs);
}

export function addEllipsis(view: View, origin: Origin, glyphs: Glyph[]): void {
  const entries = view.table?.extras[TableSlot.ellipsis];
  if (entries instanceof LispVector) addEntries(view, entries, origin, glyphs);
  else addText('...', origin, origin.paint, glyphs);
}

/** A terminal cannot stack glyphs by rules, so they follow each other. */
export function addComposition(view: View, composition: Composition, origin: Origin, glyphs: Glyph[]): void {
  composition.glyphs.items.forEach((char, index) => {
    const isRule = composition.hasRules && index % 2 === 1;
    if (!isRule && isCharacter(char) && char !== TAB) addPlainCharacter(view, char, origin, glyphs);
  });
}
