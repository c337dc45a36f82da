/** `define-key`. It changes a keymap's own bindings, or those of its first embedded keymap, never a parent's. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { requote } from '../../eval/quoting.ts';
import { CharTable } from '../../object/char-table.ts';
import { isCharacter, META_BIT } from '../../object/character.ts';
import { checkCharacter } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { error } from '../../object/signal.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { describeEvents, metaPrefixChar } from '../event/description.ts';
import {
  applyModifiers,
  eventConvertList,
  eventKey,
  isEventDescription,
  modifierPrefix,
  parseModifiers,
} from '../event/modifiers.ts';
import { isMetaChar } from '../event/sequence.ts';
import { checkKeymap, findKeymap, keymapSymbol, makeSparseKeymap } from './keymap.ts';
import { checkEvent, eventsToBind, Lookup, lookupEvent } from './lookup.ts';

/** How to write the characters whose names no keyboard sends as symbols. */
const CHARACTER_SYNTAX = new Map(Object.entries({ DEL: '\\d', TAB: '\\t', RET: '\\r', ESC: '\\e', SPC: ' ' }));

function refuseCharacterName(event: LispSymbol): void {
  const { base, modifiers } = parseModifiers(event);
  const syntax = CHARACTER_SYNTAX.get(base.name);
  if (syntax === undefined) return;
  const { name } = applyModifiers(modifiers, base);
  const prefix = modifierPrefix(modifiers).replace(/\w+-/g, '\\$&');
  error(`To bind the key ${name}, use [?${prefix}${syntax}], not [${name}]`);
}

/** The cells of `keymap` that `define-key` may change, each with the cell before it. */
function* ownCells(keymap: Cons): Generator<readonly [Cons, Cons]> {
  for (let before = keymap, cell = before.cdr; cell instanceof Cons; cell = before.cdr) {
    if (cell.car === keymapSymbol) return;
    yield [cell, before];
    // The visitor may have unlinked the cell.
    if (before.cdr === cell) before = cell;
  }
}

function storeRange(keymap: Cons, first: number, last: number, definition: Value, remove: boolean): void {
  const entry = remove ? nil : (definition ?? t);
  let from = first;
  let anchor = keymap;
  for (const [cell, before] of ownCells(keymap)) {
    const element = cell.car;
    if (element instanceof CharTable) {
      element.setRange(from, last, entry);
      return;
    }
    if (element instanceof LispVector) {
      for (; from <= last && from < element.items.length; from++) element.items[from] = definition;
      if (from > last) return;
      anchor = cell;
    } else if (element instanceof Cons && element.car === keymapSymbol) {
      storeRange(element, from, last, definition, remove);
      return;
    } else if (element instanceof Cons && isCharacter(element.car) && element.car >= from && element.car <= last) {
      if (remove) before.cdr = cell.cdr;
      else element.cdr = definition;
      if (from === last) return;
    }
  }
  if (remove) return;
  const table = new CharTable(keymapSymbol);
  table.setRange(from, last, entry);
  anchor.cdr = cons(table, anchor.cdr);
}

function storeKey(keymap: Cons, key: Value, definition: Value, remove: boolean): void {
  // A new binding goes after the tables, so that they are still found first.
  let anchor = keymap;
  let before = keymap;
  for (let cell = keymap.cdr; cell instanceof Cons && cell.car !== keymapSymbol; cell = before.cdr) {
    const element = cell.car;
    if (element instanceof Cons) {
      if (element.car === key) {
        if (remove) before.cdr = cell.cdr;
        else element.cdr = definition;
        return;
      }
      if (element.car === keymapSymbol) cell = anchor = element;
    } else if (element instanceof CharTable) {
      if (isCharacter(key)) {
        element.set(key, remove ? nil : (definition ?? t));
        return;
      }
      anchor = cell;
    } else if (element instanceof LispVector) {
      if (typeof key === 'number' && key < element.items.length) {
        element.items[key] = definition;
        return;
      }
      anchor = cell;
    }
    before = cell;
    maybeQuit();
  }
  if (!remove) anchor.cdr = cons(cons(key, definition), anchor.cdr);
}

function store(keymap: Cons, event: Value, definition: Value, remove: boolean): void {
  if (event === keymapSymbol) error(requote("`keymap' is reserved for embedded parent maps"));
  if (event instanceof Cons && isCharacter(event.car)) {
    storeRange(keymap, event.car, checkCharacter(event.cdr), definition, remove);
  } else {
    storeKey(keymap, eventKey(event), definition, remove);
  }
}

/** The keymap that `event` leads to, which is made if it is unbound, or `null` if it is no prefix. */
function enterPrefix(keymap: Cons, event: Value): Cons | null {
  const definition = lookupEvent(keymap, event, Lookup.ownOnly | Lookup.autoload);
  if (definition !== nil) return findKeymap(definition, true);
  const prefix = makeSparseKeymap();
  store(keymap, event, prefix, false);
  return prefix;
}

function refuseNonPrefix(events: readonly Value[], count: number, suffix = ''): never {
  const prefix = `${describeEvents(events.slice(0, count)).text} ${suffix}`.trim();
  return error(`Key sequence ${describeEvents(events).text} starts with non-prefix key ${prefix}`);
}

/** A keyboard macro may describe its events as lists, if it starts with one. */
function normalizeDefinition(definition: Value): Value {
  if (!(definition instanceof LispVector && definition.items[0] instanceof Cons)) return definition;
  return new LispVector(definition.items.map((event) => (isEventDescription(event) ? eventConvertList(event) : event)));
}

defun('define-key', { min: 3, max: 4 }, (keymap, key, given, remove) => {
  let map = checkKeymap(keymap);
  const events = eventsToBind(key);
  const definition = normalizeDefinition(given);
  for (let at = 0; at < events.length; at++) {
    let event = checkEvent(events[at]);
    if (event instanceof LispSymbol) refuseCharacterName(event);
    if (isMetaChar(event)) {
      map = enterPrefix(map, metaPrefixChar()) ?? refuseNonPrefix(events, at, 'ESC');
      event &= ~META_BIT;
    }
    if (at === events.length - 1) store(map, event, definition, remove !== nil);
    else map = enterPrefix(map, event) ?? refuseNonPrefix(events, at + 1);
  }
  return events.length === 0 ? nil : definition;
});
