/**
 * Making objects read-only. A sealed object gets another prototype, whose setters signal. So a write
 * to it fails wherever it is made, compiled code included, while writes to other objects check nothing.
 */
import { Cons } from '../../object/cons.ts';
import { HashTable } from '../../object/hash-table.ts';
import { onStart } from '../../object/lifecycle.ts';
import { defineRoot } from '../../object/persistence.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';

/** Pure objects are never freed. An image has them as ordinary ones, so each start seals them again. */
export const pureObjects = defineRoot('pure-objects', (): Value[] => []);
const sealed = new Set<Value>();

function refuse(this: Value): never {
  return error('Attempt to modify read-only object', this);
}

type Properties = Record<string, unknown>;

/** Returns a function that seals `fields` and `methods` of an instance of `kind`. */
function sealerFor(
  kind: { readonly prototype: object },
  fields: string[],
  methods: string[],
): (object: object) => void {
  const prototype = Object.create(kind.prototype) as object;
  for (const method of methods) Object.defineProperty(prototype, method, { value: refuse });
  for (const field of fields) {
    const hidden = `pure_${field}`;
    Object.defineProperty(prototype, field, {
      get(this: Properties) {
        return this[hidden];
      },
      set: refuse,
    });
  }
  return (object) => {
    const properties = object as Properties;
    const values = fields.map((field) => properties[field]);
    // Deleting the last fields first keeps V8 from turning the object into a dictionary.
    for (const field of fields.toReversed()) Reflect.deleteProperty(object, field);
    Object.setPrototypeOf(object, prototype);
    fields.forEach((field, index) => (properties[`pure_${field}`] = values[index]));
  };
}

function makeSealers() {
  return {
    cons: sealerFor(Cons, ['car', 'cdr'], []),
    string: sealerFor(LispString, ['multibyte', 'intervals'], ['setAt', 'assign']),
    table: sealerFor(HashTable, [], ['put', 'remove', 'clear']),
  };
}

let sealers: ReturnType<typeof makeSealers> | undefined;

function sealedItems(owner: Value, items: Value[]): Value[] {
  return new Proxy(items, { set: refuse.bind(owner) });
}

function seal(object: Value): void {
  sealers ??= makeSealers();
  sealed.add(object);
  if (object instanceof Cons) {
    sealers.cons(object);
  } else if (object instanceof LispString) {
    sealers.string(object);
  } else if (object instanceof LispVector) {
    Object.assign(object, { items: sealedItems(object, object.items) });
  } else if (object instanceof LispRecord) {
    Object.assign(object, { slots: sealedItems(object, object.slots) });
  } else if (object instanceof HashTable) {
    // Entries that are still in the image are added by the methods that are about to go.
    object.entries();
    sealers.table(object);
  }
}

export function makePure(object: Value): void {
  pureObjects.value.push(object);
  seal(object);
}

export function isPure(object: Value): boolean {
  return sealed.has(object);
}

onStart(() => {
  pureObjects.value.forEach(seal);
});
