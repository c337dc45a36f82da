/** Coding systems whose bytes are simply the code points of some charsets, such as Latin-1 and GB18030. */
import { type CharArray, isRawByte } from '../../../object/character.ts';
import { nil } from '../../../object/value.ts';
import { LispVector } from '../../../object/vector.ts';
import { type Charset, CharsetId } from '../../charset/charset.ts';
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

const candidatesByCharsets = new WeakMap<readonly Charset[], Charset[][]>();

/** For each byte, the charsets that have codes which start with it, those with the shortest first. */
function candidatesOf({ charsets }: CodingSystem): Charset[][] {
  let candidates = candidatesByCharsets.get(charsets);
  if (candidates === undefined) {
    const sorted = charsets.toSorted((a, b) => a.dimension - b.dimension);
    const startingWith = (byte: number): Charset[] =>
      sorted.filter(({ space }) => space.admits(space.dimension - 1, byte));
    candidates = Array.from({ length: 256 }, (_, byte) => startingWith(byte));
    candidatesByCharsets.set(charsets, candidates);
  }
  return candidates;
}

export class CharsetDecoder extends SequenceDecoder {
  private readonly candidates: Charset[][];
  /** The single bytes that were decoded before, which saves the search: the charset and the character of each. */
  private readonly knownCharsets = new Array<Charset | null>(256).fill(null);
  private readonly knownChars = new Array<number>(256).fill(0);

  constructor(system: CodingSystem) {
    super();
    this.candidates = candidatesOf(system);
  }

  protected step(bytes: Uint8Array, at: number, output: CharSink): number {
    const lead = bytes[at];
    const known = this.knownCharsets[lead];
    if (known !== null) {
      if (known.id !== CharsetId.ascii) output.noteCharset(known);
      output.push(this.knownChars[lead]);
      return at + 1;
    }
    for (const charset of this.candidates[lead]) {
      const end = at + charset.dimension;
      if (end > bytes.length) return CUT_OFF;
      let code = 0;
      for (let index = at; index < end; index++) code = code * 256 + bytes[index];
      if (emitCode(output, charset, code, end) === INVALID) continue;
      if (charset.dimension === 1) {
        this.knownCharsets[lead] = charset;
        this.knownChars[lead] = charset.decode(code);
      }
      return end;
    }
    return INVALID;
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
      const char = chars[at];
      if ((char < 0x80 && isAsciiCompatible) || isRawByte(char)) output.push(char);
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
  const candidates = candidatesOf(system);
  const isLatin = /^iso-(8859|latin)-/.test(system.name.name);
  let verdict: Verdict = 'possible';
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at];
    if (lead < 0x80 && system.isAsciiCompatible) {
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
