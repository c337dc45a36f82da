/**
 * The modifiers of events. A character carries them as high bits, and a symbol as prefixes of its
 * name, whose canonical order is that of `PREFIXES`.
 */
import { defun } from '../../eval/define.ts';
import { ALT_BIT, CONTROL_BIT, HYPER_BIT, META_BIT, SHIFT_BIT, SUPER_BIT } from '../../object/character.ts';
import { checkSymbol } from '../../object/check.ts';
import { carSafe, Cons, cons } from '../../object/cons.ts';
import { getProperty, list, listFrom, listToArray, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { asSymbol, LispSymbol, symbolAsValue } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';

export const UP_BIT = 1;
export const DOWN_BIT = 2;
export const DRAG_BIT = 4;
export const CLICK_BIT = 8;
export const DOUBLE_BIT = 16;
export const TRIPLE_BIT = 32;

/** The bits of a character event that count. */
export const EVENT_BITS = META_BIT | (META_BIT - 1);

const PREFIXES: readonly (readonly [string, number])[] = [
  ['A-', ALT_BIT],
  ['C-', CONTROL_BIT],
  ['H-', HYPER_BIT],
  ['M-', META_BIT],
  ['S-', SHIFT_BIT],
  ['s-', SUPER_BIT],
  ['double-', DOUBLE_BIT],
  ['triple-', TRIPLE_BIT],
  ['up-', UP_BIT],
  ['down-', DOWN_BIT],
  ['drag-', DRAG_BIT],
];

/** In the order in which `event-modifiers` lists them. */
const NAMES: readonly (readonly [string, number])[] = [
  ['meta', META_BIT],
  ['control', CONTROL_BIT],
  ['shift', SHIFT_BIT],
  ['hyper', HYPER_BIT],
  ['super', SUPER_BIT],
  ['alt', ALT_BIT],
  ['triple', TRIPLE_BIT],
  ['double', DOUBLE_BIT],
  ['click', CLICK_BIT],
  ['drag', DRAG_BIT],
  ['down', DOWN_BIT],
  ['up', UP_BIT],
];

const CLICKABLE = /^(?:mouse-\d$|wheel-.)/;
/** Lists that start with one of these are events, although they may hold nothing but symbols. */
const EVENT_HEADS = ['help-echo', 'vertical-line', 'mode-line', 'tab-line', 'header-line'];

const elementMask = intern('event-symbol-element-mask');
const elements = intern('event-symbol-elements');
const eventKind = intern('event-kind');

export interface ParsedEvent {
  readonly base: LispSymbol;
  readonly modifiers: number;
}

/** Takes an event symbol apart, and notes the parts in its plist, where Lisp looks for them. */
export function parseModifiers(symbol: LispSymbol): ParsedEvent {
  const known = getProperty(symbol, elementMask);
  if (known instanceof Cons) {
    const base = asSymbol(known.car);
    const modifiers = carSafe(known.cdr);
    if (base !== undefined && typeof modifiers === 'number') return { base, modifiers };
  }
  let { name } = symbol;
  let modifiers = 0;
  const startsName = ([prefix]: readonly [string, number]): boolean => name.startsWith(prefix);
  for (let found = PREFIXES.find(startsName); found !== undefined; found = PREFIXES.find(startsName)) {
    name = name.slice(found[0].length);
    modifiers |= found[1];
  }
  const isPlainPress = (modifiers & (DOWN_BIT | DRAG_BIT | DOUBLE_BIT | TRIPLE_BIT)) === 0;
  if (isPlainPress && CLICKABLE.test(name)) modifiers |= CLICK_BIT;
  const base = intern(name);
  const names = NAMES.filter(([, bit]) => (modifiers & bit) !== 0).map(([modifier]) => intern(modifier));
  putProperty(symbol, elementMask, list(symbolAsValue(base), modifiers));
  putProperty(symbol, elements, cons(symbolAsValue(base), listFrom(names)));
  return { base, modifiers };
}

/** The prefixes that stand for `modifiers`, such as "C-M-". */
export function modifierPrefix(modifiers: number): string {
  let text = '';
  for (const [prefix, bit] of PREFIXES) if ((modifiers & bit) !== 0) text += prefix;
  return text;
}

/** The event symbol for `base` with `modifiers`. It is of the same `event-kind`. */
export function applyModifiers(modifiers: number, base: LispSymbol): LispSymbol {
  const symbol = intern(modifierPrefix(modifiers) + base.name);
  const kind = getProperty(base, eventKind);
  if (kind !== nil && getProperty(symbol, eventKind) === nil) putProperty(symbol, eventKind, kind);
  return symbol;
}

const canonicalSymbols = new WeakMap<LispSymbol, LispSymbol>();

/** What keymaps know `event` by: its head, with the modifiers in canonical order. */
export function eventKey(event: Value): Value {
  const head = event instanceof Cons ? event.car : event;
  if (typeof head === 'number') return head & EVENT_BITS;
  if (!(head instanceof LispSymbol)) return head;
  let canonical = canonicalSymbols.get(head);
  if (canonical === undefined) {
    const { base, modifiers } = parseModifiers(head);
    canonical = applyModifiers(modifiers, base);
    canonicalSymbols.set(head, canonical);
  }
  return symbolAsValue(canonical);
}

/** The bit of a modifier that is given by its name or its letter, or 0 if `value` is none. */
export function modifierBit(value: Value): number {
  const name = asSymbol(value)?.name;
  if (name === undefined) return 0;
  if (name === 'ctrl') return CONTROL_BIT;
  const entry = name.length === 1 ? PREFIXES.find(([prefix]) => prefix === `${name}-`) : undefined;
  return (entry ?? NAMES.find(([modifier]) => modifier === name))?.[1] ?? 0;
}

function isBetween(char: number, first: string, last: string): boolean {
  return char >= first.charCodeAt(0) && char <= last.charCodeAt(0);
}

/** `char` with the control modifier: an ASCII control character where there is one. */
export function controlChar(char: number): number {
  if (isBetween(char, 'A', 'Z')) return (char & 0x1f) | SHIFT_BIT;
  if (isBetween(char, '@', '_') || isBetween(char, 'a', 'z')) return char & 0x1f;
  return char >= 0 && char < 0x20 ? char : char | CONTROL_BIT;
}

function modifyChar(char: number, modifiers: number): number {
  const isCapitalized = (modifiers & SHIFT_BIT) !== 0 && isBetween(char, 'a', 'z');
  const base = isCapitalized ? char - 0x20 : char;
  const others = modifiers & ~CONTROL_BIT & ~(isCapitalized ? SHIFT_BIT : 0);
  return ((modifiers & CONTROL_BIT) !== 0 ? controlChar(base) : base) | others;
}

/** Whether `value` describes an event type as a list, like `(control meta ?x)`. */
export function isEventDescription(value: Value): value is Cons {
  if (!(value instanceof Cons) || EVENT_HEADS.includes(asSymbol(value.car)?.name ?? '')) return false;
  let tail: Value = value;
  while (tail instanceof Cons && (typeof tail.car === 'number' || asSymbol(tail.car) !== undefined)) tail = tail.cdr;
  return tail === nil;
}

export const eventConvertList = defun('event-convert-list', { min: 1, max: 1 }, (description): Value => {
  const parts = listToArray(description);
  let modifiers = 0;
  let base: Value = nil;
  for (const [index, part] of parts.entries()) {
    const bit = index < parts.length - 1 ? modifierBit(part) : 0;
    modifiers |= bit;
    if (bit !== 0) continue;
    if (base !== nil) error('Two bases given in one event');
    base = part;
  }
  if (typeof base === 'number') return modifyChar(base, modifiers);
  const symbol = asSymbol(base) ?? error('Invalid base event');
  if (symbol.name.length === 1) return modifyChar(symbol.name.charCodeAt(0), modifiers);
  return symbolAsValue(applyModifiers(modifiers, symbol));
});

defun('internal-event-symbol-parse-modifiers', { min: 1, max: 1 }, (value) => {
  const symbol = checkSymbol(value);
  parseModifiers(symbol);
  return getProperty(symbol, elements);
});
