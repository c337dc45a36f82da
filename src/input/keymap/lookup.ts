/**
 * Looking keys up. The first definition that is not nil wins, except that prefix keymaps add up. A
 * binding to nil hides the parent's and the default binding, but not others of the same keymap.
 */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { CharTable } from '../../object/char-table.ts';
import { isCharacter, META_BIT } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { cons, Cons, isList, type Link } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, LispSymbol, symbolAsValue, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { metaPrefixChar } from '../event/description.ts';
import { eventConvertList, eventKey, isEventDescription } from '../event/modifiers.ts';
import { isMetaChar, keyEvents } from '../event/sequence.ts';
import { checkKeymap, definitionOf, findKeymap, isKeymap, keymapSymbol } from './keymap.ts';

/** Options of a look-up, as bits. */
export const Lookup = { acceptDefault: 1, ownOnly: 2, autoload: 4 } as const;

const menuBar = intern('menu-bar');
const keyValid = intern('key-valid-p');
const keyParse = intern('key-parse');

/** What one element of a keymap has for `key`. */
function bindingInElement(element: Value, key: Value, options: number): Value | undefined {
  if (element instanceof Cons && element.car !== keymapSymbol) return element.car === key ? element.cdr : undefined;
  if (element instanceof CharTable) return isCharacter(key) ? (element.get(key) ?? undefined) : undefined;
  if (element instanceof LispVector) return typeof key === 'number' ? element.items[key] : undefined;
  const embedded = findKeymap(element, (options & Lookup.autoload) !== 0);
  return embedded === null ? undefined : search(embedded, key, options);
}

/** One keymap that stands for all `prefixes`, and inherits from `parent`. */
function combine(prefixes: readonly Value[], parent: Cons | null): Value {
  if (prefixes.length === 1 && parent === null) return prefixes[0];
  return cons(
    keymapSymbol,
    prefixes.reduceRight<Value>((rest, prefix) => cons(prefix, rest), parent),
  );
}

const LONGEST_SKIP = 1000;

/** A tail of `list` after its first bindings of other keys, which most of a keymap is. */
function skipOthers(list: Value, key: Value): Value {
  let tail = list;
  for (let steps = 0; steps < LONGEST_SKIP; steps++, tail = (tail as Cons).cdr) {
    const bound = ((tail as Link | null)?.car as Link | null | undefined)?.car;
    if (typeof bound === 'number') {
      if (typeof key === 'number' && bound === key) break;
    } else if (typeof bound !== 'object' || bound === keymapSymbol || bound === t) break;
    else if (typeof key === 'object' && bound === key) break;
  }
  return tail;
}

/** The definition of `key` in a keymap or a list of them, or `undefined` if nothing binds it. */
function search(keymap: Value, key: Value, given: number): Value | undefined {
  const autoload = (given & Lookup.autoload) !== 0;
  let options = given;
  let fallback: Value | undefined;
  let isBoundToNil = false;
  let prefixes: Value[] | null = null;
  let parent: Cons | null = null;
  let tail = keymap instanceof Cons && keymap.car === keymapSymbol ? keymap.cdr : keymap;
  for (;;) {
    tail = skipOthers(tail, key);
    const cell = tail instanceof Cons ? tail : findKeymap(tail, autoload);
    if (cell === null) break;
    const element = cell.car;
    tail = cell.cdr;
    maybeQuit();
    if (element === keymapSymbol) {
      if ((options & Lookup.ownOnly) !== 0) break;
      if (prefixes !== null) parent = findKeymap(search(cell, key, options) ?? nil, autoload);
      if (prefixes !== null || isBoundToNil) break;
      continue;
    }
    const binding = bindingInElement(element, key, options);
    if (binding === undefined) {
      if ((options & Lookup.acceptDefault) !== 0 && element instanceof Cons && element.car === t) {
        fallback = element.cdr;
        options &= ~Lookup.acceptDefault;
      }
      continue;
    }
    const definition = binding === t ? nil : definitionOf(binding, autoload);
    if (definition === nil) isBoundToNil = true;
    else if (isKeymap(definition)) (prefixes ??= []).push(definition);
    else if (prefixes === null) return definition;
    else break;
  }
  if (prefixes !== null) return combine(prefixes, parent);
  if (isBoundToNil) return nil;
  return fallback === undefined ? undefined : definitionOf(fallback, autoload);
}

/** The definition of one event. A meta character is looked up as ESC and that character. */
export function lookupEvent(keymap: Value, event: Value, options: number): Value {
  const key = eventKey(event);
  if (!isMetaChar(key)) return search(keymap, key, options) ?? nil;
  const escape = search(keymap, eventKey(metaPrefixChar()), options) ?? nil;
  const metaMap = findKeymap(escape, (options & Lookup.autoload) !== 0);
  if (metaMap !== null) return search(metaMap, key & ~META_BIT, options) ?? nil;
  return (options & Lookup.acceptDefault) !== 0 ? (search(keymap, t, options) ?? nil) : nil;
}

/** The events of a key, which may also be written as `["C-x C-f"]`. */
export function eventsToBind(key: Value): readonly Value[] {
  const events = keyEvents(key);
  const [text] = events;
  const isSpelledOut = events.length === 1 && text instanceof LispString && keyValid.definition !== nil;
  return isSpelledOut && call1(keyValid, text) !== nil ? keyEvents(call1(keyParse, text)) : events;
}

/** Turns a list of modifiers and a base into an event type, and refuses what is no event. */
export function checkEvent(event: Value): Value {
  if (typeof event === 'number') return event;
  if (event instanceof Cons) return isEventDescription(event) ? eventConvertList(event) : event;
  const symbol = asSymbol(event);
  return symbol === undefined ? checkString(event) : symbolAsValue(symbol);
}

/** The definition of `events`, or how many of them lead to something that is no prefix. */
export function lookupEvents(keymap: Value, events: readonly Value[], acceptDefault: boolean): Value {
  const options = acceptDefault ? Lookup.autoload | Lookup.acceptDefault : Lookup.autoload;
  let definition = keymap;
  for (let at = 0; at < events.length; at++) {
    if (at > 0 && (definition = findKeymap(definition, true)) === null) return at;
    definition = lookupEvent(definition, checkEvent(events[at]), options);
  }
  return definition;
}

function isFound(definition: Value): boolean {
  return definition !== nil && typeof definition !== 'number';
}

function respell(events: readonly Value[], change: (name: string) => string): Value[] {
  return events.map((event) => (event instanceof LispSymbol ? symbolAsValue(intern(change(event.name))) : event));
}

/** `keymap` may be a list of keymaps. A menu item is also found by its label, as in `[menu-bar Foo\ Bar]`. */
export const lookupKey = defun('lookup-key', { min: 2, max: 3 }, (keymap, key, acceptDefault): Value => {
  const map = isList(keymap) ? keymap : checkKeymap(keymap);
  const events = eventsToBind(key);
  const definition = lookupEvents(map, events, acceptDefault !== nil);
  if (isFound(definition) || events[0] !== menuBar) return definition;
  const lowercase = respell(events, (name) => name.toLowerCase());
  const byLowercase = lookupEvents(map, lowercase, acceptDefault !== nil);
  if (isFound(byLowercase)) return byLowercase;
  const hyphenated = respell(lowercase, (name) => name.replaceAll(' ', '-'));
  return lookupEvents(map, hyphenated, acceptDefault !== nil);
});

/** Like `lookup-key`, but a key that is too long has the definition nil. */
export function definitionOfKey(keymaps: Value, key: Value, acceptDefault: Value): Value {
  const definition = lookupKey(keymaps, key, acceptDefault);
  return typeof definition === 'number' ? nil : definition;
}
