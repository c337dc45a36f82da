/** UTF-8 and UTF-16, and the raw bytes that need no decoding at all. */
import { type CharArray, MAX_UNICODE_CHAR, RAW_BYTE_BASE } from '../../../object/character.ts';
import { asciiEnd, copyElements, forEachBeyondAscii } from '../../../object/stretches.ts';
import { sequenceAt, sequenceLength, utf8Length, writeUtf8 } from '../../../object/utf8.ts';
import { nil } from '../../../object/value.ts';
import { t } from '../../../object/symbol.ts';
import type { CodingSystem } from '../system.ts';
import type { ByteSink, CharSink, Decoder, Encoder, Verdict } from './codec.ts';

const BYTE_ORDER_MARK = 0xfeff;
const UTF8_MARK = [0xef, 0xbb, 0xbf];

export function hasUtf8Mark(bytes: Uint8Array): boolean {
  return UTF8_MARK.every((byte, at) => bytes[at] === byte);
}

/** Where the bytes end, not counting a last sequence that more bytes could complete. */
function completeEnd(bytes: Uint8Array): number {
  const end = bytes.length;
  let start = end - 1;
  while (start > 0 && start > end - 4 && bytes[start] >> 6 === 2) start--;
  return start >= 0 && start + sequenceLength(bytes[start]) > end ? start : end;
}

/** So many ASCII bytes in a row are copied one by one, and the rest of their stretch at once. */
const SHORT_STRETCH = 16;

/**
 * Decodes from `start` on for as long as the characters are well formed, at most three bytes long
 * and at most `greatest`, which is nearly all text. Returns where it stopped.
 */
function decodeCommon(bytes: Uint8Array, start: number, end: number, output: CharSink, greatest: number): number {
  const { chars } = output;
  let count = output.length;
  let at = start;
  let stretchStart = start;
  while (at < end) {
    let char = bytes[at];
    if (char < 0x80) {
      chars[count++] = char;
      if (++at - stretchStart < SHORT_STRETCH) continue;
      const stop = asciiEnd(bytes, at, end);
      count = copyElements(bytes, at, stop, chars, count);
      at = stop;
      continue;
    }
    if (char < 0xe0) {
      if (char < 0xc2 || at + 1 >= end || bytes[at + 1] >> 6 !== 2) break;
      char = ((char & 0x1f) << 6) | (bytes[at + 1] & 0x3f);
      if (char > greatest) break;
      at += 2;
    } else {
      if (char >= 0xf0 || at + 2 >= end || bytes[at + 1] >> 6 !== 2 || bytes[at + 2] >> 6 !== 2) break;
      char = ((char & 0x0f) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
      if (char > greatest || char < 0x800 || char >> 11 === 0x1b) break;
      at += 3;
    }
    chars[count++] = char;
    stretchStart = at;
  }
  output.length = count;
  return at;
}

export class Utf8Decoder implements Decoder {
  private expectsMark: boolean;

  constructor(system: CodingSystem) {
    this.expectsMark = system.bom !== nil;
  }

  decode(bytes: Uint8Array, output: CharSink, isLast: boolean): number {
    const end = isLast ? bytes.length : completeEnd(bytes);
    let at = this.expectsMark && hasUtf8Mark(bytes) ? UTF8_MARK.length : 0;
    if (end > 0) this.expectsMark = false;
    output.prepare(0, end - at);
    while ((at = decodeCommon(bytes, at, end, output, output.chars.BYTES_PER_ELEMENT === 1 ? 0xff : 0xffff)) < end) {
      const char = sequenceAt(bytes, at, end, 'external');
      output.push(char < 0 ? RAW_BYTE_BASE + bytes[at] : char);
      at += char < 0 ? 1 : sequenceLength(bytes[at]);
    }
    return end;
  }
}

/** It also serves `raw-text` and `undecided`, which write text as Emacs holds it. */
export class Utf8Encoder implements Encoder {
  private owesMark: boolean;

  constructor(system: CodingSystem) {
    this.owesMark = system.bom !== nil;
  }

  encode(chars: CharArray, output: ByteSink): void {
    if (this.owesMark) for (const byte of UTF8_MARK) output.push(byte);
    this.owesMark = false;
    output.reserve(utf8Length(chars, 'external'));
    output.length = writeUtf8(chars, 'external', 0, chars.length, output.bytes, output.length);
  }
}

/** Only the shape of the sequences counts, so overlong ones and surrogates pass. */
export function detectUtf8(bytes: Uint8Array, isLast: boolean): Verdict {
  const end = isLast ? bytes.length : completeEnd(bytes);
  const first = asciiEnd(bytes, 0, end);
  for (let at = first; at < end; at = asciiEnd(bytes, at, end)) {
    const lead = bytes[at++];
    const length = sequenceLength(lead);
    if (length === 1 || length === 5 || at + length - 1 > end) return 'rejected';
    for (let left = length - 1; left > 0; left--) if (bytes[at++] >> 6 !== 2) return 'rejected';
  }
  return first < end ? 'found' : 'possible';
}

function unitAt(bytes: Uint8Array, at: number, isBigEndian: boolean): number {
  return isBigEndian ? (bytes[at] << 8) | bytes[at + 1] : bytes[at] | (bytes[at + 1] << 8);
}

export function hasUtf16Mark(bytes: Uint8Array, isBigEndian: boolean): boolean {
  return bytes.length >= 2 && unitAt(bytes, 0, isBigEndian) === BYTE_ORDER_MARK;
}

export class Utf16Decoder implements Decoder {
  private readonly isBigEndian: boolean;
  private expectsMark: boolean;

  constructor(system: CodingSystem) {
    this.isBigEndian = system.isBigEndian;
    this.expectsMark = system.bom === t;
  }

  decode(bytes: Uint8Array, output: CharSink, isLast: boolean): number {
    const { isBigEndian } = this;
    let at = this.expectsMark && hasUtf16Mark(bytes, isBigEndian) ? 2 : 0;
    if (bytes.length >= 2) this.expectsMark = false;
    for (; at + 1 < bytes.length; at += 2) {
      const unit = unitAt(bytes, at, isBigEndian);
      if (unit >> 10 !== 0x36) {
        output.push(unit);
        continue;
      }
      if (at + 3 >= bytes.length && !isLast) return at;
      const low = at + 3 < bytes.length ? unitAt(bytes, at + 2, isBigEndian) : 0;
      if (low >> 10 === 0x37) {
        output.push(0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff));
        at += 2;
      } else {
        output.push(bytes[at]);
        output.push(bytes[at + 1]);
      }
    }
    if (isLast && at < bytes.length) output.pushByte(bytes[at++]);
    return at;
  }
}

export class Utf16Encoder implements Encoder {
  private readonly system: CodingSystem;
  private owesMark: boolean;

  constructor(system: CodingSystem) {
    this.system = system;
    this.owesMark = system.bom !== nil;
  }

  encode(chars: CharArray, output: ByteSink): void {
    const { isBigEndian, defaultChar } = this.system;
    const put = (unit: number): void => {
      output.push(isBigEndian ? unit >> 8 : unit);
      output.push(isBigEndian ? unit : unit >> 8);
    };
    output.reserve(2 * chars.length + 2);
    if (this.owesMark) put(BYTE_ORDER_MARK);
    this.owesMark = false;
    for (let at = 0; at < chars.length; at++) {
      const char = chars[at] > MAX_UNICODE_CHAR ? defaultChar : chars[at];
      if (char > 0xffff) put(0xd800 + ((char - 0x10000) >> 10));
      put(char > 0xffff ? 0xdc00 + (char & 0x3ff) : char);
    }
  }
}

export class RawDecoder implements Decoder {
  decode(bytes: Uint8Array, output: CharSink): number {
    const start = output.length;
    output.prepare(asciiEnd(bytes) < bytes.length ? RAW_BYTE_BASE : 0, bytes.length);
    const { chars } = output;
    output.length = copyElements(bytes, 0, bytes.length, chars, start);
    forEachBeyondAscii(bytes, (byte, at) => (chars[start + at] = RAW_BYTE_BASE + byte));
    return bytes.length;
  }
}
