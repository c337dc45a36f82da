/** `#N=` and `#N#`. A use inside its own definition reads as a placeholder, which is replaced afterwards. */
import { CharTable, SubCharTable } from '../../object/char-table.ts';
import { Cons } from '../../object/cons.ts';
import { Closure } from '../../object/function.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';

function replaceItems(items: Value[], replace: (value: Value) => Value): void {
  for (let at = 0; at < items.length; at++) items[at] = replace(items[at]);
}

function replaceParts(object: Value, replace: (value: Value) => Value): void {
  if (object instanceof Cons) {
    object.car = replace(object.car);
    object.cdr = replace(object.cdr);
  } else if (object instanceof LispVector) {
    replaceItems(object.items, replace);
  } else if (object instanceof LispRecord) {
    replaceItems(object.slots, replace);
  } else if (object instanceof Closure) {
    for (let at = 0; at < object.size; at++) object.setSlot(at, replace(object.slot(at)));
  } else if (object instanceof CharTable || object instanceof SubCharTable) {
    object.replaceSlots(replace);
  } else if (object instanceof LispString) {
    object.intervals?.forEach(0, object.length, (_start, _end, plist) => replace(plist));
  }
}

/** Puts `object` wherever `placeholder` is within it. */
export function substitute(object: Value, placeholder: Value): void {
  const seen = new Set<Value>([object]);
  const replace = (value: Value): Value => {
    if (value === placeholder) return object;
    if (typeof value === 'object') seen.add(value);
    return value;
  };
  // A set's iterator also visits what is added on the way.
  for (const part of seen) replaceParts(part, replace);
}

export class Labels {
  private readonly values = new Map<number, Value>();
  private readonly unfinished = new Map<Value, { readonly number: number; isUsed: boolean }>();

  /** Starts the definition of a label, and returns its placeholder. */
  declare(number: number): Cons {
    const placeholder = new Cons(nil, nil);
    this.values.set(number, placeholder);
    this.unfinished.set(placeholder, { number, isUsed: false });
    return placeholder;
  }

  use(number: number): Value | undefined {
    const value = this.values.get(number);
    const label = value === undefined ? undefined : this.unfinished.get(value);
    if (label !== undefined) label.isUsed = true;
    return value;
  }

  /** Ends a definition, and returns the labelled object. */
  define(placeholder: Value, value: Value): Value {
    const label = this.unfinished.get(placeholder);
    this.unfinished.delete(placeholder);
    if (label === undefined) return value;
    if (label.isUsed && value instanceof Cons && placeholder instanceof Cons) {
      // Turning the placeholder into the cons saves a search for it.
      placeholder.car = value.car;
      placeholder.cdr = value.cdr;
      return placeholder;
    }
    if (label.isUsed) substitute(value, placeholder);
    this.values.set(label.number, value);
    return value;
  }
}
