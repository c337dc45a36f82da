/** `copy-keymap`. Parents, and keymaps that are named by symbols, are shared with the original. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { CharTable } from '../../object/char-table.ts';
import { Cons, cons } from '../../object/cons.ts';
import { ListBuilder } from '../../object/list.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { checkKeymap, isKeymapList, keymapSymbol, menuItemSymbol } from './keymap.ts';

const DEEPEST_NESTING = 100;

function copyBinding(binding: Value, depth: number): Value {
  if (!(binding instanceof Cons)) return binding;
  const { car, cdr } = binding;
  if (car === keymapSymbol) return copyKeymap(binding, depth);
  if (car instanceof LispString) return cons(car, copyBinding(cdr, depth));
  if (car !== menuItemSymbol) return binding;
  if (!(cdr instanceof Cons && cdr.cdr instanceof Cons)) return cons(car, cdr);
  const definition = isKeymapList(cdr.cdr.car) ? copyBinding(cdr.cdr.car, depth) : cdr.cdr.car;
  return cons(car, cons(cdr.car, cons(definition, cdr.cdr.cdr)));
}

function copyElement(element: Value, depth: number): Value {
  if (element instanceof LispVector) return new LispVector(element.items.map((item) => copyBinding(item, depth)));
  if (element instanceof CharTable) {
    const table = element.copy();
    element.forEachRun((from, to, binding) => {
      if (binding instanceof Cons) table.setRange(from, to, copyBinding(binding, depth));
    });
    return table;
  }
  if (!(element instanceof Cons)) return element;
  return element.car === keymapSymbol ? copyKeymap(element, depth) : cons(element.car, copyBinding(element.cdr, depth));
}

function copyKeymap(keymap: Cons, depth: number): Value {
  if (depth > DEEPEST_NESTING) error('Possible infinite recursion when copying keymap');
  const copy = new ListBuilder();
  copy.add(keymapSymbol);
  let tail = keymap.cdr;
  for (; tail instanceof Cons && tail.car !== keymapSymbol; tail = tail.cdr) {
    copy.add(copyElement(tail.car, depth + 1));
    maybeQuit();
  }
  return copy.finish(tail);
}

defun('copy-keymap', { min: 1, max: 1 }, (keymap) => copyKeymap(checkKeymap(keymap, false), 0));
