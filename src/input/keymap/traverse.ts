/** Going through all bindings of a keymap, and through all keymaps that its prefix keys lead to. */
import { call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { CharTable } from '../../object/char-table.ts';
import { META_BIT } from '../../object/character.ts';
import { Cons, cons } from '../../object/cons.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { metaPrefixChar } from '../event/description.ts';
import { keyEvents } from '../event/sequence.ts';
import { checkKeymap, definitionOf, findKeymap, isKeymap, keymapSymbol } from './keymap.ts';
import { lookupKey } from './lookup.ts';

/** `event` may be a range of characters, and `binding` a menu item. */
export type BindingVisitor = (event: Value, binding: Value) => void;

/** Visits the bindings up to the first embedded keymap or the parent, and returns the rest. */
function visitOwnBindings(bindings: Value, visit: BindingVisitor): Value {
  let tail = bindings;
  for (; tail instanceof Cons && tail.car !== keymapSymbol && !isKeymap(tail.car); tail = tail.cdr) {
    const element = tail.car;
    if (element instanceof Cons) {
      visit(element.car, element.cdr === t ? nil : element.cdr);
    } else if (element instanceof CharTable) {
      element.forEachRun((from, to, binding) => {
        visit(from === to ? from : cons(from, to), binding === t ? nil : binding);
      });
    } else if (element instanceof LispVector) {
      for (const [char, binding] of element.items.entries()) visit(char, binding === t ? nil : binding);
    }
    maybeQuit();
  }
  return tail;
}

/** Visits every binding, those of embedded keymaps and parents too, hidden or not. */
export function forEachBinding(keymap: Cons, autoload: boolean, visit: BindingVisitor): void {
  for (let cell: Cons | null = keymap; cell !== null;) {
    const embedded = cell.car === keymapSymbol ? null : findKeymap(cell.car, autoload);
    if (embedded !== null) forEachBinding(embedded, autoload, visit);
    const rest = visitOwnBindings(cell.cdr, visit);
    cell = rest instanceof Cons ? rest : findKeymap(rest, autoload);
  }
}

defun('map-keymap-internal', { min: 2, max: 2 }, (fn, keymap) =>
  visitOwnBindings(checkKeymap(keymap).cdr, (event, binding) => call2(fn, event, binding)),
);

defun('map-keymap', { min: 2, max: 3 }, (fn, keymap, sorted) => {
  if (sorted !== nil) return call2(intern('map-keymap-sorted'), fn, keymap);
  forEachBinding(checkKeymap(keymap), true, (event, binding) => call2(fn, event, binding));
  return nil;
});

/** A keymap with the events that lead to it. */
export interface ReachedKeymap {
  readonly events: readonly Value[];
  /** A symbol if the keymap has yet to be loaded. */
  readonly keymap: Value;
  /** Whether the last event is an ESC that merges with a character after it. */
  readonly isMeta: boolean;
  readonly from: ReachedKeymap | null;
}

/** The events that lead to the binding of `event` in a reached keymap. */
export function eventsThrough({ events, isMeta }: ReachedKeymap, event: Value): Value[] {
  return isMeta && typeof event === 'number' ? events.with(-1, event | META_BIT) : [...events, event];
}

function leadsThrough(reached: ReachedKeymap | null, keymap: Value): boolean {
  for (let step = reached; step !== null; step = step.from) if (step.keymap === keymap) return true;
  return false;
}

/** Hears of each binding of a reached keymap, and says whether to follow it if it is a prefix. */
export type Explorer = (reached: ReachedKeymap, event: Value, binding: Value) => boolean;

/** The keymaps that can be reached from `keymap`, those with shorter keys first, each once it is explored. */
export function* reachableKeymaps(
  keymap: Cons,
  prefix: readonly Value[],
  explore?: Explorer,
): Generator<ReachedKeymap> {
  const escape = metaPrefixChar();
  const all: ReachedKeymap[] = [{ events: prefix, keymap, isMeta: false, from: null }];
  for (let index = 0; index < all.length; index++) {
    const from = all[index];
    if (from.keymap instanceof Cons)
      forEachBinding(from.keymap, false, (event, binding) => {
        if (explore?.(from, event, binding) === false) return;
        const definition = definitionOf(binding, false);
        if (!isKeymap(definition)) return;
        const inner = findKeymap(definition) ?? definition;
        if (leadsThrough(from, inner)) return;
        const events = eventsThrough(from, event);
        const reached = { events, keymap: inner, isMeta: events.at(-1) === escape, from };
        if (events.length === from.events.length) all.splice(index + 1, 0, reached);
        else all.push(reached);
      });
    yield from;
  }
}

defun('accessible-keymaps', { min: 1, max: 2 }, (keymap, prefix) => {
  const start = prefix === nil ? checkKeymap(keymap, false) : findKeymap(lookupKey(keymap, prefix, t));
  if (start === null) return nil;
  const reached = reachableKeymaps(start, prefix === nil ? [] : keyEvents(prefix));
  return listFrom([...reached].map((entry) => cons(new LispVector([...entry.events]), entry.keymap)));
});
