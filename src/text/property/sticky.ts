/**
 * Stickiness: which properties text inherits from its neighbours when it is inserted. A property
 * sticks to what follows unless `rear-nonsticky` says no, and to what precedes if `front-sticky` says so.
 */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkPosition } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { findProperty, forEachProperty } from '../../object/interval/plist.ts';
import { assq, getProperty, list, ListBuilder, memq, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import type { Overlay } from '../overlay/overlay.ts';
import { compareOverlays, overlayProperty } from '../overlay/priority.ts';
import { checkPositionIn } from './holder.ts';
import { checkHolderOrWindow, getTextProperty, textPropertyAt } from './lookup.ts';
import { categorySymbol, textPropertyIn } from './plist.ts';

export const frontSticky = intern('front-sticky');
export const rearNonsticky = intern('rear-nonsticky');

const defaultNonsticky = defvar('text-property-default-nonsticky', () =>
  list(...['composition', 'syntax-table', 'display'].map((name) => cons(intern(name), t))),
);

/** Whether `names`, a list of properties or else a boolean for all, covers `property`. */
export function covers(names: Value, property: Value): boolean {
  return names instanceof Cons ? memq(property, names) !== nil : names !== nil;
}

function isNonstickyByDefault(property: Value): boolean {
  return (assq(property, defaultNonsticky.value)?.cdr ?? nil) !== nil;
}

function isFrontStickyByDefault(property: Value): boolean {
  return assq(property, defaultNonsticky.value)?.cdr === nil;
}

/** Whether text that is inserted within a run gets all of the run's properties. */
export function sticksWhole(plist: Value): boolean {
  const rear = textPropertyIn(plist, rearNonsticky);
  const front = textPropertyIn(plist, frontSticky);
  if (rear !== nil && !(rear instanceof Cons)) return false;
  for (let tail = plist; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
    if (!covers(front, tail.car) && (covers(rear, tail.car) || isNonstickyByDefault(tail.car))) return false;
  }
  return true;
}

/** The stickiness that a neighbour declares. */
interface Stickiness {
  readonly front: Value;
  readonly rear: Value;
}

function stickinessOf(plist: Value): Stickiness {
  return { front: textPropertyIn(plist, frontSticky), rear: textPropertyIn(plist, rearNonsticky) };
}

/** The properties of text between two neighbours. Each keeps the stickiness that it had at its source. */
export function inheritedProperties(before: Value, after: Value): Value {
  if (before === nil && after === nil) return nil;
  const left = stickinessOf(before);
  const right = stickinessOf(after);
  const properties = new ListBuilder();
  const front = new ListBuilder();
  const rear = new ListBuilder();
  const inherit = (property: Value, value: Value | undefined, source: Stickiness): void => {
    if (value !== undefined) {
      properties.add(property);
      properties.add(value);
    }
    if (value === undefined || covers(source.front, property)) front.add(property);
    if (covers(source.rear, property)) rear.add(property);
  };
  const consider = (property: Value, leftValue: Value | undefined, rightValue: Value | undefined): void => {
    if (property === frontSticky || property === rearNonsticky) return;
    const fromLeft = leftValue !== undefined && !covers(left.rear, property) && !isNonstickyByDefault(property);
    const fromRight = covers(right.front, property) || isFrontStickyByDefault(property);
    const yields = fromRight && leftValue === nil && rightValue !== undefined;
    if (fromLeft && !yields) inherit(property, leftValue, left);
    else if (fromRight) inherit(property, rightValue, right);
  };
  forEachProperty(after, (property, value) => {
    consider(property, findProperty(before, property)?.car, value);
  });
  forEachProperty(before, (property, value) => {
    if (findProperty(after, property) === null) consider(property, value, undefined);
  });
  const plist = rear.head === nil ? properties.head : cons(rearNonsticky, cons(rear.head, properties.head));
  const category = plistGet(plist, categorySymbol);
  const isImplied = category instanceof LispSymbol && getProperty(category, frontSticky) === t;
  return front.head === nil || isImplied ? plist : cons(frontSticky, cons(front.head, plist));
}

/** The prevailing overlay with `property` that would take in text inserted at `position`. */
function overlayAround(buffer: LispBuffer, position: number, property: Value): Overlay | null {
  let best: Overlay | null = null;
  buffer.overlays?.forEachTouching(position, position, (overlay, start, end) => {
    if ((start === position && overlay.frontAdvance) || (end === position && !overlay.rearAdvance)) return;
    if (overlayProperty(overlay, property) !== nil && (best === null || compareOverlays(overlay, best) > 0)) {
      best = overlay;
    }
  });
  return best;
}

/** The value of `property` that text inserted at `position` would have. */
export function positionProperty(buffer: LispBuffer, position: number, property: Value): Value {
  const overlay = overlayAround(buffer, position, property);
  if (overlay !== null) return overlayProperty(overlay, property);
  const sticksFromBefore =
    position > buffer.begin &&
    !isNonstickyByDefault(property) &&
    !covers(getTextProperty(position - 1, rearNonsticky, buffer), property);
  const front = textPropertyAt(buffer, checkPositionIn(buffer, position), frontSticky);
  const before = sticksFromBefore ? textPropertyAt(buffer, position - 1, property) : nil;
  const sticksFromAfter = (front === t || front instanceof Cons) && covers(front, property);
  return before === nil && sticksFromAfter ? textPropertyAt(buffer, position, property) : before;
}

defun('get-pos-property', { min: 2, max: 3 }, (position, property, object) => {
  const at = checkPosition(position);
  const holder = checkHolderOrWindow(object);
  return holder instanceof LispString ? getTextProperty(at, property, holder) : positionProperty(holder, at, property);
});
