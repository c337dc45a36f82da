/** Composing text, and finding what is composed. */
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkPosition, checkString, checkVector } from '../../object/check.ts';
import { cons, isList } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { checkRegion, currentBuffer } from '../buffer/current.ts';
import { checkSubstring } from '../character/primitives.ts';
import { charWidth } from '../character/width.ts';
import { findAutomatic, type Subject } from './automatic.ts';
import {
  type ComposedRange,
  composedRangeAt,
  compositionOf,
  compositionProperty,
  isValidComposition,
} from './property.ts';

function compose(from: number, to: number, components: Value, modificationFunction: Value, object: Value): void {
  const value = cons(cons(to - from, components), modificationFunction);
  call(intern('put-text-property'), from, to, compositionProperty, value, object);
}

defun('compose-region-internal', { min: 2, max: 4 }, (start, end, components, modificationFunction) => {
  const [from, to] = checkRegion(start, end);
  if (!isList(components) && typeof components !== 'number' && !(components instanceof LispString))
    checkVector(components);
  compose(from, to, components, modificationFunction, nil);
  return nil;
});

defun('compose-string-internal', { min: 3, max: 5 }, (string, start, end, components, modificationFunction) => {
  compose(...checkSubstring(checkString(string), start, end), components, modificationFunction, string);
  return string;
});

/** The composed range at `index`, or else the nearest one towards `limit`. */
function findComposed({ text, end }: Subject, index: number, limit: number): ComposedRange | null {
  const tree = text.intervals;
  if (tree === null) return null;
  for (let at = index; at < end && (at === index || at < limit);) {
    const range = composedRangeAt(tree, at);
    if (range.value !== nil) return range;
    at = range.end;
  }
  for (let at = index; at > limit;) {
    const range = composedRangeAt(tree, at - 1);
    if (range.value !== nil) return range;
    at = range.start;
  }
  return null;
}

function describe({ text, origin }: Subject, range: ComposedRange, isDetailed: boolean): Value {
  const bounds = [origin + range.start, origin + range.end];
  if (!isDetailed) return list(...bounds, truth(isValidComposition(range)));
  const composition = compositionOf(text, range);
  if (composition === null) return list(...bounds, nil);
  const { glyphs, hasRules, modificationFunction } = composition;
  const width = composition.width(charWidth);
  return list(...bounds, new LispVector(glyphs.items.slice()), hasRules ? nil : t, modificationFunction, width);
}

function subjectOf(value: Value): Subject & { multibyte: boolean } {
  if (value === nil) {
    const { text, begin, end, multibyte } = currentBuffer;
    return { text, string: nil, origin: 1, begin: begin - 1, end: end - 1, multibyte };
  }
  const string = checkString(value);
  return { text: string, string, origin: 0, begin: 0, end: string.length, multibyte: string.multibyte };
}

defun('find-composition-internal', { min: 4, max: 4 }, (position, limit, string, detail) => {
  const subject = subjectOf(string);
  const { origin, begin, end } = subject;
  const index = checkPosition(position) - origin;
  const bound = limit === nil ? index : Math.min(Math.max(checkPosition(limit) - origin, begin), end);
  if (index < begin || index > end) outOfRange(string ?? currentBuffer, position);
  const range = findComposed(subject, index, bound);
  const isAtIndex = range !== null && range.start <= index && index < range.end;
  const shaped = isAtIndex || !subject.multibyte ? null : findAutomatic(subject, index, limit === nil ? null : bound);
  const isNearer =
    shaped !== null && (range === null || (bound < index ? shaped.end > range.end : shaped.start < range.start));
  if (isNearer) return list(origin + shaped.start, origin + shaped.end, shaped.glyphString);
  return range === null ? nil : describe(subject, range, detail !== nil);
});
