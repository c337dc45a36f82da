/**
 * What a keymap is: a list that starts with `keymap`. Its elements are bindings, vectors, char-tables,
 * a prompt and embedded keymaps. A tail that is itself a keymap is the parent. In a char-table, nil
 * means no binding at all, and t a binding to nil.
 */
import { withBinding } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { autoloadType, indirectFunction, isAutoload, loadAutoload } from '../../eval/definitions.ts';
import { handling } from '../../eval/handlers.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { CharTable } from '../../object/char-table.ts';
import { Cons, cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { plistGet, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

export const keymapSymbol = intern('keymap');
export const menuItemSymbol = intern('menu-item');
const filterKeyword = intern(':filter');
const inhibitRedisplay = intern('inhibit-redisplay');

onBoot(() => {
  putProperty(keymapSymbol, intern('char-table-extra-slots'), 0);
});

export function isKeymapList(value: Value): boolean {
  return value instanceof Cons && value.car === keymapSymbol;
}

function isAutoloadedKeymap(definition: Value): boolean {
  return isAutoload(definition) && autoloadType(definition) === keymapSymbol;
}

/** The keymap that `value` is or names, or `null`. */
export function findKeymap(value: Value, autoload = false): Cons | null {
  if (value instanceof Cons) return value.car === keymapSymbol ? value : null;
  if (!(value instanceof LispSymbol)) return null;
  let definition = indirectFunction(value);
  if (autoload && isAutoloadedKeymap(definition)) definition = loadAutoload(definition, value, nil);
  return definition instanceof Cons && definition.car === keymapSymbol ? definition : null;
}

export function checkKeymap(value: Value, autoload = true): Cons {
  return findKeymap(value, autoload) ?? wrongType('keymapp', value);
}

/** `keymapp`, which also holds for a symbol whose keymap has yet to be loaded. */
export function isKeymap(value: Value): boolean {
  if (!(value instanceof LispSymbol)) return isKeymapList(value);
  // A search of the global map would otherwise decode every command in it.
  if (value.isStoredFunction) return false;
  const definition = indirectFunction(value);
  return isKeymapList(definition) || isAutoloadedKeymap(definition);
}

/** The last cons of `keymap` that is not its parent's. */
function lastOwnCell(keymap: Cons): Cons {
  let last = keymap;
  while (last.cdr instanceof Cons && last.cdr.car !== keymapSymbol) {
    last = last.cdr;
    maybeQuit();
  }
  return last;
}

export function parentOf(keymap: Cons, autoload: boolean): Cons | null {
  return findKeymap(lastOwnCell(keymap).cdr, autoload);
}

function applyFilter(filter: Value, definition: Value): Value {
  return handling(
    ANY_ERROR,
    () => withBinding(inhibitRedisplay, t, () => call1(filter, definition)),
    () => nil,
  );
}

/** The definition inside a menu item, or `item` itself. Filters run only if `runFilters`. */
export function definitionOf(item: Value, runFilters: boolean): Value {
  let definition = item;
  while (definition instanceof Cons) {
    const { car, cdr } = definition;
    if (car instanceof LispString) {
      definition = cdr;
    } else if (car !== menuItemSymbol || !(cdr instanceof Cons)) {
      break;
    } else if (cdr.cdr instanceof Cons) {
      const filter = runFilters ? plistGet(cdr.cdr.cdr, filterKeyword) : nil;
      definition = filter === nil ? cdr.cdr.car : applyFilter(filter, cdr.cdr.car);
    } else {
      definition = cdr.cdr;
    }
  }
  return definition;
}

export function makeSparseKeymap(prompt: Value = nil): Cons {
  return cons(keymapSymbol, prompt === nil ? nil : cons(prompt, nil));
}

defun('make-sparse-keymap', { min: 0, max: 1 }, (prompt) => makeSparseKeymap(prompt));

defun('make-keymap', { min: 0, max: 1 }, (prompt) =>
  cons(keymapSymbol, cons(new CharTable(keymapSymbol), makeSparseKeymap(prompt).cdr)),
);

defun('keymapp', { min: 1, max: 1 }, (value) => truth(isKeymap(value)));

defun('keymap-parent', { min: 1, max: 1 }, (keymap) => parentOf(checkKeymap(keymap), true));

export const setKeymapParent = defun('set-keymap-parent', { min: 2, max: 2 }, (keymap, parent) => {
  const child = checkKeymap(keymap);
  const newParent = parent === nil ? null : checkKeymap(parent, false);
  for (let ancestor = newParent; ancestor !== null; ancestor = parentOf(ancestor, false)) {
    if (ancestor === child) error('Cyclic keymap inheritance');
  }
  return (lastOwnCell(child).cdr = newParent);
});

export const keymapPrompt = defun('keymap-prompt', { min: 1, max: 1 }, (keymap): Value => {
  for (let tail: Value = findKeymap(keymap); tail instanceof Cons; tail = tail.cdr) {
    const prompt = tail.car instanceof LispString ? tail.car : keymapPrompt(tail.car);
    if (prompt !== nil) return prompt;
  }
  return nil;
});

defun('keymap--get-keyelt', { min: 2, max: 2 }, (item, autoload) => definitionOf(item, autoload !== nil));
