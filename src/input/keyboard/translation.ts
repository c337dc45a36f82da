/** The keymaps that rewrite a key sequence while it is being read. */
import { withBinding } from '../../eval/bindings.ts';
import { call1 } from '../../eval/call.ts';
import { isFunction } from '../../eval/definitions.ts';
import { Cons } from '../../object/cons.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { keyEvents } from '../event/sequence.ts';
import { findKeymap, isKeymap } from '../keymap/keymap.ts';
import { lookupEvents } from '../keymap/lookup.ts';
import { currentKeyRemapSequence } from './variables.ts';

/** What keymaps know a real event by. A whole event could pass for a list of modifiers and a base. */
export function typeOfEvent(event: Value): Value {
  return event instanceof Cons ? event.car : event;
}

function isKey(value: Value): boolean {
  return value instanceof LispString || value instanceof LispVector;
}

/** One such keymap, and how far it has got. Each works on what the one before it has let through. */
export class Translation {
  /** The events before `start` are final, and those from there to `end` are a prefix in the keymap. */
  start = 0;
  private end = 0;
  private readonly keymap: Value;
  private readonly prompt: Value;

  constructor(keymap: Value, prompt: Value) {
    this.keymap = findKeymap(keymap, true);
    this.prompt = prompt;
  }

  /** Forgets how far it has got beyond `index`. */
  rewind(index: number): void {
    this.end = this.start = Math.min(this.start, index);
  }

  /** Takes everything before `index` as final. */
  skipTo(index: number): void {
    this.end = this.start = index;
  }

  /** Moves along by `offset`, when events before the pending ones have been replaced. */
  shift(offset: number): void {
    this.start += offset;
    this.end += offset;
  }

  /**
   * Goes through `events` up to `limit`, and stops after replacing something, if `mayReplace` lets it.
   * Gives the number of events that this added, or `undefined` if it replaced nothing.
   */
  advance(events: Value[], limit: number, mayReplace: (end: number) => boolean): number | undefined {
    if (this.keymap === nil) this.skipTo(limit);
    while (this.end < limit) {
      const pending = events.slice(this.start, ++this.end);
      const binding = lookupEvents(this.keymap, pending.map(typeOfEvent), true);
      if (isKeymap(binding)) continue;
      const replacement = mayReplace(this.end) ? this.replacementFor(binding, pending) : undefined;
      if (replacement !== undefined) {
        events.splice(this.start, pending.length, ...replacement);
        this.skipTo(this.start + replacement.length);
        return replacement.length - pending.length;
      }
      this.skipTo(this.start + 1);
    }
    return undefined;
  }

  private replacementFor(binding: Value, pending: Value[]): readonly Value[] | undefined {
    const definition = binding instanceof LispSymbol && isKey(binding.definition) ? binding.definition : binding;
    if (isKey(definition)) return keyEvents(definition);
    if (!isFunction(definition)) return undefined;
    const key = withBinding(currentKeyRemapSequence.symbol, new LispVector(pending), () =>
      call1(definition, this.prompt),
    );
    if (key === nil) return undefined;
    return isKey(key) ? keyEvents(key) : error('Function returns invalid key sequence');
  }
}
