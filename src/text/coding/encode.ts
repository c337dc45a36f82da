/** From text to bytes: the pre-write conversion, line ends, translation and the encoder, in that order. */
import { byteToChar, type CharArray } from '../../object/character.ts';
import type { IntervalTree } from '../../object/interval/tree.ts';
import { plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { asciiEnd } from '../../object/stretches.ts';
import { stringToUtf8 } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../buffer/current.ts';
import { charsetById } from '../charset/charset.ts';
import { findCharsetId } from '../charset/registry.ts';
import { makeEncoder } from './codec/choice.ts';
import { ByteSink, type Encoder } from './codec/codec.ts';
import { encodeLineEnds } from './line-ends.ts';
import { runPreWrite } from './lisp-conversion.ts';
import { type Coding, codingOf } from './registry.ts';
import { translate, translationTables } from './translation.ts';
import { inhibitEolConversion } from './variables.ts';

const charsetProperty = intern('charset');

/** Text to encode. Its properties are those of `intervals` from `offset` on. */
interface Source {
  readonly elements: CharArray;
  readonly multibyte: boolean;
  readonly intervals: IntervalTree | null;
  readonly offset: number;
}

/** The elements of `string`, as bytes where that is what they are. */
export function elementsOf(string: LispString): CharArray {
  return string.multibyte && !string.isAscii() ? string.elements() : stringToUtf8(string, 'external');
}

function sourceOf(string: LispString): Source {
  return { elements: elementsOf(string), multibyte: string.multibyte, intervals: string.intervals, offset: 0 };
}

/** Encodes text that comes in pieces: a byte-order mark goes before the first, and shifts last until the last. */
export class StreamEncoder {
  private readonly coding: Coding;
  private encoder: Encoder | null = null;

  constructor(coding: Value) {
    this.coding = codingOf(coding);
  }

  encode(string: LispString, isLast: boolean): Uint8Array {
    const { preWrite } = this.coding.system;
    return this.convert(sourceOf(preWrite === nil ? string : runPreWrite(preWrite, string)), isLast);
  }

  /** Encodes part of the current buffer. The result may share its storage, so use it before any edit. */
  encodeRegion(from: number, to: number, isLast: boolean): Uint8Array {
    const { text, multibyte } = currentBuffer;
    const elements = text.view(from - 1, to - 1);
    if (this.coding.system.preWrite === nil) {
      return this.convert({ elements, multibyte, intervals: text.intervals, offset: from - 1 }, isLast);
    }
    const string = stringFromElements(elements, multibyte);
    string.intervals = text.intervals?.slice(from - 1, to - 1) ?? null;
    return this.encode(string, isLast);
  }

  private convert({ elements, multibyte, intervals, offset }: Source, isLast: boolean): Uint8Array {
    const { system } = this.coding;
    const eol = inhibitEolConversion.isSet ? null : this.coding.eol;
    const tables = translationTables(system, 'encode');
    const keepsBytes = system.type === 'undecided' || (system.isAsciiCompatible && system.ccl === null);
    if (keepsBytes && tables.length === 0 && (system.iso === null || this.encoder === null)) {
      const isPlain = elements instanceof Uint8Array && (!multibyte || asciiEnd(elements) === elements.length);
      const bytes = isPlain ? encodeLineEnds(elements, eol) : null;
      if (bytes instanceof Uint8Array) return bytes;
    }
    const chars = multibyte || system.ccl !== null ? elements : new Uint32Array(elements).map(byteToChar);
    const encoder = (this.encoder ??= makeEncoder(system));
    const output = new ByteSink(0);
    const encodeRun = (start: number, end: number, plist: Value): void => {
      const preferred = findCharsetId(plistGet(plist, charsetProperty));
      const run = translate(encodeLineEnds(chars.subarray(start - offset, end - offset), eol), tables);
      encoder.encode(run, output, preferred === undefined ? null : charsetById(preferred));
    };
    if (intervals === null || system.iso === null) encodeRun(offset, offset + chars.length, nil);
    else intervals.forEach(offset, offset + chars.length, encodeRun);
    if (isLast) encoder.finish?.(output);
    return output.finish();
  }
}

export function encodeString(string: LispString, coding: Value): Uint8Array {
  return new StreamEncoder(coding).encode(string, true);
}

/** Encodes part of the current buffer. The result may share its storage, so use it before any edit. */
export function encodeRegion(from: number, to: number, coding: Value): Uint8Array {
  return new StreamEncoder(coding).encodeRegion(from, to, true);
}
