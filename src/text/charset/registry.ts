/** The names and priorities of charsets. Nothing here needs a charset to be decoded from the image. */
import { defvar } from '../../eval/defvar.ts';
import { isRawByte, MAX_UNICODE_CHAR } from '../../object/character.ts';
import { cons } from '../../object/cons.ts';
import { defineRoot, Lazy } from '../../object/persistence.ts';
import { wrongType } from '../../object/signal.ts';
import { asSymbol, type LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { type Charset, charsetById, CharsetId, charsets } from './charset.ts';

const charsetList = defvar('charset-list', nil);
defvar('current-iso639-language', nil);

const idsByName = defineRoot('charset-names', () => new Map<string, number>());
const supplementaryIds = defineRoot('supplementary-charsets', () => new Set<number>());
/** `firstUnpreferred` is the first in `order` that the last `set-charset-priority` did not name, or -1. */
const priorities = defineRoot('charset-priorities', () => ({ order: [] as number[], firstUnpreferred: -1 }));
/** The charsets that ISO 2022 can designate, by `isoKey`, and those of emacs-mule, by their ID there. */
export const isoCharsets = defineRoot('iso-charsets', () => new Map<number, number>());
export const emacsMuleCharsets = defineRoot('emacs-mule-charsets', () => new Map<number, number>());

/** Advances when a charset or a priority changes: a cache is good while it stands still. */
export const charsetClock = { now: 0 };

export function isoKey(dimension: number, has96: boolean, final: number): number {
  return (dimension << 9) | (has96 ? 0x100 : 0) | final;
}

export function findCharsetId(name: Value): number | undefined {
  const symbol = asSymbol(name);
  return symbol === undefined ? undefined : idsByName.value.get(symbol.name);
}

export function checkCharsetId(name: Value): number {
  return findCharsetId(name) ?? wrongType('charsetp', name);
}

export function checkCharset(name: Value): Charset {
  return charsetById(checkCharsetId(name));
}

export function nameCharset(name: LispSymbol, id: number): void {
  idsByName.value.set(name.name, id);
  charsetList.value = cons(name, charsetList.value);
}

/** Gives `charset` its ID. One that is defined again keeps the ID and the priority that it had. */
export function registerCharset(charset: Charset, isSupplementary: boolean): void {
  const known = findCharsetId(charset.name);
  const id = (charset.id = known ?? charsets.value.length);
  const box = new Lazy(() => charset);
  box.value = charset;
  charsets.value[id] = box;
  if (charset.isoFinal >= 0) isoCharsets.value.set(isoKey(charset.dimension, charset.has96, charset.isoFinal), id);
  if (charset.emacsMuleId >= 0) emacsMuleCharsets.value.set(charset.emacsMuleId, id);
  charsetClock.now++;
  if (known !== undefined) return;
  nameCharset(charset.name, id);
  const { order } = priorities.value;
  const place = isSupplementary ? -1 : order.findIndex((other) => supplementaryIds.value.has(other));
  order.splice(place < 0 ? order.length : place, 0, id);
  if (isSupplementary) supplementaryIds.value.add(id);
}

/** The IDs of all charsets, highest priority first. */
export function charsetOrder(): readonly number[] {
  return priorities.value.order;
}

export function preferCharsets(ids: readonly number[]): void {
  const preferred = new Set(ids);
  const others = charsetOrder().filter((id) => !preferred.has(id));
  priorities.value = { order: [...preferred, ...others], firstUnpreferred: others[0] ?? -1 };
  charsetClock.now++;
}

/** The first of `candidates` that has `char`. */
export function charsetAmong(char: number, candidates: readonly Charset[]): Charset | undefined {
  for (const charset of candidates) if (charset.encode(char) >= 0) return charset;
  return undefined;
}

/** The charset of highest priority that has `char`. Unicode goes before any that is not preferred. */
export function charsetOfChar(char: number): Charset {
  if (char < 0x80) return charsetById(CharsetId.ascii);
  const { order, firstUnpreferred } = priorities.value;
  for (const id of order) {
    if (id === firstUnpreferred && char <= MAX_UNICODE_CHAR) return charsetById(CharsetId.unicode);
    if (charsetById(id).encode(char) >= 0) return charsetById(id);
  }
  return charsetById(isRawByte(char) ? CharsetId.eightBit : CharsetId.emacs);
}
