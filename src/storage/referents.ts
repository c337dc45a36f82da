/** What each kind of object refers to. The census and the image writer both walk the heap by this. */
import { Cons } from '../object/cons.ts';
import { Closure, Code } from '../object/function.ts';
import { defineStoredType, Lazy, type StoredType, storedTypeNames, storedTypesByName } from '../object/persistence.ts';
import { LispString } from '../object/string.ts';
import { Cell, LispSymbol, PositionedSymbol } from '../object/symbol.ts';
import { LispRecord, LispVector } from '../object/vector.ts';
import { isUndecoded } from './image/cold-list.ts';

defineStoredType('cell', Cell, { blank: () => new Cell(undefined), fields: ['value'] });
defineStoredType('symbol-with-pos', PositionedSymbol, {
  blank: () => new PositionedSymbol(null, 0),
  revive: ({ symbol }) => {
    if (symbol !== null) symbol.hasPositions = true;
  },
  fields: ['symbol', 'position'],
});

export type Fields = Record<string, unknown>;

export function storedTypeOf(object: object): { name: string; type: StoredType } | undefined {
  const name = storedTypeNames.get(object.constructor);
  const type = name === undefined ? undefined : storedTypesByName.get(name);
  return name === undefined || type === undefined ? undefined : { name, type };
}

export function isPlainObject(object: object): object is Fields {
  return Object.getPrototypeOf(object) === Object.prototype;
}

/** The cells of a symbol, as far as they have been decoded. */
export function cellsOf(symbol: LispSymbol): unknown[] {
  const value = symbol.localized === null ? symbol.value : symbol.localized.defaultCell.value;
  return [symbol.alias ?? value, symbol.functionCell, symbol.plistCell];
}

/** The parts of `object`, in a fixed order. What is still in the image is left there. */
export function referentsOf(object: object): readonly unknown[] {
  if (object instanceof Cons) return isUndecoded(object) ? [] : [object.car, object.cdr];
  if (object instanceof LispSymbol) return cellsOf(object);
  if (object instanceof LispString) return [object.intervals];
  if (object instanceof LispVector) return object.items;
  if (object instanceof LispRecord) return object.slots;
  if (object instanceof Closure) return object.code.isRead ? [object.code, object.environment] : [];
  if (object instanceof Code) return object.slots;
  if (object instanceof Lazy) return object.isMade ? [object.value] : [];
  if (Array.isArray(object)) return object;
  if (object instanceof Map) return [...(object as Map<unknown, unknown>)].flat();
  if (object instanceof Set) return [...(object as Set<unknown>)];
  if (isPlainObject(object)) return Object.values(object);
  return storedTypeOf(object)?.type.fields.map((field) => (object as Fields)[field]) ?? [];
}
