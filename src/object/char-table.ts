/**
 * Char-tables: a value for every character, in a tree of blocks (see `char-block.ts`). Where that
 * is nil, the default value applies, and then the parent.
 */
import { allocated } from './allocation.ts';
import { checkNesting, copyEntries, ENTRY_BITS, ENTRY_COUNTS, SubCharTable, unpackLeaf } from './char-block.ts';
import { MAX_CHAR } from './character.ts';
import { intern } from './obarray.ts';
import { Opaque } from './opaque.ts';
import { defineStoredType } from './persistence.ts';
import { signal, wrongType } from './signal.ts';
import { LispString } from './string.ts';
import { nil, type Value } from './value.ts';
import { filledArray } from './vector.ts';

export { SubCharTable, subCharTableFromSlots } from './char-block.ts';

/** Advances at every change of any char-table: a cache is good while it stands still. */
export const charTableClock = { now: 0 };

const unicodePropertySubtype = intern('char-code-property-table');
const UNICODE_PROPERTY_EXTRAS = 5;
/** The default value, the parent, the subtype and the ASCII block are printed before the entries. */
const HEADER_SLOTS = 4;
const LAST_ASCII = 127;

export type RunVisitor = (from: number, to: number, value: Value) => void;

export class CharTable extends Opaque {
  subtype: Value;
  /** Write them with `setExtra` if a cache depends on them. */
  extras: Value[];
  private entries: Value[];
  /** The entry that covers the ASCII characters, to save the descent. */
  private ascii: Value;
  private fallback: Value;
  private ancestor: CharTable | null = null;
  private changedAt = 0;

  /** As with `make-char-table`, `initial` is also the default value and fills the extra slots. */
  constructor(subtype: Value, initial: Value = nil, extraCount = 0) {
    super();
    this.subtype = subtype;
    this.extras = filledArray(extraCount, initial);
    this.entries = filledArray(ENTRY_COUNTS[0], initial);
    this.ascii = initial;
    this.fallback = initial;
    allocated.vectorCells += HEADER_SLOTS + ENTRY_COUNTS[0] + extraCount;
  }

  override get typeName(): string {
    return 'char-table';
  }

  get defaultValue(): Value {
    return this.fallback;
  }

  set defaultValue(value: Value) {
    this.fallback = value;
    this.touch();
  }

  get parent(): CharTable | null {
    return this.ancestor;
  }

  set parent(parent: CharTable | null) {
    this.ancestor = parent;
    this.touch();
  }

  /** A number that differs from before if this table or one that it inherits from has changed. */
  get version(): number {
    return this.ancestor === null ? this.changedAt : Math.max(this.changedAt, this.ancestor.version);
  }

  /** Whether this is a table of a Unicode property, whose last blocks may be packed in strings. */
  get isUnicodeProperty(): boolean {
    return this.subtype === unicodePropertySubtype && this.extras.length === UNICODE_PROPERTY_EXTRAS;
  }

  /** `aref`. */
  get(char: number): Value {
    const value = this.getOwn(char);
    if (value !== nil) return value;
    return this.fallback !== nil || this.ancestor === null ? this.fallback : this.ancestor.get(char);
  }

  /** What is stored for `char`, regardless of the default value and the parent. */
  getOwn(char: number): Value {
    if (char <= LAST_ASCII) {
      const { ascii } = this;
      return ascii instanceof SubCharTable ? ascii.entries[char] : ascii;
    }
    const plane = this.entries[char >> 16];
    if (!(plane instanceof SubCharTable)) return plane;
    const page = plane.entries[(char >> 12) & 15];
    if (!(page instanceof SubCharTable)) return page;
    let leaf = page.entries[(char >> 7) & 31];
    if (leaf instanceof LispString) leaf = this.unpacked(page.entries, 2, char);
    return leaf instanceof SubCharTable ? leaf.entries[char & 127] : leaf;
  }

  set(char: number, value: Value): void {
    let { entries } = this;
    for (let depth = 0; depth < 3; depth++) entries = this.divided(entries, depth, char).entries;
    entries[char & 127] = value;
    if (char <= LAST_ASCII) this.findAscii();
    this.touch();
  }

  /** Sets the characters from `from` to `to`, both included. */
  setRange(from: number, to: number, value: Value): void {
    if (from > to) return;
    this.assign(this.entries, 0, from, to, value);
    if (from <= LAST_ASCII) this.findAscii();
    this.touch();
  }

  setExtra(index: number, value: Value): void {
    this.extras[index] = value;
    this.touch();
  }

  /** `copy-sequence`. */
  copy(): CharTable {
    const copy = new CharTable(this.subtype);
    copy.extras = this.extras.slice();
    copy.entries = copyEntries(this.entries);
    copy.fallback = this.fallback;
    copy.ancestor = this.ancestor;
    copy.findAscii();
    return copy;
  }

  /**
   * Visits each longest run of characters with one non-nil value, in order and with both ends
   * included, as `map-char-table` does. `visit` may change the table.
   */
  forEachRun(visit: RunVisitor, from = 0, to = MAX_CHAR): void {
    for (let start = from; start <= to;) {
      const value = this.getOwn(start) ?? this.fallback;
      const end = this.runEnd(start, to);
      if (value !== nil) visit(start, end, value);
      else this.ancestor?.forEachRun(visit, start, end);
      start = end + 1;
    }
  }

  /** The last character up to `limit` that has the value of all from `start` on, the parent aside. */
  runEnd(start: number, limit = MAX_CHAR): number {
    const change = this.findChange(this.entries, 0, start, limit, this.getOwn(start) ?? this.fallback);
    return Math.min(change - 1, limit);
  }

  /** Replaces each block whose entries are all the same by that one value. */
  optimize(same: (a: Value, b: Value) => boolean): void {
    const merged = (entry: Value): Value => {
      if (!(entry instanceof SubCharTable)) return entry;
      entry.replaceSlots(merged);
      const [first] = entry.entries;
      const isPacked = entry.depth === 2 && this.isUnicodeProperty && first instanceof LispString;
      if (first instanceof SubCharTable || isPacked) return entry;
      return entry.entries.every((other, at) => at === 0 || same(other, first)) ? first : entry;
    };
    this.entries = this.entries.map(merged);
    this.findAscii();
    this.touch();
  }

  /** What is printed between `#^[` and `]`. */
  slots(): Value[] {
    return [this.fallback, this.ancestor, this.subtype, this.ascii, ...this.entries, ...this.extras];
  }

  /** The inverse of `slots`. */
  setSlots(slots: readonly Value[]): void {
    const extrasStart = HEADER_SLOTS + ENTRY_COUNTS[0];
    if (slots.length < extrasStart) signal('invalid-read-syntax', 'Invalid size char-table');
    const [fallback, parent, subtype] = slots;
    const entries = slots.slice(HEADER_SLOTS, extrasStart);
    checkNesting(entries, 0);
    this.fallback = fallback;
    this.ancestor = parent instanceof CharTable && !parent.descendsFrom(this) ? parent : null;
    this.subtype = subtype;
    this.entries = entries;
    this.extras = slots.slice(extrasStart);
    this.findAscii();
    this.touch();
  }

  /** Replaces each value that the table itself holds, as the reader does for `#1#`. */
  replaceSlots(replace: (value: Value) => Value): void {
    this.setSlots(this.slots().map((slot) => replace(slot)));
  }

  /** Whether `table` is this one or among those that it inherits from. */
  descendsFrom(table: CharTable): boolean {
    return this === table || (this.ancestor?.descendsFrom(table) ?? false);
  }

  override equals(other: Opaque, same: (a: Value, b: Value) => boolean): boolean {
    if (!(other instanceof CharTable) || other.extras.length !== this.extras.length) return false;
    const others = other.slots();
    return this.slots().every((slot, at) => same(slot, others[at]));
  }

  override hash(hashOf: (value: Value) => number): number {
    return hashOf(this.subtype) ^ hashOf(this.fallback);
  }

  private touch(): void {
    this.changedAt = ++charTableClock.now;
  }

  private findAscii(): void {
    let entry = this.entries[0];
    while (entry instanceof SubCharTable && entry.depth < 3) entry = this.unpacked(entry.entries, entry.depth, 0);
    this.ascii = entry;
  }

  /** The entry for `char` among `entries`, after making a block of it if it is a packed one. */
  private unpacked(entries: Value[], depth: number, char: number): Value {
    const index = (char >> ENTRY_BITS[depth]) & (entries.length - 1);
    const values = depth === 2 && this.isUnicodeProperty ? unpackLeaf(entries[index]) : undefined;
    if (values !== undefined) entries[index] = new SubCharTable(3, char & ~127, values);
    return entries[index];
  }

  /** The block for `char` among `entries`, which is made if there is none. */
  private divided(entries: Value[], depth: number, char: number): SubCharTable {
    const entry = this.unpacked(entries, depth, char);
    if (entry instanceof SubCharTable) return entry;
    const bits = ENTRY_BITS[depth];
    const block = new SubCharTable(depth + 1, (char >> bits) << bits, filledArray(ENTRY_COUNTS[depth + 1], entry));
    entries[(char >> bits) & (entries.length - 1)] = block;
    allocated.vectorCells += ENTRY_COUNTS[depth + 1];
    return block;
  }

  /** `from` and `to` both lie within `entries`. */
  private assign(entries: Value[], depth: number, from: number, to: number, value: Value): void {
    const bits = ENTRY_BITS[depth];
    const within = (1 << bits) - 1;
    for (let start = from; start <= to; start = (start | within) + 1) {
      const end = Math.min(start | within, to);
      if (end - start === within) entries[(start >> bits) & (entries.length - 1)] = value;
      else this.assign(this.divided(entries, depth, start).entries, depth + 1, start, end, value);
    }
  }

  /** The first character from `from` to `to` whose value is not `value`, or else one beyond `to`. */
  private findChange(entries: Value[], depth: number, from: number, to: number, value: Value): number {
    const bits = ENTRY_BITS[depth];
    const within = (1 << bits) - 1;
    for (let start = from; start <= to; start = (start | within) + 1) {
      let entry = entries[(start >> bits) & (entries.length - 1)];
      if (entry instanceof LispString) entry = this.unpacked(entries, depth, start);
      if (depth < 3 && entry instanceof SubCharTable) {
        const end = Math.min(start | within, to);
        const change = this.findChange(entry.entries, depth + 1, start, end, value);
        if (change <= end) return change;
      } else if ((entry ?? this.fallback) !== value) {
        return start;
      }
    }
    return to + 1;
  }
}

defineStoredType('char-table', CharTable, {
  blank: () => new CharTable(nil),
  fields: ['subtype', 'extras', 'entries', 'ascii', 'fallback', 'ancestor'],
});

/** The table that is written `#^[SLOTS]`. */
export function charTableFromSlots(slots: readonly Value[]): CharTable {
  const table = new CharTable(nil);
  table.setSlots(slots);
  return table;
}

export function checkCharTable(value: Value): CharTable {
  return value instanceof CharTable ? value : wrongType('char-table-p', value);
}
