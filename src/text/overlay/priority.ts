/** Which overlay prevails where several have a property. */
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { Opaque } from '../../object/opaque.ts';
import { nil, type Value } from '../../object/value.ts';
import { overlayPropertyIn } from '../property/plist.ts';
import type { Overlay } from './overlay.ts';

const prioritySymbol = intern('priority');
const windowSymbol = intern('window');

export function overlayProperty(overlay: Overlay, property: Value): Value {
  return overlayPropertyIn(overlay.plist, property);
}

export function isWindow(value: Value): boolean {
  return value instanceof Opaque && value.typeName === 'window';
}

/** Whether `overlay` counts in `window`. With nil, all do. */
export function appliesInWindow(overlay: Overlay, window: Value): boolean {
  if (window === nil) return true;
  const own = overlayProperty(overlay, windowSymbol);
  return own === window || !isWindow(own);
}

function integerOrZero(value: Value): number {
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : 0;
}

/** A priority is a number, or a cons of a primary and a secondary one. */
function primary(priority: Value): number {
  return integerOrZero(priority instanceof Cons ? priority.car : priority);
}

function secondary(priority: Value): number {
  return priority instanceof Cons ? integerOrZero(priority.cdr) : 0;
}

/**
 * Positive if `a` prevails over `b`: by primary priority, by being nested in the other, by secondary
 * priority, by starting later, and finally by being newer.
 */
export function compareOverlays(a: Overlay, b: Overlay): number {
  const ofA = overlayProperty(a, prioritySymbol);
  const ofB = overlayProperty(b, prioritySymbol);
  if (primary(ofA) !== primary(ofB)) return primary(ofA) - primary(ofB);
  const startsLater = a.start - b.start;
  const endsSooner = b.length - a.length - startsLater;
  const nesting = Math.sign(startsLater) + Math.sign(endsSooner);
  return nesting || secondary(ofA) - secondary(ofB) || startsLater || a.serial - b.serial;
}

/** Sorts in place, with the overlay that prevails first. */
export function sortByPriority(overlays: Overlay[]): Overlay[] {
  return overlays.sort((a, b) => compareOverlays(b, a));
}
