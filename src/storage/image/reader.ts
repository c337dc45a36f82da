/** Opening an image. Symbols, their cells and the roots are then decoded as they are used. */
import { primitives } from '../../eval/define.ts';
import { builtInVariables } from '../../eval/defvar.ts';
import { unitsToString } from '../../object/character.ts';
import { initialObarray, type SymbolSource } from '../../object/obarray.ts';
import { type Lazy, roots } from '../../object/persistence.ts';
import { type CellSource, LispSymbol, setCellSource, Trap } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { checksumOf } from './checksum.ts';
import { Decoder, restoreVariable } from './decoder.ts';
import { FORMAT_VERSION, hashName, Header, MAGIC, SymbolWord, Tag } from './format.ts';
import { migrations } from './migrations.ts';

/** Says why some bytes cannot be used as an image. */
export class ImageError extends Error {}

function wordsOf(bytes: Uint8Array, verify: boolean): Uint32Array {
  const start = unitsToString(bytes, 0, Math.min(bytes.length, MAGIC.length));
  if (bytes.length === 0 || !MAGIC.startsWith(start)) throw new ImageError('it is not an Eland image');
  if (bytes.length < 4 * Header.size) throw new ImageError('it is cut short within its header');
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  const version = words[Header.version];
  const length = words[Header.length];
  if (version !== FORMAT_VERSION) {
    throw new ImageError(`it has format version ${version}, and this Eland reads version ${FORMAT_VERSION}`);
  }
  if (bytes.length < length) throw new ImageError(`it is cut short: it has ${bytes.length} of ${length} bytes`);
  if (bytes.length > length || (verify && checksumOf(bytes) !== words[Header.checksum])) {
    throw new ImageError('it is damaged: its checksum does not match');
  }
  return words;
}

function makePending(symbol: LispSymbol): void {
  if ((symbol.traps & Trap.constant) === 0) symbol.traps = Trap.pending;
  symbol.functionCell = undefined;
  symbol.plistCell = undefined;
}

class Image implements SymbolSource, CellSource {
  private readonly bytes: Uint8Array;
  private readonly table: Uint32Array;
  private readonly buckets: Uint32Array;
  private readonly symbols: (LispSymbol | undefined)[];
  readonly decoder: Decoder;

  constructor(bytes: Uint8Array, words: Uint32Array) {
    const section = (start: Header, length: number): Uint32Array =>
      words.subarray(words[start] >> 2, (words[start] >> 2) + length);
    this.bytes = bytes;
    this.table = section(Header.symbols, words[Header.symbolCount] * SymbolWord.size);
    this.buckets = section(Header.buckets, words[Header.bucketCount]);
    this.symbols = new Array<LispSymbol | undefined>(words[Header.symbolCount]);
    const shared = section(Header.shared, words[Header.sharedCount]);
    this.decoder = new Decoder(bytes, shared, (index) => this.symbols[index] ?? this.link(index, this.nameAt(index)));
  }

  private nameAt(index: number): string {
    return this.symbols[index]?.name ?? this.decoder.textAt(this.table[index * SymbolWord.size]);
  }

  /** Compares in place, unless the name is long or not Latin-1. */
  private hasName(index: number, name: string): boolean {
    const start = this.table[index * SymbolWord.size];
    const header = this.bytes[start];
    if (header >= 0x80 || (header & 1) !== 0) return this.nameAt(index) === name;
    if (header !== 2 * name.length) return false;
    for (let at = name.length; at > 0; at--) if (this.bytes[start + at] !== name.charCodeAt(at - 1)) return false;
    return true;
  }

  private indexOf(name: string): number {
    const mask = this.buckets.length - 1;
    for (let at = hashName(name); ; at++) {
      const index = this.buckets[at & mask] - 1;
      if (index < 0 || this.hasName(index, name)) return index;
    }
  }

  /** Makes the symbol at `index`, unless the core has interned it already. */
  private link(index: number, name: string): LispSymbol {
    let symbol = initialObarray.made.get(name);
    if (symbol === undefined) makePending((symbol = initialObarray.add(new LispSymbol(name))));
    symbol.imageIndex = index;
    return (this.symbols[index] = symbol);
  }

  find(name: string): LispSymbol | undefined {
    const index = this.indexOf(name);
    return index < 0 || this.symbols[index] !== undefined ? undefined : this.link(index, name);
  }

  exhaust(): void {
    for (let index = 0; index < this.symbols.length; index++) {
      if (this.symbols[index] === undefined) this.link(index, this.nameAt(index));
    }
  }

  private offsetOf(symbol: LispSymbol, word: SymbolWord): number {
    if (symbol.imageIndex < 0) symbol.imageIndex = this.indexOf(symbol.name);
    return symbol.imageIndex < 0 ? 0 : this.table[symbol.imageIndex * SymbolWord.size + word];
  }

  loadVariable(symbol: LispSymbol): void {
    const offset = this.offsetOf(symbol, SymbolWord.variable);
    if (offset === 0) {
      symbol.traps = 0;
      builtInVariables.get(symbol)?.initialize();
      return;
    }
    const value = this.decoder.decode(offset + 1);
    if ((symbol.traps & Trap.pending) !== 0) restoreVariable(symbol, this.bytes[offset], value);
  }

  loadFunction(symbol: LispSymbol): Value {
    const offset = this.offsetOf(symbol, SymbolWord.definition);
    return offset === 0 ? (primitives.get(symbol.name) ?? null) : (this.decoder.decode(offset) as Value);
  }

  holdsFunctionObject(symbol: LispSymbol): boolean {
    const offset = this.offsetOf(symbol, SymbolWord.definition);
    return offset === 0 ? primitives.has(symbol.name) : this.bytes[offset] === Tag.closure;
  }

  loadPlist(symbol: LispSymbol): Value {
    const offset = this.offsetOf(symbol, SymbolWord.plist);
    return offset === 0 ? null : (this.decoder.decode(offset) as Value);
  }
}

/**
 * Makes the image the state of a runtime that has not run yet, or throws an `ImageError`. Without
 * `verify`, only the header and the length are checked, which saves reading every byte.
 */
export function openImage(source: Uint8Array, verify: boolean): void {
  const bytes = source.byteOffset % 4 === 0 ? source : new Uint8Array(source);
  const words = wordsOf(bytes, verify);
  const image = new Image(bytes, words);
  initialObarray.made.forEach(makePending);
  initialObarray.source = image;
  setCellSource(image);
  const stored = image.decoder.decode(words[Header.roots]) as Map<string, Lazy<unknown>>;
  stored.forEach((content, name) => roots.get(migrations.roots.get(name) ?? name)?.defer(() => content.value));
}
