/** Reading a key sequence: events, translated as need be, until they are no prefix in the active keymaps. */
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { MODIFIER_BITS, SHIFT_BIT } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { carSafe, cdrSafe, Cons, cons } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { downcaseChar } from '../../text/case/table.ts';
import {
  applyModifiers,
  DOUBLE_BIT,
  DOWN_BIT,
  DRAG_BIT,
  parseModifiers,
  TRIPLE_BIT,
  UP_BIT,
} from '../event/modifiers.ts';
import { invoke } from '../invoke.ts';
import { findKeymap, isKeymap } from '../keymap/keymap.ts';
import { lookupEvents } from '../keymap/lookup.ts';
import { keyEcho } from './echo.ts';
import { hasUnreadEvents, isAtEndOfMacro, isHelpEvent, readEvent, unreadEvent } from './events.ts';
import { clearCommandKeys, commandKeys, keyArray } from './records.ts';
import { terminal } from './terminal.ts';
import { Translation, typeOfEvent } from './translation.ts';
import * as variables from './variables.ts';

export interface KeySequence {
  /** Empty at the end of a keyboard macro. */
  readonly events: readonly Value[];
  readonly binding: Value;
}

/** Where a mouse event happened, or nil. */
function positionOf(event: Value): Value {
  const position = carSafe(cdrSafe(event));
  return position instanceof Cons && invoke('windowp', position.car) !== nil ? position : nil;
}

/** The part of the frame or window that a mouse event was in. A bar belongs to no window. */
function areaOf(event: Value): Value {
  const area = carSafe(cdrSafe(carSafe(cdrSafe(event))));
  return area === intern('menu-bar') || area === intern('tab-bar') || positionOf(event) !== nil ? area : nil;
}

function withoutShift(event: Value): Value | undefined {
  if (event instanceof LispSymbol) {
    const { base, modifiers } = parseModifiers(event);
    return (modifiers & SHIFT_BIT) === 0 ? undefined : applyModifiers(modifiers & ~SHIFT_BIT, base);
  }
  if (typeof event !== 'number' || !variables.translateUpperCaseKeyBindings.isSet) return undefined;
  if ((event & SHIFT_BIT) !== 0) return event & ~SHIFT_BIT;
  const lower = downcaseChar(event & ~MODIFIER_BITS) | (event & MODIFIER_BITS);
  return lower === event ? undefined : lower;
}

/** The next simpler kind of a mouse event, `null` if it is one to ignore, or `undefined` if it has none. */
function simplerMouseEvent(event: Value): Value | undefined {
  if (!(event instanceof Cons && event.car instanceof LispSymbol)) return undefined;
  const { base, modifiers } = parseModifiers(event.car);
  const simpler = (removed: number, added = 0): Value =>
    cons(applyModifiers((modifiers & ~removed) | added, base), event.cdr);
  if ((modifiers & TRIPLE_BIT) !== 0) return simpler(TRIPLE_BIT, DOUBLE_BIT);
  if ((modifiers & DOUBLE_BIT) !== 0) return simpler(DOUBLE_BIT);
  if ((modifiers & DRAG_BIT) !== 0) return simpler(DRAG_BIT);
  return (modifiers & (DOWN_BIT | UP_BIT)) === 0 ? undefined : null;
}

class KeyReader {
  private readonly events: Value[] = [];
  private readonly decoding: Translation;
  private readonly functionKeys: Translation;
  private readonly translation: Translation;
  private keymaps: Value = nil;
  /** The details of the clicks that have been placed, which a click keeps when it falls back to a simpler kind. */
  private readonly placed = new Set<Value>();
  /** The event that was last stripped of its shift, and its index. */
  private shifted: { readonly event: Value; readonly index: number } | null = null;

  constructor(prompt: Value) {
    this.decoding = new Translation(variables.inputDecodeMap.value, prompt);
    this.functionKeys = new Translation(variables.localFunctionKeyMap.value, prompt);
    this.translation = new Translation(variables.keyTranslationMap.value, prompt);
  }

  read(keepsLastCase: boolean): KeySequence {
    const { events } = this;
    const binding = this.readUntilComplete();
    const restored = this.shifted;
    if (restored !== null && (keepsLastCase || binding === nil) && restored.index === events.length - 1) {
      events[restored.index] = restored.event;
    } else if (restored !== null) {
      variables.shiftTranslated.value = t;
    }
    return { events, binding };
  }

  private readUntilComplete(): Value {
    const { events } = this;
    while (!isAtEndOfMacro() || hasUnreadEvents()) {
      this.add(readEvent(events.length === 0) ?? nil);
      const binding = this.settle();
      if (binding !== undefined) return binding;
      // What is echoed is the sequence as translated so far.
      commandKeys.events = [...commandKeys.events.slice(0, commandKeys.sequenceStart), ...events];
    }
    events.length = 0;
    return nil;
  }

  private add(event: Value): void {
    const position = positionOf(event);
    commandKeys.raw.push(event);
    variables.lastNonmenuEvent.value = event;
    // Timers and filters may have changed the keymaps during the wait.
    if (this.events.length === 0) this.keymaps = invoke('current-active-maps', t, position);
    this.events.push(event);
  }

  /** A click, which a translation may have made, goes by the keymaps at its place and follows the name of its area. */
  private placeClick(): void {
    const { events } = this;
    const click = events[events.length - 1];
    if (!(click instanceof Cons) || this.placed.has(click.cdr)) return;
    this.placed.add(click.cdr);
    const [position, area] = [positionOf(click), areaOf(click)];
    if (events.length === 1 && position !== nil) this.keymaps = invoke('current-active-maps', t, position);
    variables.lastNonmenuEvent.value = click;
    if (!(area instanceof LispSymbol) || events.at(-2) === area) return;
    events.splice(-1, 0, area);
    for (const stage of [this.decoding, this.functionKeys, this.translation]) stage.shift(1);
  }

  /** The first binding along the events that is no prefix, or else the prefix's keymap, and how many events it takes. */
  private lookUp(): { binding: Value; length: number } {
    const { keymaps } = this;
    const events = this.events.map(typeOfEvent);
    const found = lookupEvents(keymaps, events, true);
    if (typeof found !== 'number') return { binding: found, length: events.length };
    return { binding: lookupEvents(keymaps, events.slice(0, found), true), length: found };
  }

  private isUnbound(): boolean {
    const { binding } = this.lookUp();
    return binding === nil || (binding instanceof LispSymbol && this.isUndefined(binding));
  }

  private isUndefined(command: LispSymbol): boolean {
    const remapped = invoke('command-remapping', command) ?? command;
    return remapped instanceof LispSymbol && remapped.name === 'undefined';
  }

  /** Applies one translation, and says whether there was any. */
  private translate(): boolean {
    const { events, decoding, functionKeys, translation } = this;
    if (decoding.advance(events, events.length, () => true) !== undefined) return true;
    const added = functionKeys.advance(events, decoding.start, (end) => end === events.length && this.isUnbound());
    if (added !== undefined) {
      decoding.shift(added);
      return true;
    }
    // A function key never hides a command, so nothing need wait for the rest of one.
    const { binding } = this.lookUp();
    if (decoding.start >= events.length && !isKeymap(binding) && !this.isUnbound()) functionKeys.skipTo(events.length);
    const more = translation.advance(events, functionKeys.start, () => true);
    if (more === undefined) return false;
    decoding.shift(more);
    functionKeys.shift(more);
    return true;
  }

  private replaceLast(...replacement: Value[]): void {
    const index = this.events.length - 1;
    this.events.splice(index, 1, ...replacement);
    for (const stage of [this.decoding, this.functionKeys, this.translation]) stage.rewind(index);
  }

  /** Tries a plainer form of the last event, which is unbound, and says whether there was one. */
  private fallBack(): boolean {
    const { events } = this;
    const last = events[events.length - 1];
    const simpler = simplerMouseEvent(last);
    if (simpler !== undefined) {
      this.replaceLast(...(simpler === null ? [] : [simpler]));
      if (events.length === 1 && events[0] === areaOf(last)) this.replaceLast();
      return true;
    }
    const plain = withoutShift(last);
    if (plain === undefined) return false;
    this.shifted = { event: last, index: events.length - 1 };
    this.replaceLast(plain);
    return true;
  }

  /** A click that is bound to a keymap goes on with what the user chooses from it. */
  private offerMenu(keymap: Value): Value | undefined {
    const click = this.events[this.events.length - 1];
    if (!terminal.isDevice || positionOf(click) === nil) return undefined;
    const chosen = listToArray(invoke('x-popup-menu', click, keymap));
    for (const event of chosen.toReversed()) unreadEvent(event);
    return chosen.length === 0 ? intern('ignore') : undefined;
  }

  /** The binding of the events so far, or `undefined` if it takes more of them to tell. */
  private settle(): Value | undefined {
    const { events } = this;
    for (;;) {
      while (this.translate());
      if (events.length === 0) return undefined;
      this.placeClick();
      const { binding, length } = this.lookUp();
      keyEcho.keymap = findKeymap(binding);
      if (binding !== nil && isKeymap(binding)) return this.offerMenu(binding);
      if (binding === nil && length > this.translation.start) return undefined;
      while (events.length > length) unreadEvent(events.pop() ?? nil);
      if (binding !== nil) return binding;
      if (length > 1 && isHelpEvent(events[length - 1])) return variables.prefixHelpCommand.value;
      if (!this.fallBack()) return nil;
    }
  }
}

export function readKeySequence(prompt: Value, keepsLastCase: boolean): KeySequence {
  const start = commandKeys.events.length;
  commandKeys.sequenceStart = start;
  commandKeys.raw = [];
  variables.lastNonmenuEvent.value = nil;
  const sequence = withUnwinding(() => {
    const { isReading, prompt: outerPrompt, keymap } = keyEcho;
    recordUnwind(() => Object.assign(keyEcho, { isReading, prompt: outerPrompt, keymap }));
    keyEcho.keymap = nil;
    keyEcho.isReading = true;
    keyEcho.prompt = prompt;
    return new KeyReader(prompt).read(keepsLastCase);
  });
  commandKeys.events = [...commandKeys.events.slice(0, start), ...sequence.events];
  commandKeys.sequenceStart = start;
  variables.numInputKeys.value = variables.numInputKeys.integerOr(0) + 1;
  return sequence;
}

function readKeys(prompt: Value, continuesEcho: Value, keepsLastCase: Value): readonly Value[] {
  if (prompt !== nil) checkString(prompt);
  if (continuesEcho === nil) clearCommandKeys();
  return withUnwinding(() => {
    specbind(intern('input-method-exit-on-first-char'), t);
    specbind(intern('input-method-use-echo-area'), t);
    return readKeySequence(prompt, keepsLastCase !== nil).events;
  });
}

defun('read-key-sequence', { min: 1, max: 6 }, (prompt, continuesEcho, keepsLastCase) =>
  keyArray(readKeys(prompt, continuesEcho, keepsLastCase)),
);

defun('read-key-sequence-vector', { min: 1, max: 6 }, (prompt, continuesEcho, keepsLastCase) => {
  return new LispVector([...readKeys(prompt, continuesEcho, keepsLastCase)]);
});
