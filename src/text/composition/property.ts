/**
 * The `composition` text property. It starts as ((LENGTH . COMPONENTS) . FUNCTION), and on first use
 * becomes (ID LENGTH GLYPHS . FUNCTION) in place, where compositions of equal glyphs share an ID.
 */
import { isCharacter } from '../../object/character.ts';
import { Cons, cons, isList } from '../../object/cons.ts';
import type { IntervalTree } from '../../object/interval/tree.ts';
import { listToArray, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';

export const compositionProperty = intern('composition');

/** Text with properties, counted from 0: a string, or a buffer's text. */
export interface ComposedText {
  readonly intervals: IntervalTree | null;
  readonly length: number;
  at(index: number): number;
}

/** A stretch of text with one value of the property. */
export interface ComposedRange {
  readonly start: number;
  readonly end: number;
  readonly value: Value;
}

const TAB = 9;
/** A rule joins one of this many points on what came before to one on the next glyph. */
const REFERENCE_POINTS = 12;

/** For each spelling of glyphs its ID, and the IDs whose glyphs alternate with rules. */
const registry = defineRoot('compositions', () => ({ ids: new Map<string, number>(), ruled: new Set<number>() }));

export class Composition {
  readonly length: number;
  readonly glyphs: LispVector;
  readonly hasRules: boolean;
  readonly modificationFunction: Value;

  constructor(length: number, glyphs: LispVector, hasRules: boolean, modificationFunction: Value) {
    this.length = length;
    this.glyphs = glyphs;
    this.hasRules = hasRules;
    this.modificationFunction = modificationFunction;
  }

  /** The columns that the glyphs cover, on top of each other or placed by the rules. */
  width(widthOf: (char: number) => number): number {
    const { items } = this.glyphs;
    let left = 0;
    let right = 0;
    for (let at = 0; at < items.length; at += this.hasRules ? 2 : 1) {
      const glyph = items[at];
      const width = isCharacter(glyph) && glyph !== TAB ? widthOf(glyph) : 1;
      const rule = this.hasRules && at > 0 ? Number(items[at - 1]) & 0xff : 0;
      const anchor = left + ((Math.floor(rule / REFERENCE_POINTS) % 3) * (right - left)) / 2;
      const start = anchor - ((rule % 3) * width) / 2;
      left = Math.min(left, start);
      right = Math.max(right, start + width);
    }
    return Math.ceil(right - left);
  }
}

/** The longest stretch around `index` that has the value that the property has there. */
export function composedRangeAt(tree: IntervalTree, index: number): ComposedRange {
  const valueOf = (plist: Value): Value => plistGet(plist, compositionProperty);
  const run = tree.runAt(index);
  const value = valueOf(run.plist);
  let start = tree.foundStart;
  let end = start + run.length;
  if (value === nil) return { start, end, value };
  for (let other = run.previous; other !== null && valueOf(other.plist) === value; other = other.previous) {
    start -= other.length;
  }
  for (let other = run.next; other !== null && valueOf(other.plist) === value; other = other.next) end += other.length;
  return { start, end, value };
}

function glyphsOf(components: Value, text: ComposedText, { start, end }: ComposedRange): Value[] | null {
  if (components === nil) return Array.from({ length: end - start }, (_, index) => text.at(start + index));
  if (typeof components === 'number') return [components];
  if (components instanceof LispString) return Array.from(components.elements());
  if (!(components instanceof LispVector) && !isList(components)) return null;
  const items = components instanceof LispVector ? components.items.slice() : listToArray(components);
  return items.length % 2 === 1 && items.every((item) => typeof item === 'number') ? items : null;
}

function register(property: Cons, header: Cons, text: ComposedText, range: ComposedRange): void {
  const glyphs = glyphsOf(header.cdr, text, range);
  if (glyphs === null) return;
  const { ids, ruled } = registry.value;
  const key = glyphs.map(Number).join();
  const id = ids.get(key) ?? ids.size;
  if (id === ids.size && (header.cdr instanceof LispVector || header.cdr instanceof Cons)) ruled.add(id);
  ids.set(key, id);
  property.cdr = cons(header.car, cons(new LispVector(glyphs), property.cdr));
  property.car = id;
}

/** Whether the property is well formed, and was made for as many characters as have it. */
export function isValidComposition({ start, end, value }: ComposedRange): boolean {
  if (!(value instanceof Cons)) return false;
  const header = value.car instanceof Cons ? value.car : value.cdr;
  return header instanceof Cons && header.car === end - start;
}

/** The composition of `range`, or `null` if its property is malformed or was made for another length. */
export function compositionOf(text: ComposedText, range: ComposedRange): Composition | null {
  const { value } = range;
  const length = range.end - range.start;
  if (!(value instanceof Cons)) return null;
  if (value.car instanceof Cons && value.car.car === length) register(value, value.car, text, range);
  const { car: id, cdr: rest } = value;
  if (typeof id !== 'number' || !(rest instanceof Cons) || rest.car !== length) return null;
  if (!(rest.cdr instanceof Cons) || !(rest.cdr.car instanceof LispVector)) return null;
  return new Composition(length, rest.cdr.car, registry.value.ruled.has(id), rest.cdr.cdr);
}

/** The valid composition whose first character is at `index`, if there is one. */
export function compositionStartingAt(text: ComposedText, index: number): Composition | null {
  if (text.intervals === null || plistGet(text.intervals.plistAt(index), compositionProperty) === nil) return null;
  const range = composedRangeAt(text.intervals, index);
  return range.start === index ? compositionOf(text, range) : null;
}
