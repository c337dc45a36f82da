/** What the converter of each type of coding system implements, and the growing arrays that they fill. */
import { byteToChar, type CharArray, isNarrowChar } from '../../../object/character.ts';
import { passing } from '../../../object/pool.ts';
import { asciiEnd, copyElements } from '../../../object/stretches.ts';
import type { Value } from '../../../object/value.ts';
import { type Charset, CharsetId } from '../../charset/charset.ts';

/** What a reader of one sequence returns when the bytes end within it, and when they spell nothing. */
export const CUT_OFF = -1;
export const INVALID = -2;

export interface Decoder {
  /** Returns how many bytes it took. It leaves a sequence that is cut off, unless `isLast`. */
  decode(bytes: Uint8Array, output: CharSink, isLast: boolean): number;
}

export interface Encoder {
  /** `preferred` is the charset that the text's `charset` property names. */
  encode(chars: CharArray, output: ByteSink, preferred: Charset | null): void;
  /** Writes what the end of the text needs. */
  finish?(output: ByteSink): void;
}

/** A text property from `start` to `end`. */
export interface Annotation {
  start: number;
  end: number;
  readonly property: 'charset' | 'composition';
  readonly value: Value;
}

/** Characters, in an array that is no wider than they need. */
export class CharSink {
  chars: CharArray;
  length = 0;
  readonly annotations: Annotation[] = [];
  private charset: Charset | null = null;
  private charsetStart = 0;

  /** No decoder but CCL's makes more characters than it reads bytes, so their count is a good `capacity`. */
  constructor(capacity: number) {
    this.chars = passing.bytes(capacity);
  }

  push(char: number): void {
    if (char > 0xff || this.length === this.chars.length) this.prepare(char, 1);
    this.chars[this.length++] = char;
  }

  /** Adds a byte that was not decoded. */
  pushByte(byte: number): void {
    this.push(byteToChar(byte));
  }

  /** Makes room for `count` more characters, of which `widest` needs the most bits. */
  prepare(widest: number, count: number): void {
    const { chars, length } = this;
    const size = Math.max(chars.BYTES_PER_ELEMENT, widest <= 0xff ? 1 : isNarrowChar(widest) ? 2 : 4);
    const fits = length + count <= chars.length;
    if (fits && size === chars.BYTES_PER_ELEMENT) return;
    const capacity = fits ? chars.length : 2 * length + count;
    this.chars = passing.elements(size, capacity);
    this.chars.set(chars.subarray(0, length));
  }

  /** Says which charset the characters from here on come from. */
  noteCharset(charset: Charset | null): void {
    if (charset === this.charset) return;
    if (this.charset !== null && this.length > this.charsetStart) {
      this.annotations.push({
        start: this.charsetStart,
        end: this.length,
        property: 'charset',
        value: this.charset.name,
      });
    }
    this.charset = charset;
    this.charsetStart = this.length;
  }

  finish(): CharArray {
    this.noteCharset(null);
    return this.chars.subarray(0, this.length);
  }
}

export class ByteSink {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity: number) {
    this.bytes = passing.bytes(capacity);
  }

  /** Adds the low eight bits of `byte`, so a raw-byte character can be given as it is. */
  push(byte: number): void {
    if (this.length === this.bytes.length) this.reserve(16);
    this.bytes[this.length++] = byte;
  }

  /** Adds the ASCII characters from `start` on, and returns the index of the first other one. */
  pushAscii(chars: CharArray, start: number): number {
    this.reserve(chars.length - start);
    const at = asciiEnd(chars, start);
    this.length = copyElements(chars, start, at, this.bytes, this.length);
    return at;
  }

  /** Adds the `count` bytes of `code`, the most significant first. */
  pushCode(code: number, count: number): void {
    for (let place = count - 1; place >= 0; place--) this.push(code >>> (8 * place));
  }

  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const bytes = passing.bytes(2 * this.length + count);
    bytes.set(this.finish());
    this.bytes = bytes;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** A decoder that reads a sequence at a time. Where that fails, it keeps one byte as it is and goes on. */
export abstract class SequenceDecoder implements Decoder {
  /** Decodes the sequence at `at`, and returns the index after it, `CUT_OFF` or `INVALID`. */
  protected abstract step(bytes: Uint8Array, at: number, output: CharSink): number;

  decode(bytes: Uint8Array, output: CharSink, isLast: boolean): number {
    let at = 0;
    while (at < bytes.length) {
      const next = this.step(bytes, at, output);
      if (next === CUT_OFF) break;
      if (next === INVALID) output.pushByte(bytes[at]);
      at = next === INVALID ? at + 1 : next;
    }
    if (at < bytes.length) output.noteCharset(null);
    while (isLast && at < bytes.length) output.pushByte(bytes[at++]);
    return at;
  }
}

/** Adds the character that `code` is in `charset`, and returns `next`, or `INVALID` if there is none. */
export function emitCode(output: CharSink, charset: Charset, code: number, next: number): number {
  const char = charset.decode(code);
  if (char < 0) return INVALID;
  if (charset.id !== CharsetId.ascii) output.noteCharset(charset);
  output.push(char);
  return next;
}

/** What a detector says of some bytes: that they are in its coding, that they could be, or that they are not. */
export type Verdict = 'found' | 'possible' | 'rejected';
