/** Fields: stretches of text with one `field` property, which motion by lines and words stays within. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkPosition } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { eq } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { charPropertyAt, checkAccessible } from './lookup.ts';
import { nextCharChange, previousCharChange } from './scan.ts';
import { positionProperty } from './sticky.ts';

const NEWLINE = 10;
const fieldSymbol = intern('field');
const boundarySymbol = intern('boundary');

const inhibitFieldTextMotion = defvar('inhibit-field-text-motion', nil);

function propertyAfter(position: number, property: Value = fieldSymbol): Value {
  return charPropertyAt(currentBuffer, checkAccessible(currentBuffer, position), property);
}

function fieldBefore(position: number): Value {
  return propertyAfter(position > currentBuffer.begin ? position - 1 : position);
}

/** Whether `position` belongs to another field than its neighbour on one side does. */
function isEdge(position: number, side: 'start' | 'end'): boolean {
  const after = propertyAfter(position);
  const before = fieldBefore(position);
  const own = positionProperty(currentBuffer, position, fieldSymbol);
  // Between two fields that both refuse insertions, such as parts of a prompt, there is no empty field.
  if (own === nil && before !== nil && after !== nil) return false;
  return !eq(own, side === 'start' ? before : after);
}

function scanBack(position: number, limit: number): number {
  const bound = Math.max(limit, currentBuffer.begin);
  return position <= bound ? bound : previousCharChange(currentBuffer, position, fieldSymbol, bound);
}

function scanOn(position: number, limit: number): number {
  const bound = Math.min(limit, currentBuffer.end);
  return position >= bound ? bound : nextCharChange(currentBuffer, position, fieldSymbol, bound);
}

export function fieldBeginning(position: number, escapeFromEdge = false, limit = currentBuffer.begin): number {
  if (!escapeFromEdge) return isEdge(position, 'start') ? position : scanBack(position, limit);
  checkAccessible(currentBuffer, position);
  return scanBack(fieldBefore(position) === boundarySymbol ? scanBack(position, limit) : position, limit);
}

export function fieldEnd(position: number, escapeFromEdge = false, limit = currentBuffer.end): number {
  if (!escapeFromEdge) return isEdge(position, 'end') ? position : scanOn(position, limit);
  return scanOn(propertyAfter(position) === boundarySymbol ? scanOn(position, limit) : position, limit);
}

function touches(position: number, property: Value): boolean {
  if (propertyAfter(position, property) !== nil) return true;
  return position > currentBuffer.begin && propertyAfter(position - 1, property) !== nil;
}

function isExempt(position: number, property: Value): boolean {
  if (property === nil) return false;
  if (positionProperty(currentBuffer, position, property) !== nil) return true;
  return position > currentBuffer.begin && touches(position, property);
}

function hasNewline(from: number, to: number): boolean {
  for (let position = from; position < to; position++) if (currentBuffer.charAt(position) === NEWLINE) return true;
  return false;
}

/** The position nearest to `target` in the field of `origin`. With `exemption` at `origin`, fields do not count. */
export function constrainToField(
  target: number,
  origin: number,
  escapeFromEdge = false,
  onlyInLine = false,
  exemption: Value = nil,
): number {
  const { text, overlays } = currentBuffer;
  if ((text.intervals === null && overlays === null) || target === origin || inhibitFieldTextMotion.isSet)
    return target;
  // In this order, the look-ups follow the motion, and leave the tree's finger where the next one will be.
  if (!(touches(origin, fieldSymbol) || touches(target, fieldSymbol)) || isExempt(origin, exemption)) return target;
  const edge = (target > origin ? fieldEnd : fieldBeginning)(origin, escapeFromEdge, target);
  return onlyInLine && hasNewline(Math.min(edge, target), Math.max(edge, target)) ? target : edge;
}

export function positionOrPoint(position: Value): number {
  return position === nil ? currentBuffer.point : checkPosition(position);
}

defun('field-beginning', { min: 0, max: 3 }, (position, escape, limit) =>
  fieldBeginning(positionOrPoint(position), escape !== nil, limit === nil ? undefined : checkPosition(limit)),
);

defun('field-end', { min: 0, max: 3 }, (position, escape, limit) =>
  fieldEnd(positionOrPoint(position), escape !== nil, limit === nil ? undefined : checkPosition(limit)),
);

defun('constrain-to-field', { min: 2, max: 5 }, (newPosition, oldPosition, escape, onlyInLine, exemption) => {
  const target = positionOrPoint(newPosition);
  const origin = checkPosition(oldPosition);
  if (target !== origin && !inhibitFieldTextMotion.isSet) checkAccessible(currentBuffer, target);
  const constrained = constrainToField(target, origin, escape !== nil, onlyInLine !== nil, exemption);
  if (newPosition === nil && constrained !== target) setPoint(constrained);
  return constrained;
});
