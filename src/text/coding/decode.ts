/** From bytes to text: detection, the decoder, translation, line ends and the post-read conversion, in that order. */
import { type CharArray, isRawByte } from '../../object/character.ts';
import { IntervalTree } from '../../object/interval/tree.ts';
import { list, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { allBeyondAscii, asciiEnd } from '../../object/stretches.ts';
import { encodeUtf8, stringToUtf8 } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { makeDecoder } from './codec/choice.ts';
import { type Annotation, CharSink, type Decoder } from './codec/codec.ts';
import { refineCoding } from './detection.ts';
import { decodeLineEnds, detectLineEnds, RETURN } from './line-ends.ts';
import { runPostRead } from './lisp-conversion.ts';
import { type Coding, codingOf, withEol } from './registry.ts';
import { Survey } from './survey.ts';
import { translate, translationTables } from './translation.ts';
import { inhibitEolConversion } from './variables.ts';

export interface Decoded {
  /** Characters, or bytes if not `multibyte`. It may be the very array that was given. */
  readonly chars: CharArray;
  readonly multibyte: boolean;
  readonly intervals: IntervalTree | null;
  /** The precise coding system, for `last-coding-system-used`. */
  readonly used: Value;
}

const NO_BYTES = new Uint8Array(0);

function propertiesOf(annotations: readonly Annotation[], length: number): IntervalTree | null {
  if (annotations.length === 0 || length === 0) return null;
  const tree = new IntervalTree(length);
  for (const { start, end, property, value } of annotations) {
    const runs: [from: number, to: number, plist: Value][] = [];
    tree.forEach(start, Math.min(end, length), (from, to, plist) => runs.push([from, to, plist]));
    for (const [from, to, plist] of runs) tree.set(from, to, list(intern(property), value, ...listToArray(plist)));
  }
  return tree;
}

function concatenate(head: CharArray, tail: Uint8Array): Uint8Array {
  const joined = new Uint8Array(head.length + tail.length);
  joined.set(head);
  joined.set(tail, head.length);
  return joined;
}

export function decodedToString({ chars, multibyte, intervals }: Decoded): LispString {
  const string = stringFromElements(chars, multibyte);
  string.intervals = intervals;
  return string;
}

/** Decodes bytes that come in pieces. What the first pieces leave open, later ones decide. */
export class StreamDecoder {
  private coding: Coding;
  private decoder: Decoder | null = null;
  /** The start of a sequence that the last piece cut off. */
  private pending: Uint8Array = NO_BYTES;
  /** Whether the last piece ended in a return, which a newline may yet follow. */
  private holdsReturn = false;

  /** Whether ASCII in a charset that includes it gets a `charset` property, as it does but for a file of ASCII alone. */
  private readonly annotatesAscii: boolean;

  constructor(coding: Value, annotatesAscii = true) {
    this.annotatesAscii = annotatesAscii;
    this.coding = codingOf(coding);
  }

  get used(): Value {
    return this.coding.name;
  }

  /** With `intoUnibyte`, the result is the bytes of the text as Emacs holds it. */
  decode(piece: Uint8Array, isLast: boolean, intoUnibyte = false): Decoded {
    const bytes = this.pending.length === 0 ? piece : concatenate(this.pending, piece);
    const survey = this.refine(bytes, isLast);
    const { system } = this.coding;
    const needsDecoder = system.type === 'charset' ? this.annotatesAscii : system.iso !== null && survey.hasIsoControl;
    const isTransparent = survey.isAscii && system.isAsciiCompatible && !needsDecoder;
    const isRaw = system.type === 'raw-text' && (system.forUnibyte || intoUnibyte);
    this.pending = NO_BYTES;
    if ((isTransparent || isRaw) && !this.holdsReturn && translationTables(system, 'decode').length === 0) {
      return this.complete(
        survey.hasReturn && this.coding.eol !== 'unix' ? new Uint8Array(bytes) : bytes,
        [],
        survey,
        isLast,
        intoUnibyte,
        isRaw,
      );
    }
    const output = new CharSink(bytes.length + (bytes.length >>> 7) + 1);
    if (this.holdsReturn) output.push(RETURN);
    const isOpen = system.type === 'undecided' && !isLast;
    const ready = isOpen ? bytes.subarray(0, asciiEnd(bytes)) : bytes;
    const taken = (this.decoder ??= makeDecoder(system)).decode(ready, output, isLast);
    if (taken < bytes.length) this.pending = new Uint8Array(bytes.subarray(taken));
    const isSurveyed =
      system.type !== 'utf-16' && system.type !== 'ccl' && (system.isAsciiCompatible || system.type !== 'charset');
    return this.translated(output, isSurveyed && !this.holdsReturn ? survey : null, isLast, intoUnibyte);
  }

  /** Decodes multibyte text, in which the characters that stand for no byte stay as they are. */
  decodeMixed(chars: CharArray): Decoded {
    this.refine(encodeUtf8(chars, 'external'), true);
    const decoder = makeDecoder(this.coding.system);
    const output = new CharSink(chars.length);
    for (let start = 0, at = 0; at <= chars.length; at++) {
      if (at < chars.length && isByte(chars[at])) continue;
      if (at > start) decoder.decode(new Uint8Array(chars.subarray(start, at)), output, true);
      if (at < chars.length) output.push(chars[at]);
      start = at + 1;
    }
    return this.translated(output, null, true, false);
  }

  private refine(bytes: Uint8Array, isLast: boolean): Survey {
    const survey = new Survey(bytes);
    const refined = refineCoding(bytes, survey, isLast, this.coding);
    if (refined.system !== this.coding.system) this.decoder = null;
    this.coding = refined;
    return survey;
  }

  private translated(output: CharSink, survey: Survey | null, isLast: boolean, intoUnibyte: boolean): Decoded {
    const tables = translationTables(this.coding.system, 'decode');
    const chars = translate(output.finish(), tables, output.annotations);
    return this.complete(chars, output.annotations, tables.length === 0 ? survey : null, isLast, intoUnibyte, false);
  }

  /** A `survey` that saw no return saves the search for line ends. */
  private convertLineEnds(
    given: CharArray,
    annotations: Annotation[],
    survey: Survey | null,
    isLast: boolean,
  ): CharArray {
    this.holdsReturn = false;
    if (this.coding.eol === 'unix' || inhibitEolConversion.isSet) return given;
    if (survey?.hasReturn === false) {
      this.coding = withEol(this.coding, survey.hasNewline ? 'unix' : null);
      return given;
    }
    this.holdsReturn = !isLast && this.coding.eol !== 'mac' && given.at(-1) === RETURN;
    const chars = this.holdsReturn ? given.subarray(0, -1) : given;
    if (this.coding.eol === null) this.coding = withEol(this.coding, detectLineEnds(chars));
    return decodeLineEnds(chars, this.coding.eol ?? 'unix', annotations);
  }

  private complete(
    given: CharArray,
    annotations: Annotation[],
    survey: Survey | null,
    isLast: boolean,
    intoUnibyte: boolean,
    areBytes: boolean,
  ): Decoded {
    const { system } = this.coding;
    let chars = this.convertLineEnds(given, annotations, survey, isLast);
    let intervals = propertiesOf(annotations, chars.length);
    const used = this.used;
    let multibyte = !areBytes;
    if (system.postRead !== nil) {
      const converted = runPostRead(system.postRead, decodedToString({ chars, multibyte, intervals, used }));
      chars = converted.multibyte ? converted.elements() : stringToUtf8(converted, 'external');
      ({ multibyte, intervals } = converted);
    }
    if (!multibyte || !(intoUnibyte || system.forUnibyte)) return { chars, multibyte, intervals, used };
    return { chars: encodeUtf8(chars, 'external'), multibyte: false, intervals: null, used };
  }
}

function isByte(char: number): boolean {
  return char < 0x80 || isRawByte(char);
}

export function decodeBytes(bytes: Uint8Array, coding: Value, intoUnibyte = false): Decoded {
  return new StreamDecoder(coding, false).decode(bytes, true, intoUnibyte);
}

/** Decodes the elements of a string or a buffer. It does not change them, but the result may share them. */
export function decodeElements(elements: CharArray, multibyte: boolean, coding: Value): Decoded {
  const decoder = new StreamDecoder(coding);
  if (multibyte && !allBeyondAscii(elements, isRawByte)) return decoder.decodeMixed(elements);
  return decoder.decode(elements instanceof Uint8Array ? elements : new Uint8Array(elements), true);
}

export function decodeToString(bytes: Uint8Array, coding: Value): LispString {
  return decodedToString(decodeBytes(bytes, coding));
}
