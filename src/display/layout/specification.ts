/** Reading the `display` property: what replaces text, and how wide a space is. */
import { specbind, withUnwinding } from '../../eval/bindings.ts';
import { findValue } from '../../eval/variables.ts';
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { plistGet } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { nameOf } from '../face/attributes.ts';
import { callSafely, elementsOf } from '../safely.ts';
import type { LispWindow } from '../window/window.ts';
import type { Area, Glyph } from './glyph.ts';

export interface Replacement {
  /** A string, or the list that starts with `space`. */
  readonly content: LispString | Cons;
  readonly area: Area;
}

function specificationsOf(display: Value): readonly Value[] {
  return nameOf(carSafe(carSafe(display))) === 'margin' || display instanceof LispString
    ? [display]
    : display instanceof LispVector
      ? display.items
      : carSafe(display) instanceof Cons || carSafe(display) instanceof LispString
        ? elementsOf(display)
        : [display];
}

function holds(condition: Value, object: Value, position: number): boolean {
  return withUnwinding(() => {
    specbind(intern('object'), object);
    specbind(intern('position'), position);
    specbind(intern('buffer-position'), position);
    return callSafely(intern('eval'), condition) !== nil;
  });
}

function replacementIn(specification: Value, object: Value, position: number): Replacement | null {
  if (specification instanceof LispString) return { content: specification, area: 'text' };
  if (!(specification instanceof Cons)) return null;
  const { car: head, cdr: rest } = specification;
  if (nameOf(head) === 'space') return { content: specification, area: 'text' };
  if (nameOf(head) === 'when')
    return holds(carSafe(rest), object, position) ? replacementIn(cdrSafe(rest), object, position) : null;
  // A terminal has no fringes, but the text that a bitmap would replace is gone all the same.
  if (nameOf(head).endsWith('-fringe')) return { content: makeString(''), area: 'text' };
  if (nameOf(carSafe(head)) !== 'margin') return null;
  const inner = replacementIn(carSafe(rest), object, position);
  const side = nameOf(carSafe(cdrSafe(head)));
  return inner && { content: inner.content, area: side === 'left-margin' || side === 'right-margin' ? side : 'text' };
}

/** What a `display` property at `position` of `object` shows in the place of its text, if anything. */
export function replacementOf(display: Value, object: Value, position: number): Replacement | null {
  if (display === nil) return null;
  for (const specification of specificationsOf(display)) {
    const replacement = replacementIn(specification, object, position);
    if (replacement !== null) return replacement;
  }
  return null;
}

/** The list that holds the least width which `display` asks for, or nil. Text with the same list is one stretch. */
export function minimumWidthOf(display: Value): Value {
  if (display === nil) return nil;
  return carSafe(cdrSafe(specificationsOf(display).find((entry) => nameOf(carSafe(entry)) === 'min-width') ?? nil));
}

/** The columns of the parts of a line. In a mode line, the text area starts at `left`. */
export interface Geometry {
  readonly left: number;
  readonly textWidth: number;
  readonly window: LispWindow;
}

function namedColumns(name: string, { left, textWidth, window }: Geometry, isPosition: boolean): number | undefined {
  if (name === 'width' || name === 'height') return 1;
  if (name === 'text') return textWidth;
  if (name === 'left') return left;
  if (name === 'right') return left + textWidth;
  if (name === 'center') return left + (textWidth >> 1);
  if (name === 'left-margin') return isPosition ? left - window.leftMargin : window.leftMargin;
  if (name === 'right-margin') return isPosition ? left + textWidth : window.rightMargin;
  if (name === 'left-fringe') return isPosition ? left : 0;
  if (name === 'right-fringe' || name === 'scroll-bar') return isPosition ? left + textWidth : 0;
  return undefined;
}

/** The columns that a pixel specification stands for, if it is valid. Only a sum's first term can be a position. */
export function columnsOf(form: Value, geometry: Geometry, isPosition = false, depth = 0): number | undefined {
  if (typeof form === 'number') return form;
  if (form instanceof LispFloat) return Number.isFinite(form.value) ? form.value : undefined;
  if (form === nil || depth > 20) return undefined;
  const inner = (part: Value, isFirst = false): number | undefined =>
    columnsOf(part, geometry, isPosition && isFirst, depth + 1);
  if (!(form instanceof Cons)) {
    return form instanceof LispSymbol
      ? (namedColumns(form.name, geometry, isPosition) ?? inner(findValue(form) ?? nil))
      : undefined;
  }
  const operator = nameOf(form.car);
  if (operator === '+' || operator === '-') {
    const [first = 0, ...rest] = elementsOf(form.cdr).map((term, index) => inner(term, index === 0) ?? 0);
    const others = rest.reduce((sum, term) => sum + term, 0);
    if (operator === '+') return first + others;
    return rest.length === 0 ? -first : first - others;
  }
  const amount = inner(form.car);
  return amount === undefined ? undefined : amount * (inner(form.cdr) ?? 1);
}

/** The width of a stretch glyph that starts in the column `x` of its line. */
export function stretchWidth({ detail, width }: Glyph, x: number, geometry: Geometry): number {
  const given = columnsOf(plistGet(detail, intern(':width')), geometry);
  const factor = columnsOf(plistGet(detail, intern(':relative-width')), geometry);
  const goal = plistGet(detail, intern(':align-to'));
  const target = columnsOf(goal, geometry, true);
  if (given !== undefined) return Math.max(0, Math.trunc(given));
  if (factor !== undefined) return Math.max(0, Math.trunc(factor * width));
  if (target === undefined) return 1;
  return Math.max(0, Math.trunc(target) + (typeof goal === 'number' ? geometry.left : 0) - x);
}
