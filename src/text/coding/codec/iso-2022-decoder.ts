/** Decoding ISO 2022, with Emacs's sequences for compositions and Compound Text's extended segments. */
import { cons } from '../../../object/cons.ts';
import { list } from '../../../object/list.ts';
import { intern } from '../../../object/obarray.ts';
import { stringFromElements } from '../../../object/string.ts';
import { nil } from '../../../object/value.ts';
import { LispVector } from '../../../object/vector.ts';
import { type Charset, charsetById, CharsetId } from '../../charset/charset.ts';
import { checkCharset } from '../../charset/registry.ts';
import { type CodingSystem, IsoFlag } from '../system.ts';
import { type CharSink, CUT_OFF, INVALID, SequenceDecoder } from './codec.ts';
import {
  Control,
  ESCAPED_LOCKING_SHIFT,
  ESCAPED_SINGLE_SHIFT,
  IsoState,
  readDesignation,
  supports,
} from './iso-2022.ts';

/** The bytes after an escape that start each kind of composition, and the one that ends any. */
const Compose = { relative: 0x30, end: 0x31, ruled: 0x32, alternate: 0x33, ruledAlternate: 0x34 } as const;
const LONGEST_COMPOSITION = 256;
const REVISION = 0x26;
const OTHER_CODING = 0x25;
const UTF8_SEGMENT = 0x47;
const UTF8_SEGMENT_END = [Control.escape, OTHER_CODING, 0x40];
const COUNTED_SEGMENT = 0x2f;

interface OpenComposition {
  readonly start: number;
  readonly hasRules: boolean;
  /** The glyphs to show, with the rules between them. */
  readonly components: number[];
  /** While true, characters are glyphs alone, and no part of the text. */
  readsAlternates: boolean;
  readsComponents: boolean;
}

/** Where the composition that is open at `start` ends, which must be before any control character. */
function compositionEnd(bytes: Uint8Array, start: number): number {
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === Control.escape && bytes[at + 1] === Compose.end) return at;
    if (byte < 0x20 && byte !== Control.escape && byte !== Control.shiftIn && byte !== Control.shiftOut) return INVALID;
  }
  return bytes.length - start < LONGEST_COMPOSITION ? CUT_OFF : INVALID;
}

export class Iso2022Decoder extends SequenceDecoder {
  private readonly state: IsoState;
  private readonly ascii = charsetById(CharsetId.ascii);
  private composition: OpenComposition | null = null;
  /** How many more bytes belong to a segment in another coding, which a post-read conversion decodes. */
  private foreignBytes = 0;

  constructor(system: CodingSystem) {
    super();
    this.state = new IsoState(system);
  }

  override decode(bytes: Uint8Array, output: CharSink, isLast: boolean): number {
    const taken = super.decode(bytes, output, isLast);
    this.composition = null;
    return taken;
  }

  protected step(bytes: Uint8Array, at: number, output: CharSink): number {
    if (this.foreignBytes > 0) {
      const isEnd =
        this.foreignBytes === Infinity && UTF8_SEGMENT_END.every((byte, index) => bytes[at + index] === byte);
      this.foreignBytes = (isEnd ? UTF8_SEGMENT_END.length : this.foreignBytes) - 1;
      output.pushByte(bytes[at]);
      return at + 1;
    }
    const next = this.interpret(bytes, at, output);
    if (next === INVALID) {
      // What follows a damaged sequence is most likely ASCII.
      this.state.registers[0] = this.ascii;
      this.state.left = 0;
      this.composition = null;
    }
    return next;
  }

  private has(flag: number): boolean {
    return this.state.system.hasFlag(flag);
  }

  private interpret(bytes: Uint8Array, at: number, output: CharSink): number {
    const { registers, left, right } = this.state;
    const byte = bytes[at];
    const { composition } = this;
    if (byte === Control.escape) return this.escape(bytes, at + 1, output);
    if (composition?.hasRules === true && composition.readsComponents && composition.components.length % 2 === 1) {
      return this.rule(bytes, at, composition);
    }
    if (byte === Control.shiftOut) return this.lockingShift(1, at + 1);
    if (byte === Control.shiftIn) return this.lockingShift(0, at + 1);
    if (byte === Control.singleShift2 || byte === Control.singleShift3) {
      return this.singleShift(byte - Control.singleShift2 + 2, bytes, at + 1, output);
    }
    const isEdge = (byte & 0x7f) === 0x20 || (byte & 0x7f) === 0x7f;
    const invoked = (byte & 0x7f) < 0x20 ? null : (registers[byte < 0x80 ? left : right] ?? null);
    const charset = isEdge && invoked?.has96 !== true ? null : invoked;
    if (byte < 0x20) this.composition = null;
    return charset === null && byte >= 0x80 ? INVALID : this.graphic(charset ?? this.ascii, bytes, at, output);
  }

  /** Decodes the code at `at`, which belongs to the sequence from `start` on. */
  private graphic(charset: Charset, bytes: Uint8Array, at: number, output: CharSink, start = at): number {
    const end = at + charset.dimension;
    if (charset !== this.ascii && end <= bytes.length) output.noteCharset(charset);
    let code = bytes[at] & 0x7f;
    for (let index = at + 1; index < end; index++) {
      if (index === bytes.length) return CUT_OFF;
      if ((bytes[index] & 0x7f) < 0x20 || (bytes[index] ^ bytes[at]) >= 0x80) return INVALID;
      code = (code << 8) | (bytes[index] & 0x7f);
    }
    const char = charset.decode(code);
    const { composition } = this;
    if (char < 0) {
      for (let index = start; index < end; index++) output.pushByte(bytes[index]);
      return end;
    }
    if (composition?.readsComponents === true) composition.components.push(char);
    if (composition?.readsAlternates !== true) output.push(char);
    return end;
  }

  private lockingShift(register: number, next: number): number {
    if (!this.has(IsoFlag.lockingShift) || (register > 0 && this.state.registers[register] === null)) return INVALID;
    this.state.left = register;
    return next;
  }

  private singleShift(register: number, bytes: Uint8Array, at: number, output: CharSink): number {
    const charset = this.state.registers[register];
    if (!this.has(IsoFlag.singleShift) || charset === null) return INVALID;
    if (at === bytes.length) return CUT_OFF;
    const isInRightHalf = !this.has(IsoFlag.sevenBit | IsoFlag.level4);
    const isValid = bytes[at] >= (isInRightHalf ? 0x80 : 0x20);
    const start = at - (bytes[at - 1] >= 0x80 ? 1 : 2);
    return isValid ? this.graphic(charset, bytes, at, output, start) : INVALID;
  }

  private escape(bytes: Uint8Array, at: number, output: CharSink): number {
    if (at === bytes.length) return CUT_OFF;
    const kind = bytes[at];
    if (kind === ESCAPED_SINGLE_SHIFT + 2 || kind === ESCAPED_SINGLE_SHIFT + 3) {
      return this.singleShift(kind - ESCAPED_SINGLE_SHIFT, bytes, at + 1, output);
    }
    if (kind === ESCAPED_LOCKING_SHIFT + 2 || kind === ESCAPED_LOCKING_SHIFT + 3) {
      return this.lockingShift(kind - ESCAPED_LOCKING_SHIFT, at + 1);
    }
    if (kind >= Compose.relative && kind <= Compose.ruledAlternate) return this.compose(kind, bytes, at + 1, output);
    if (kind === OTHER_CODING) return this.foreignSegment(bytes, at, output);
    if (kind === REVISION) {
      if (at + 2 >= bytes.length) return CUT_OFF;
      return bytes[at + 1] >= 0x40 && bytes[at + 1] < 0x7f && bytes[at + 2] === Control.escape ? at + 2 : INVALID;
    }
    return this.has(IsoFlag.designation) ? this.designate(bytes, at) : INVALID;
  }

  private designate(bytes: Uint8Array, at: number): number {
    const designation = readDesignation(bytes, at);
    if (typeof designation === 'number') return designation;
    const { register, charset, end } = designation;
    const isSupported = charset !== undefined && supports(this.state.system, charset);
    this.state.registers[register] = isSupported ? this.modernized(charset) : null;
    return isSupported ? end : INVALID;
  }

  private modernized(charset: Charset): Charset {
    const { name } = charset.name;
    if (name === 'latin-jisx0201' && this.has(IsoFlag.useRoman)) return this.ascii;
    const isOldJis = name === 'japanese-jisx0208-1978' && this.has(IsoFlag.useOldJis);
    return isOldJis ? checkCharset(intern('japanese-jisx0208')) : charset;
  }

  /** The header is kept in the text, along with the segment. */
  private foreignSegment(bytes: Uint8Array, at: number, output: CharSink): number {
    if (at + 1 === bytes.length) return CUT_OFF;
    if (bytes[at + 1] === UTF8_SEGMENT) {
      this.foreignBytes = Infinity;
    } else {
      if (bytes[at + 1] !== COUNTED_SEGMENT) return INVALID;
      if (at + 4 >= bytes.length) return CUT_OFF;
      const [size, high, low] = bytes.subarray(at + 2, at + 5);
      if (size < 0x30 || size > 0x34 || high < 0x80 || low < 0x80) return INVALID;
      this.foreignBytes = 5 + (high - 0x80) * 0x80 + (low - 0x80);
    }
    output.push(Control.escape);
    return at;
  }

  private compose(kind: number, bytes: Uint8Array, next: number, output: CharSink): number {
    const { composition } = this;
    if (!this.has(IsoFlag.composition)) return INVALID;
    if (kind === Compose.end) {
      if (composition === null) return INVALID;
      this.close(composition, output);
    } else if (kind === Compose.relative && composition?.readsAlternates === true) {
      composition.readsAlternates = composition.readsComponents = false;
    } else {
      const end = compositionEnd(bytes, next);
      if (end < 0) return end;
      this.composition = {
        start: output.length,
        hasRules: kind === Compose.ruled || kind === Compose.ruledAlternate,
        components: [],
        readsAlternates: kind >= Compose.alternate,
        readsComponents: kind !== Compose.relative,
      };
    }
    return next;
  }

  /** A rule is one byte on a grid of nine reference points, or two bytes on the full one of twelve. */
  private rule(bytes: Uint8Array, at: number, { components }: OpenComposition): number {
    const code = bytes[at] - 0x20;
    if (code < 0) return INVALID;
    const onFullGrid = (point: number): number => (point === 4 ? 10 : point);
    if (code >= 81 && at + 1 === bytes.length) return CUT_OFF;
    if (code >= 81) components.push((code - 81) * 12 + bytes[at + 1] - 0x20);
    else components.push(onFullGrid(Math.floor(code / 9)) * 12 + onFullGrid(code % 9));
    return at + (code >= 81 ? 2 : 1);
  }

  private close({ start, hasRules, components }: OpenComposition, output: CharSink): void {
    this.composition = null;
    if (output.length === start) return;
    const glyphs = hasRules ? new LispVector(components) : stringFromElements(components, true);
    const value = list(cons(output.length - start, components.length === 0 ? nil : glyphs));
    output.annotations.push({ start, end: output.length, property: 'composition', value });
  }
}
