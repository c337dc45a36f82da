/** `where-is-internal`: the keys that lead to a definition. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { META_BIT, MODIFIER_BITS } from '../../object/character.ts';
import { carSafe, Cons } from '../../object/cons.ts';
import { equal } from '../../object/equality.ts';
import { getProperty, listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { modifierBit, parseModifiers } from '../event/modifiers.ts';
import { activeMaps, commandRemapping, globalMap, remapSymbol } from './active.ts';
import { checkKeymap, definitionOf, isKeymap } from './keymap.ts';
import { definitionOfKey } from './lookup.ts';
import { eventsThrough, type Explorer, reachableKeymaps } from './traverse.ts';

const MENU_PREFIX = /^(?:menu-bar|tab-bar|tool-bar|tab-line|header-line|mode-line|mouse-[1-5])$/;

const advertisedBinding = intern(':advertised-binding');
const nonAscii = intern('non-ascii');
const nonKeyEvent = intern('non-key-event');

const preferredModifier = defvar('where-is-preferred-modifier', nil);

interface Search {
  readonly keymaps: readonly Value[];
  readonly skipsMenus: boolean;
  /** Whether a menu item counts as itself rather than as its command. */
  readonly keepsItems: boolean;
}

function opensMenu(event: Value): boolean {
  return event instanceof LispSymbol && MENU_PREFIX.test(parseModifiers(event).base.name);
}

/** Every key with `definition` in any of the keymaps, whether or not another binding hides it. */
function* boundKeys(definition: Value, { keymaps, skipsMenus, keepsItems }: Search): Generator<Value[]> {
  const keys: Value[][] = [];
  const explore: Explorer = (reached, event, binding) => {
    const bound = keepsItems ? binding : definitionOf(binding, false);
    if (bound === definition || (definition instanceof Cons && equal(bound, definition))) {
      keys.push(eventsThrough(reached, event));
    }
    return !(skipsMenus && reached.from === null && isKeymap(definitionOf(binding, false)) && opensMenu(event));
  };
  for (const keymap of keymaps) {
    const reached = reachableKeymaps(checkKeymap(keymap), [], explore);
    while (reached.next().done !== true) yield* keys.splice(0);
  }
}

function isNonKeyEvent(events: readonly Value[]): boolean {
  return events.length === 1 && events[0] instanceof LispSymbol && getProperty(events[0], nonKeyEvent) !== nil;
}

/** The keys that do run `definition`: first its own, then those of commands that are remapped to it. */
function* effectiveKeys(definition: Value, search: Search, followsRemapping: boolean): Generator<Value[]> {
  const keymaps = listFrom(search.keymaps);
  const lookUp = (events: Value[]): Value => definitionOfKey(keymaps, new LispVector(events), nil);
  let remapped: Value[][] = [];
  for (const events of boundKeys(definition, search)) {
    if (!equal(lookUp(events), definition)) continue;
    if (followsRemapping && events.length === 2 && events[0] === remapSymbol && events[1] instanceof LispSymbol) {
      remapped = [...boundKeys(events[1], search), ...remapped];
    } else {
      yield events;
    }
  }
  for (const events of remapped) {
    const command = lookUp(events);
    if (equal(commandRemapping(command, nil, keymaps) ?? command, definition)) yield events;
  }
}

/** Whether `events` are all characters, with no modifier but meta and perhaps `modifier`. */
function isTyped(events: readonly Value[], modifier: number): boolean {
  return events.every(
    (event) => typeof event === 'number' && [0, modifier].includes(event & MODIFIER_BITS & ~META_BIT),
  );
}

function bestKey(keys: Iterable<Value[]>): Value[] | undefined {
  const modifier = modifierBit(preferredModifier.value);
  let first: Value[] | undefined;
  let firstTyped: Value[] | undefined;
  for (const events of keys) {
    first ??= events;
    if (!isTyped(events, modifier)) continue;
    if (modifier === 0 || !isTyped(events, 0)) return events;
    firstTyped ??= events;
  }
  return firstTyped ?? first;
}

/** Leaves out what is no key, and lets one entry stand for all items of a menu that strings identify. */
function* presentable(keys: Iterable<Value[]>): Generator<Value[]> {
  for (const events of keys) {
    if (events.at(-1) instanceof LispString) yield events.with(-1, makeString('(any string)'));
    else if (!isNonKeyEvent(events)) yield events;
  }
}

function advertisedKey(definition: Value, keymaps: Value): Value {
  const advertised = definition instanceof LispSymbol ? getProperty(definition, advertisedBinding) : nil;
  const keys = advertised === nil || advertised instanceof Cons ? listToArray(advertised) : [advertised];
  return keys.find((key) => definitionOfKey(keymaps, key, nil) === definition) ?? nil;
}

function keymapsToSearch(keymap: Value): Value[] {
  if (keymap === nil) return activeMaps(false);
  return isKeymap(carSafe(keymap)) ? listToArray(keymap) : [keymap, globalMap.value];
}

defun('where-is-internal', { min: 1, max: 5 }, (command, keymap, firstOnly, noIndirect, noRemap): Value => {
  const keymaps = keymapsToSearch(keymap);
  const definition = (noRemap === nil ? commandRemapping(command, nil, listFrom(keymaps)) : nil) ?? command;
  const advertised = firstOnly === nil ? nil : advertisedKey(definition, listFrom(keymaps));
  if (advertised !== nil) return advertised;
  const search = { keymaps, skipsMenus: firstOnly !== nil && firstOnly !== nonAscii, keepsItems: noIndirect !== nil };
  const keys = presentable(effectiveKeys(definition, search, noRemap === nil));
  if (firstOnly !== nil) {
    const [key] = firstOnly === nonAscii ? keys : [bestKey(keys)];
    return key === undefined ? nil : new LispVector(key);
  }
  const found: LispVector[] = [];
  for (const events of keys) {
    const key = new LispVector(events);
    if (!found.some((other) => equal(other, key))) found.push(key);
  }
  return listFrom(found);
});
