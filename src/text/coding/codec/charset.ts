/** Coding systems whose bytes are simply the code points of some charsets, such as Latin-1 and GB18030. */
import { type CharArray, isRawByte } from '../../../object/character.ts';
import { nil } from '../../../object/value.ts';
import { LispVector } from '../../../object/vector.ts';
import { type Charset, charsetById, CharsetId } from '../../charset/charset.ts';
import type { CodingSystem } from '../system.ts';
import { latinExtraCodeTable } from '../variables.ts';
import {
  type ByteSink,
  type CharSink,
  CUT_OFF,
  emitCode,
  type Encoder,
  INVALID,
  SequenceDecoder,
  type Verdict,
} from './codec.ts';

/** What each first byte of a sequence can mean, among some charsets. */
class LeadTable {
  /** The charsets that have codes which start with the byte, those with the shortest first. */
  readonly candidates: Charset[][];
  /** For a byte that is a whole code: its character, and the ID of its charset. Otherwise -1. */
  readonly chars = new Int32Array(256).fill(-1);
  readonly ids = new Int32Array(256).fill(-1);

  constructor(charsets: readonly Charset[]) {
    const sorted = charsets.toSorted((a, b) => a.dimension - b.dimension);
    this.candidates = Array.from({ length: 256 }, (_, byte) =>
      sorted.filter(({ space }) => space.admits(space.dimension - 1, byte)),
    );
    this.candidates.forEach((candidates, byte) => {
      const charset = candidates.find((candidate) => candidate.dimension === 1 && candidate.decode(byte) >= 0);
      this.chars[byte] = charset?.decode(byte) ?? -1;
      this.ids[byte] = charset?.id ?? -1;
    });
  }
}

const leadTables = new WeakMap<readonly Charset[], LeadTable>();

function leadTableOf({ charsets }: CodingSystem): LeadTable {
  const table = leadTables.get(charsets) ?? new LeadTable(charsets);
  leadTables.set(charsets, table);
  return table;
}

export class CharsetDecoder extends SequenceDecoder {
  private readonly table: LeadTable;

  constructor(system: CodingSystem) {
    super();
    this.table = leadTableOf(system);
  }

  protected step(bytes: Uint8Array, at: number, output: CharSink): number {
    if (this.table.ids[bytes[at]] >= 0) return this.singleBytes(bytes, at, output);
    for (const charset of this.table.candidates[bytes[at]]) {
      const end = at + charset.dimension;
      if (end > bytes.length) return CUT_OFF;
      let code = 0;
      for (let index = at; index < end; index++) code = code * 256 + bytes[index];
      if (emitCode(output, charset, code, end) !== INVALID) return end;
    }
    return INVALID;
  }

  /** Decodes a whole run of single bytes of one charset, as far as they fit the output's array. */
  private singleBytes(bytes: Uint8Array, start: number, output: CharSink): number {
    const { chars, ids } = this.table;
    const id = ids[bytes[start]];
    if (id !== CharsetId.ascii) output.noteCharset(charsetById(id));
    output.prepare(0, bytes.length - start);
    output.push(chars[bytes[start]]);
    const target = output.chars;
    const greatest = target instanceof Uint8Array ? 0xff : 0xd7ff;
    let { length } = output;
    let at = start + 1;
    for (; at < bytes.length && ids[bytes[at]] === id && chars[bytes[at]] <= greatest; at++)
      target[length++] = chars[bytes[at]];
    output.length = length;
    return at;
  }
}

/** An encoder that writes each character by itself, in the first of the coding system's charsets to have it. */
export class CharsetEncoder implements Encoder {
  protected readonly system: CodingSystem;

  constructor(system: CodingSystem) {
    this.system = system;
  }

  protected put(charset: Charset, code: number, output: ByteSink): void {
    output.pushCode(code, charset.dimension);
  }

  encode(chars: CharArray, output: ByteSink): void {
    const { charsets, isAsciiCompatible, defaultChar } = this.system;
    output.reserve(chars.length);
    for (let at = 0; at < chars.length; at++) {
      if (isAsciiCompatible && (at = output.pushAscii(chars, at)) === chars.length) break;
      const char = chars[at];
      if (isRawByte(char)) output.push(char);
      else if (!this.putIfKnown(char, charsets, output)) this.putDefault(defaultChar, charsets, output);
    }
  }

  protected putDefault(char: number, charsets: readonly Charset[], output: ByteSink): void {
    if (char < 0x80 || !this.putIfKnown(char, charsets, output)) output.push(char);
  }

  private putIfKnown(char: number, charsets: readonly Charset[], output: ByteSink): boolean {
    for (const charset of charsets) {
      const code = charset.encode(char);
      if (code < 0) continue;
      this.put(charset, code, output);
      return true;
    }
    return false;
  }
}

/** Whether `byte`, a C1 control, is among those that text in a Latin coding may have. */
export function isLatinExtra(byte: number): boolean {
  const table = latinExtraCodeTable.value;
  return table instanceof LispVector && (table.items[byte] ?? nil) !== nil;
}

export function detectCharsetCoding(bytes: Uint8Array, system: CodingSystem): Verdict {
  const { candidates } = leadTableOf(system);
  const isLatin = /^iso-(8859|latin)-/.test(system.name.name);
  let verdict: Verdict = 'possible';
  const { isAsciiCompatible } = system;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at];
    if (lead < 0x80 && isAsciiCompatible) {
      at++;
      continue;
    }
    if (lead >= 0x80 && lead < 0xa0 && isLatin && !isLatinExtra(lead)) return 'rejected';
    if (lead >= 0x80) verdict = 'found';
    const length = sequenceLengthAmong(candidates[lead], bytes, at);
    if (length === 0) return 'rejected';
    at += length;
  }
  return verdict;
}

/** The length of the first code of `charsets` that the bytes at `at` have the shape of, or 0. */
function sequenceLengthAmong(charsets: readonly Charset[], bytes: Uint8Array, at: number): number {
  for (const { dimension, space } of charsets) {
    let count = 1;
    while (count < dimension && at + count < bytes.length && space.admits(dimension - 1 - count, bytes[at + count]))
      count++;
    if (count === dimension) return dimension;
  }
  return 0;
}
