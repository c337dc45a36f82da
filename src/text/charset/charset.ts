/** A coded character set. Charsets refer to each other by ID, so that each is decoded from an image alone. */
import { defineRoot, defineStoredType, type Lazy } from '../../object/persistence.ts';
import { type LispSymbol, nilSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { CodeSpace } from './code-space.ts';
import { CharsetMap } from './map.ts';
import { Memo, UNKNOWN } from './memo.ts';

/** The IDs of the charsets that the core defines. */
export const CharsetId = { ascii: 0, latin1: 1, unicode: 2, emacs: 3, eightBit: 4 } as const;

/** Part of another charset: its codes from `min` to `max`, moved by `offset`. */
export interface Part {
  readonly parent: number;
  readonly min: number;
  readonly max: number;
  readonly offset: number;
}

export type RangeVisitor = (from: number, to: number) => void;

/** Every charset, by ID. */
export const charsets = defineRoot<Lazy<Charset>[]>('charsets', () => []);

export function charsetById(id: number): Charset {
  return charsets.value[id].value;
}

/** Drops all that was read or worked out from maps. A change of one charset affects those that it is part of. */
export function forgetTables(): void {
  for (const charset of charsets.value) if (charset.isMade) charset.value.forgetTable();
}

/** Exactly one of `codeOffset`, `map` and `parts` says what the characters are. */
export class Charset {
  id = 0;
  name: LispSymbol = nilSymbol;
  plist: Value = nil;
  dimension = 1;
  bounds: number[] = [];
  minCode: number | null = null;
  maxCode: number | null = null;
  isAsciiCompatible = false;
  /** Each of these is -1 if the charset has none. */
  isoFinal = -1;
  isoRevision = -1;
  emacsMuleId = -1;

  /** The character of the first code point, which the others follow in order, or -1. */
  codeOffset = -1;
  map: Value = nil;
  parts: Part[] = [];
  /** With a `codeOffset`: the Unicode characters that take the place of the charset's own. */
  unifyMap: Value = nil;
  isUnified = false;

  private knownSpace: CodeSpace | null = null;
  private knownTable: CharsetMap | null = null;
  private decoded = new Memo();
  private encoded = new Memo();

  get space(): CodeSpace {
    return (this.knownSpace ??= new CodeSpace(this.dimension, this.bounds, this.minCode, this.maxCode));
  }

  /** Whether ISO 2022 counts this among the sets of 96 characters a byte, rather than 94. */
  get has96(): boolean {
    return this.bounds[1] - this.bounds[0] + 1 === 96;
  }

  private get table(): CharsetMap | null {
    if (this.map === nil && !this.isUnified) return null;
    return (this.knownTable ??= new CharsetMap(this.map ?? this.unifyMap, this.space));
  }

  forgetTable(): void {
    this.knownTable = null;
    this.decoded = new Memo();
    this.encoded = new Memo();
  }

  /** The character of `code`, or -1. */
  decode(code: number): number {
    if (code < 0x80 && code >= 0 && this.isAsciiCompatible) return code;
    const known = this.decoded.get(code);
    return known !== UNKNOWN ? known : this.decoded.keep(code, this.findChar(code));
  }

  /** The code of `char`, or -1. */
  encode(char: number): number {
    if (char < 0x80 && this.isAsciiCompatible) return char;
    const known = this.encoded.get(char);
    return known !== UNKNOWN ? known : this.encoded.keep(char, this.findCode(char));
  }

  private findChar(code: number): number {
    const { space } = this;
    if (code < space.minCode || code > space.maxCode) return -1;
    for (const { parent, min, max, offset } of this.parts) {
      const char = code - offset >= min && code - offset <= max ? charsetById(parent).decode(code - offset) : -1;
      if (char >= 0) return char;
    }
    const index = this.parts.length > 0 ? -1 : space.indexOf(code);
    if (index < 0) return -1;
    const mapped = this.table?.chars[index] ?? -1;
    return mapped >= 0 || this.codeOffset < 0 ? mapped : this.codeOffset + index;
  }

  private findCode(char: number): number {
    for (const { parent, min, max, offset } of this.parts) {
      const code = charsetById(parent).encode(char);
      if (code >= min && code <= max) return code + offset;
    }
    const { space, codeOffset } = this;
    const index = this.table?.indexOf(char) ?? -1;
    if (index >= 0) return space.codeAt(index);
    return codeOffset >= 0 && char >= codeOffset && char - codeOffset < space.size
      ? space.codeAt(char - codeOffset)
      : -1;
  }

  /** Visits the characters of the codes from `fromCode` to `toCode`, as ranges with both ends included. */
  forEachRange(visit: RangeVisitor, fromCode = 0, toCode = Infinity): void {
    const { space, table, codeOffset } = this;
    const from = Math.max(fromCode, space.minCode);
    const to = Math.min(toCode, space.maxCode);
    for (const { parent, min, max, offset } of this.parts) {
      charsetById(parent).forEachRange(visit, Math.max(from - offset, min), Math.max(0, Math.min(to - offset, max)));
    }
    if (table !== null) forEachRun(table.charsWithin(space.countBelow(from), space.countBelow(to + 1)), visit);
    if (codeOffset >= 0) visit(codeOffset + space.indexOf(from), codeOffset + space.indexOf(to));
  }
}

function forEachRun(sorted: Int32Array, visit: RangeVisitor): void {
  let first = 0;
  for (let at = 1; at <= sorted.length; at++) {
    if (at < sorted.length && sorted[at] <= sorted[at - 1] + 1) continue;
    visit(sorted[first], sorted[at - 1]);
    first = at;
  }
}

defineStoredType('charset', Charset, {
  blank: () => new Charset(),
  fields: [
    'id',
    'name',
    'plist',
    'dimension',
    'bounds',
    'minCode',
    'maxCode',
    'isAsciiCompatible',
    'isoFinal',
    'isoRevision',
    'emacsMuleId',
    'codeOffset',
    'map',
    'parts',
    'unifyMap',
    'isUnified',
  ],
});
