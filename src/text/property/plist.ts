/**
 * The value that a property list gives a property: its own, or else its category's, or else that of
 * an alias. Text, unlike overlays, finally falls back on `default-text-properties`.
 */
import { defvar } from '../../eval/defvar.ts';
import { cdrSafe, Cons, type Link } from '../../object/cons.ts';
import { assq, getProperty, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { eq, LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

export const categorySymbol = intern('category');

const defaultTextProperties = defvar('default-text-properties', nil);
const charPropertyAliasAlist = defvar('char-property-alias-alist', nil);

function aliasedValue(plist: Value, property: Value, aliases: Value): Value {
  for (let tail = cdrSafe(assq(property, aliases)); tail instanceof Cons; tail = tail.cdr) {
    const value = plistGet(plist, tail.car);
    if (value !== nil) return value;
  }
  return nil;
}

function lookUp(plist: Value, property: Value, isText: boolean): Value {
  let category: Value = nil;
  for (let tail = plist as Link | null; tail !== nil;) {
    const cell = tail.cdr as Link | null | undefined;
    const value = cell?.car;
    if (value === undefined) break;
    const key = tail.car ?? nil;
    if (eq(key, property)) return value;
    if (key === categorySymbol) category = value;
    tail = cell?.cdr as Link | null;
  }
  let value = category !== nil && category instanceof LispSymbol ? getProperty(category, property) : nil;
  if (value === nil && plist !== nil) {
    const aliases = charPropertyAliasAlist.value;
    if (aliases !== nil) value = aliasedValue(plist, property, aliases);
  }
  if (value !== nil || !isText) return value;
  const defaults = defaultTextProperties.value;
  return defaults === nil ? nil : plistGet(defaults, property);
}

export function textPropertyIn(plist: Value, property: Value): Value {
  return lookUp(plist, property, true);
}

export function overlayPropertyIn(plist: Value, property: Value): Value {
  return lookUp(plist, property, false);
}
