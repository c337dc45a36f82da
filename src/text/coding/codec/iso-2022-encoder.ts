/** Encoding ISO 2022: designating and invoking each charset as the text needs it. */
import { type CharArray, isRawByte } from '../../../object/character.ts';
import { intern } from '../../../object/obarray.ts';
import { type Charset, charsetById, CharsetId } from '../../charset/charset.ts';
import { charsetAmong, checkCharset } from '../../charset/registry.ts';
import { type CodingSystem, IsoFlag } from '../system.ts';
import type { ByteSink, Encoder } from './codec.ts';
import {
  Control,
  DESIGNATE_94,
  DESIGNATE_96,
  ESCAPED_LOCKING_SHIFT,
  ESCAPED_SINGLE_SHIFT,
  hasShortForm,
  IsoState,
  MULTIPLE_BYTES,
  supports,
} from './iso-2022.ts';

const NEWLINE = 0x0a;
const RETURN = 0x0d;
const QUESTION_MARK = 0x3f;
const REGISTER_COUNT = 4;

export class Iso2022Encoder implements Encoder {
  private readonly system: CodingSystem;
  private readonly state: IsoState;
  private readonly ascii = charsetById(CharsetId.ascii);
  private isAtLineStart = true;

  constructor(system: CodingSystem) {
    this.system = system;
    this.state = new IsoState(system);
  }

  encode(chars: CharArray, output: ByteSink, preferred: Charset | null): void {
    const { system } = this;
    const usable =
      preferred !== null && supports(system, preferred) ? [preferred, ...system.charsets] : system.charsets;
    output.reserve(chars.length);
    for (let at = 0; at < chars.length; at++) {
      const char = chars[at];
      if (this.isAtLineStart && system.hasFlag(IsoFlag.designateAtBol)) this.designateForLine(chars, at, output);
      this.isAtLineStart = char === NEWLINE;
      if (char < 0x20 || char === 0x7f) this.putControl(char, output);
      else if (isRawByte(char) || (char < 0x80 && system.isAsciiCompatible)) output.push(char);
      else this.putChar(char, usable, output);
    }
  }

  finish(output: ByteSink): void {
    if (this.system.hasFlag(IsoFlag.asciiAtEol)) this.reset(output);
  }

  private putControl(char: number, output: ByteSink): void {
    const { system, state } = this;
    const endsLine = char === NEWLINE || (char === RETURN && system.eol === 'mac');
    if (system.hasFlag(endsLine ? IsoFlag.asciiAtEol : IsoFlag.asciiAtControl)) this.reset(output);
    if (endsLine && system.hasFlag(IsoFlag.initAtBol)) state.registers = [...state.initial];
    output.push(char);
  }

  private putChar(char: number, charsets: readonly Charset[], output: ByteSink): void {
    const charset = char < 0x80 ? this.ascii : charsetAmong(char, charsets);
    if (charset !== undefined) {
      this.putCode(this.dated(charset), charset.encode(char), output);
    } else {
      const { defaultChar } = this.system;
      const isUsable = !this.system.hasFlag(IsoFlag.safe) && (defaultChar < 0x80 || defaultChar !== char);
      this.putChar(isUsable ? defaultChar : QUESTION_MARK, charsets, output);
    }
  }

  /** The older charset with the same codes that the coding system designates instead, if any. */
  private dated(charset: Charset): Charset {
    const { system } = this;
    if (charset === this.ascii && system.hasFlag(IsoFlag.useRoman)) return checkCharset(intern('latin-jisx0201'));
    const isJis = system.hasFlag(IsoFlag.useOldJis) && charset.name.name === 'japanese-jisx0208';
    return isJis ? checkCharset(intern('japanese-jisx0208-1978')) : charset;
  }

  private putCode(charset: Charset, code: number, output: ByteSink): void {
    const { state } = this;
    let isRight = false;
    if (state.registers[state.left] !== charset) {
      let register = state.registers.indexOf(charset);
      if (register < 0) this.designate((register = this.registerFor(charset)), charset, output);
      isRight = register === state.right || (register !== state.left && this.invoke(register, output));
    }
    output.pushCode(isRight ? code | 0x80808080 : code & 0x7f7f7f7f, charset.dimension);
  }

  /** As in GNU Emacs, a coding system that lists its charsets designates them all to register 0. */
  private registerFor(charset: Charset): number {
    const { iso, charsetIds } = this.system;
    if (iso === null || Array.isArray(charsetIds)) return 0;
    return (iso.requests.get(charset.id) ?? (charset.has96 ? iso.register96 : iso.register94)) % REGISTER_COUNT;
  }

  /** Shifts to `register`, and says whether the next character is to be in the right half. */
  private invoke(register: number, output: ByteSink): boolean {
    const isSevenBit = this.system.hasFlag(IsoFlag.sevenBit);
    if (register >= 2 && this.system.hasFlag(IsoFlag.singleShift)) {
      if (isSevenBit) output.push(Control.escape);
      output.push(isSevenBit ? ESCAPED_SINGLE_SHIFT + register : Control.singleShift2 + register - 2);
      return !isSevenBit;
    }
    if (register >= 2) output.push(Control.escape);
    output.push([Control.shiftIn, Control.shiftOut][register] ?? ESCAPED_LOCKING_SHIFT + register);
    this.state.left = register;
    return false;
  }

  private designate(register: number, charset: Charset, output: ByteSink): void {
    const { dimension, has96, isoFinal, isoRevision } = charset;
    if (isoRevision >= 0 && this.system.hasFlag(IsoFlag.revision)) {
      for (const byte of [Control.escape, 0x26, 0x40 + isoRevision]) output.push(byte);
    }
    output.push(Control.escape);
    if (dimension > 1) output.push(MULTIPLE_BYTES);
    const canBeShort = dimension > 1 && !has96 && register === 0 && hasShortForm(isoFinal);
    if (!canBeShort || this.system.hasFlag(IsoFlag.longForm))
      output.push((has96 ? DESIGNATE_96 : DESIGNATE_94) + register);
    output.push(isoFinal);
    this.state.registers[register] = charset;
  }

  /** Designates to each register the first charset that the line from `start` on needs there. */
  private designateForLine(chars: CharArray, start: number, output: ByteSink): void {
    const seen = new Set<number>();
    for (let at = start; at < chars.length && chars[at] !== NEWLINE; at++) {
      const charset = charsetAmong(chars[at], this.system.charsets);
      if (charset === undefined || seen.has(this.registerFor(charset))) continue;
      const register = this.registerFor(charset);
      seen.add(register);
      if (this.state.registers[register] !== charset) this.designate(register, charset, output);
    }
  }

  private reset(output: ByteSink): void {
    const { state } = this;
    if (state.left !== 0) this.invoke(0, output);
    state.initial.forEach((charset, register) => {
      if (charset !== null && state.registers[register] !== charset) this.designate(register, charset, output);
    });
  }
}
