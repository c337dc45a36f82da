/** The keymaps that are in effect, and the bindings that they give together. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { indirectFunction } from '../../eval/definitions.ts';
import { defvar } from '../../eval/defvar.ts';
import { findValue } from '../../eval/variables.ts';
import { checkPosition } from '../../object/check.ts';
import { carSafe, cdrSafe, Cons, cons } from '../../object/cons.ts';
import { assq, getProperty, list, listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { checkBuffer, currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { Marker } from '../../text/marker/marker.ts';
import { charPropertyAt, textPropertyAt } from '../../text/property/lookup.ts';
import { positionProperty } from '../../text/property/sticky.ts';
import { checkKeymap, findKeymap, isKeymap, keymapSymbol, makeSparseKeymap } from './keymap.ts';
import { definitionOfKey } from './lookup.ts';

export const remapSymbol = intern('remap');
export const localMapSymbol = intern('local-map');
export const overridingLocalMap = intern('overriding-local-map');
export const overridingTerminalLocalMap = intern('overriding-terminal-local-map');

export const globalMap = defineRoot<Value>('global-map', () => nil);

defvar('minibuffer-local-map', () => makeSparseKeymap());
const minorModeMapAlist = defvar('minor-mode-map-alist', nil);
const minorModeOverridingMapAlist = defvar('minor-mode-overriding-map-alist', nil);
const emulationModeMapAlists = defvar('emulation-mode-map-alists', nil);

export function valueOrNil(symbol: LispSymbol): Value {
  return findValue(symbol) ?? nil;
}

export interface MinorModeMap {
  readonly mode: LispSymbol;
  readonly keymap: Value;
}

/** The keymaps of the minor modes that are on, with the one that prevails first. */
export function minorModeMaps(): MinorModeMap[] {
  const maps: MinorModeMap[] = [];
  const collect = (alist: Value, overriding: Value): void => {
    for (let tail = alist; tail instanceof Cons; tail = tail.cdr) {
      const mode = carSafe(tail.car);
      if (!(mode instanceof LispSymbol) || valueOrNil(mode) === nil || assq(mode, overriding) !== nil) continue;
      const keymap = indirectFunction(cdrSafe(tail.car));
      if (keymap !== nil) maps.push({ mode, keymap });
    }
  };
  for (let tail = emulationModeMapAlists.value; tail instanceof Cons; tail = tail.cdr) {
    collect(tail.car instanceof LispSymbol ? valueOrNil(tail.car) : tail.car, nil);
  }
  collect(minorModeOverridingMapAlist.value, nil);
  collect(minorModeMapAlist.value, minorModeOverridingMapAlist.value);
  return maps;
}

/** The keymap that `property` gives at a position of the current buffer, whatever the narrowing. */
export function keymapFromProperty(position: number, property: LispSymbol): Value {
  const buffer = currentBuffer;
  if (buffer.text.intervals === null && buffer.overlays === null) return nil;
  const { begin, end } = buffer;
  const at = buffer.clip(position);
  buffer.begin = 1;
  buffer.end = buffer.limit;
  try {
    return findKeymap(charPropertyAt(buffer, at, property) ?? positionProperty(buffer, at, property));
  } finally {
    buffer.begin = begin;
    buffer.end = end;
  }
}

function element(items: Value, index: number): Value {
  let tail = items;
  for (let at = 0; at < index; at++) tail = cdrSafe(tail);
  return carSafe(tail);
}

/** Where the parts of a mouse position are in its list. */
const MousePosition = { window: 0, area: 1, string: 4, point: 5 } as const;

function bufferPositionOf(position: Value): number {
  if (typeof position === 'number' || position instanceof Marker) {
    const at = checkPosition(position);
    return at === currentBuffer.clip(at) ? at : outOfRange(currentBuffer, position);
  }
  const clicked = element(position, MousePosition.point);
  return typeof clicked === 'number' && clicked === currentBuffer.clip(clicked) ? clicked : currentBuffer.point;
}

/** The keymap that `property` gives at a position, where a string that was clicked on comes first. */
function keymapAt(position: Value, property: LispSymbol): Value {
  const clicked = element(position, MousePosition.string);
  if (clicked instanceof Cons && clicked.car instanceof LispString && typeof clicked.cdr === 'number') {
    const keymap = textPropertyAt(clicked.car, clicked.cdr, property);
    if (keymap !== nil) return keymap;
  }
  return keymapFromProperty(bufferPositionOf(position), property);
}

function mapsInCurrentBuffer(obeyOverriding: boolean, position: Value): Value[] {
  const terminal = obeyOverriding ? valueOrNil(overridingTerminalLocalMap) : nil;
  const overriding = obeyOverriding && terminal === nil ? valueOrNil(overridingLocalMap) : nil;
  if (overriding !== nil) return [overriding, globalMap.value];
  const maps: Value[] = [terminal, keymapAt(position, keymapSymbol)].filter((keymap) => keymap !== nil);
  for (const { keymap } of minorModeMaps()) maps.push(keymap);
  const local = keymapAt(position, localMapSymbol) ?? currentBuffer.keymap;
  if (local !== nil) maps.push(local);
  maps.push(globalMap.value);
  return maps;
}

/** The active keymaps, with the one that prevails first. `position` is nil, in the buffer, or a mouse position. */
export function activeMaps(obeyOverriding: boolean, position: Value = nil): Value[] {
  const window = element(position, MousePosition.window);
  if (window === nil || call1(intern('window-live-p'), window) === nil) {
    return mapsInCurrentBuffer(obeyOverriding, position);
  }
  const buffer = checkBuffer(call1(intern('window-buffer'), window));
  return withCurrentBuffer(buffer, () => mapsInCurrentBuffer(obeyOverriding, position));
}

/** Where the mouse event that starts `key` happened, perhaps after a prefix such as `mode-line`. */
function clickPositionOf(key: Value): Value {
  if (!(key instanceof LispVector)) return nil;
  const [first = nil, second] = key.items;
  const event = asSymbol(first) !== undefined && key.items.length > 1 ? second : first;
  const type = carSafe(event);
  const isClick = type instanceof LispSymbol && getProperty(type, intern('event-kind')) === intern('mouse-click');
  return isClick ? element(event, 1) : nil;
}

export const commandRemapping = defun('command-remapping', { min: 1, max: 3 }, (command, position, keymaps): Value => {
  if (asSymbol(command) === undefined) return nil;
  const maps = keymaps ?? listFrom(activeMaps(true, position));
  return definitionOfKey(maps, new LispVector([remapSymbol, command]), nil);
});

defun('key-binding', { min: 1, max: 4 }, (key, acceptDefault, noRemap, position): Value => {
  if (position === nil && key instanceof LispVector && key.items.length === 0) return nil;
  const maps = listFrom(activeMaps(true, position ?? clickPositionOf(key)));
  const definition = definitionOfKey(cons(keymapSymbol, maps), key, acceptDefault);
  return noRemap !== nil || definition === nil ? definition : (commandRemapping(definition, nil, maps) ?? definition);
});

defun('minor-mode-key-binding', { min: 1, max: 2 }, (key, acceptDefault) => {
  const prefixes: Value[] = [];
  for (const { mode, keymap } of minorModeMaps()) {
    const definition = definitionOfKey(keymap, key, acceptDefault);
    if (isKeymap(definition)) prefixes.push(cons(mode, definition));
    else if (definition !== nil && prefixes.length === 0) return list(cons(mode, definition));
  }
  return listFrom(prefixes);
});

defun('current-active-maps', { min: 0, max: 2 }, (obey, position) => listFrom(activeMaps(obey !== nil, position)));

defun('current-minor-mode-maps', { min: 0, max: 0 }, () => listFrom(minorModeMaps().map(({ keymap }) => keymap)));

defun('current-global-map', { min: 0, max: 0 }, () => globalMap.value);

defun('current-local-map', { min: 0, max: 0 }, () => currentBuffer.keymap);

defun('use-global-map', { min: 1, max: 1 }, (keymap) => {
  globalMap.value = checkKeymap(keymap);
  return nil;
});

defun('use-local-map', { min: 1, max: 1 }, (keymap) => {
  const checked = keymap === nil ? nil : checkKeymap(keymap);
  currentBuffer.keymap = checked;
  return nil;
});
