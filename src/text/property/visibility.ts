/** Reading the `invisible` and `display` properties. */
import { defun } from '../../eval/define.ts';
import { checkList } from '../../object/check.ts';
import { carSafe, Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { eq, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { bufferInvisibilitySpec } from '../buffer/variables.ts';
import { Marker } from '../marker/marker.ts';
import { getCharProperty } from './lookup.ts';

export const invisibleSymbol = intern('invisible');
export const displaySymbol = intern('display');

export const Invisibility = { visible: 0, hidden: 1, ellipsis: 2 } as const;

function invisibilityOfName(name: Value, spec: Value): number {
  for (let tail = spec; tail instanceof Cons; tail = tail.cdr) {
    const entry = tail.car;
    if (eq(entry, name)) return Invisibility.hidden;
    if (entry instanceof Cons && eq(entry.car, name)) {
      return entry.cdr === nil ? Invisibility.hidden : Invisibility.ellipsis;
    }
  }
  return Invisibility.visible;
}

/** What `value`, as the `invisible` property, does to text under a `buffer-invisibility-spec`. */
export function invisibilityOf(value: Value, spec: Value = bufferInvisibilitySpec.value): number {
  if (spec === t) return value === nil ? Invisibility.visible : Invisibility.hidden;
  let result = invisibilityOfName(value, spec);
  for (let tail = value; result === Invisibility.visible && tail instanceof Cons; tail = tail.cdr) {
    result = invisibilityOfName(tail.car, spec);
  }
  return result;
}

defun('invisible-p', { min: 1, max: 1 }, (subject) => {
  const isPosition = (typeof subject === 'number' && subject >= 0) || subject instanceof Marker;
  const invisibility = invisibilityOf(isPosition ? getCharProperty(subject, invisibleSymbol, nil) : subject);
  if (invisibility === Invisibility.visible) return nil;
  return invisibility === Invisibility.hidden ? t : invisibility;
});

/** The specifications in the value of a `display` property: a vector or a list of them, or just one. */
export function displaySpecifications(value: Value): readonly Value[] {
  if (value instanceof LispVector) return value.items;
  if (!(carSafe(value) instanceof Cons)) return value === nil ? [] : [value];
  const specifications: Value[] = [];
  for (let tail: Value = value; tail instanceof Cons; tail = tail.cdr) specifications.push(tail.car);
  return specifications;
}

defun('get-display-property', { min: 2, max: 4 }, (position, property, object, properties) => {
  const value = checkList(properties) ?? getCharProperty(position, displaySymbol, object);
  for (const entry of displaySpecifications(value)) {
    if (entry instanceof Cons && entry.cdr instanceof Cons && eq(entry.car, property)) return entry.cdr.car;
  }
  return nil;
});
