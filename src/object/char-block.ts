/**
 * The blocks of a char-table, which Lisp prints as sub-char-tables. A table's own 64 entries are
 * depth 0. Each entry is the value of all its characters, or a block of the next depth.
 */
import { Opaque } from './opaque.ts';
import { defineStoredType, Lazy } from './persistence.ts';
import { error } from './signal.ts';
import { LispString } from './string.ts';
import { nil, type Value } from './value.ts';
import { filledArray } from './vector.ts';

export const LEAF_DEPTH = 3;
/** By depth: how many entries there are, and how many bits of a character lie within one entry. */
export const ENTRY_COUNTS = [64, 16, 32, 128] as const;
export const ENTRY_BITS = [16, 12, 7, 0] as const;

export class SubCharTable extends Opaque {
  readonly depth: number;
  readonly minChar: number;
  /** The entries, or the box from which the image will supply them. */
  private loaded: Value[] | null;
  private pending: Lazy<Value[]> | null = null;

  constructor(depth: number, minChar: number, entries: Value[] | null) {
    super();
    this.depth = depth;
    this.minChar = minChar;
    this.loaded = entries;
  }

  override get typeName(): string {
    return 'sub-char-table';
  }

  get entries(): Value[] {
    return this.loaded ?? (this.loaded = this.pending?.value ?? []);
  }

  get stored(): Lazy<Value[]> {
    return this.pending ?? Lazy.of(this.entries);
  }

  set stored(entries: Lazy<Value[]>) {
    this.pending = entries;
  }

  /** What is printed between `#^^[` and `]`. */
  slots(): Value[] {
    return [this.depth, this.minChar, ...this.entries];
  }

  /** Replaces each value that the block itself holds, as the reader does for `#1#`. */
  replaceSlots(replace: (value: Value) => Value): void {
    this.entries.forEach((entry, at, entries) => (entries[at] = replace(entry)));
  }

  override equals(other: Opaque, same: (a: Value, b: Value) => boolean): boolean {
    if (!(other instanceof SubCharTable) || other.depth !== this.depth || other.minChar !== this.minChar) return false;
    return this.entries.every((entry, at) => same(entry, other.entries[at]));
  }

  override hash(): number {
    return this.minChar + this.depth;
  }
}

defineStoredType('sub-char-table', SubCharTable, {
  blank: () => new SubCharTable(LEAF_DEPTH, 0, null),
  fields: ['depth', 'minChar', 'stored'],
});

/** Signals unless each block among `entries` lies one level below `depth`, which lookups rely on. */
export function checkNesting(entries: readonly Value[], depth: number): void {
  if (entries.some((entry) => entry instanceof SubCharTable && entry.depth !== depth + 1)) {
    error('Invalid depth in sub-char-table');
  }
}

/** The block that is written `#^^[SLOTS]`. */
export function subCharTableFromSlots(slots: readonly Value[]): SubCharTable {
  const [depth, minChar] = slots;
  if (slots.length < 2) error('Invalid size of sub-char-table');
  if (depth !== 1 && depth !== 2 && depth !== 3) error('Invalid depth in sub-char-table');
  if (slots.length - 2 !== ENTRY_COUNTS[depth]) error('Invalid size in sub-char-table');
  if (typeof minChar !== 'number' || minChar < 0 || minChar > 0x3fffff) {
    error('Invalid minimum character in sub-char-table');
  }
  const entries = slots.slice(2);
  checkNesting(entries, depth);
  return new SubCharTable(depth, minChar, entries);
}

export function copyEntries(entries: readonly Value[]): Value[] {
  return entries.map((entry) =>
    entry instanceof SubCharTable ? new SubCharTable(entry.depth, entry.minChar, copyEntries(entry.entries)) : entry,
  );
}

const PACKED_AS_SEQUENCE = 1;
const PACKED_AS_RUNS = 2;
const RUN_LENGTH_BASE = 128;

/**
 * The 128 values for which a string stands in the Unicode property files, if it is in one of their
 * two packed forms. After a leading 1 come an index and the values from there on, with 0 for nil.
 * After a leading 2 come values, each followed by 128 plus its count if it is repeated.
 */
export function unpackLeaf(packed: Value): Value[] | undefined {
  if (!(packed instanceof LispString) || packed.length === 0) return undefined;
  const form = packed.at(0);
  if (form !== PACKED_AS_SEQUENCE && form !== PACKED_AS_RUNS) return undefined;
  const codes = packed.elements();
  const values = filledArray(ENTRY_COUNTS[LEAF_DEPTH], nil);
  if (form === PACKED_AS_SEQUENCE) {
    for (let at = 2, index = codes[1]; at < codes.length && index < values.length; at++) {
      values[index++] = codes[at] === 0 ? nil : codes[at];
    }
    return values;
  }
  for (let at = 1, index = 0; at < codes.length;) {
    const value = codes[at++];
    const count = at < codes.length && codes[at] >= RUN_LENGTH_BASE ? codes[at++] - RUN_LENGTH_BASE : 1;
    values.fill(value, index, (index += count));
  }
  return values;
}
