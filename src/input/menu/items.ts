/** Reading the items of a menu from its keymap. */
import { callSafely, elementsOf, evaluateSafely } from '../../display/safely.ts';
import { carSafe, cdrSafe, Cons } from '../../object/cons.ts';
import { getProperty, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { findKeymap, menuItemSymbol } from '../keymap/keymap.ts';
import { forEachBinding } from '../keymap/traverse.ts';

export interface MenuItem {
  readonly event: Value;
  readonly label: LispString;
  readonly definition: Value;
  readonly isEnabled: boolean;
  /** For a toggle or a radio button, its kind and whether it is on. */
  readonly button: { readonly isRadio: boolean; readonly isOn: boolean } | null;
  /** The property list of an item that starts with `menu-item`. */
  readonly properties: Value;
}

function holds(properties: Value, key: string): boolean {
  const items = elementsOf(properties);
  const index = items.findIndex((item, at) => at % 2 === 0 && item === intern(key));
  return index < 0 || evaluateSafely(items[index + 1] ?? nil) !== nil;
}

function parseExtendedItem(event: Value, parts: Value): MenuItem | null {
  const properties = cdrSafe(cdrSafe(parts));
  const label = holds(properties, ':visible') ? evaluateSafely(carSafe(parts)) : nil;
  if (!(label instanceof LispString)) return null;
  const [filter, button] = [':filter', ':button'].map((key) => plistGet(properties, intern(key)));
  const given = carSafe(cdrSafe(parts));
  return {
    event,
    label,
    properties,
    get definition() {
      return filter === nil ? given : callSafely(filter, given);
    },
    get isEnabled() {
      return holds(properties, ':enable');
    },
    button:
      button instanceof Cons
        ? { isRadio: button.car === intern(':radio'), isOn: evaluateSafely(button.cdr) !== nil }
        : null,
  };
}

function parseItem(event: Value, binding: Value): MenuItem | null {
  if (!(binding instanceof Cons)) return null;
  if (binding.car === menuItemSymbol) return parseExtendedItem(event, binding.cdr);
  if (!(binding.car instanceof LispString)) return null;
  const definition = carSafe(binding.cdr) instanceof LispString ? cdrSafe(binding.cdr) : binding.cdr;
  const condition = definition instanceof LispSymbol ? getProperty(definition, intern('menu-enable')) : nil;
  const isEnabled = condition === nil || evaluateSafely(condition) !== nil;
  return { event, label: binding.car, definition, isEnabled, button: null, properties: nil };
}

/** The items of `keymaps` in their order. An event has the place of its first item, and `undefined` removes it. */
export function menuItemsOf(keymaps: readonly Value[]): MenuItem[] {
  const items = new Map<Value, MenuItem>();
  for (const keymap of keymaps.map((map) => findKeymap(map, true))) {
    const seen = new Set<Value>();
    if (keymap === null) continue;
    forEachBinding(keymap, true, (event, binding) => {
      if (seen.has(event)) return;
      seen.add(event);
      const item = parseItem(event, binding);
      if (binding === intern('undefined')) items.delete(event);
      else if (item !== null && !items.has(event)) items.set(event, item);
    });
  }
  return [...items.values()];
}
