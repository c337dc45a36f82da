/** Shift-JIS and Big5, where a high byte starts a code of two bytes, and the second may look like ASCII. */
import type { Charset } from '../../charset/charset.ts';
import type { CodingSystem } from '../system.ts';
import { CharsetEncoder } from './charset.ts';
import { type ByteSink, type CharSink, CUT_OFF, emitCode, INVALID, SequenceDecoder, type Verdict } from './codec.ts';

const LAST_FIRST_PLANE_LEAD = 0xef;
const LAST_LEAD = 0xfc;
/** A lead byte stands for two rows. Those from 0xF0 to 0xF4 have these of JIS X 0213's second plane. */
const SPARSE_ROWS = [1, 8, 3, 4, 5, 12, 13, 14, 15, 78];
const FIRST_DENSE_ROW = 79;

export function isShiftJisTrail(byte: number): boolean {
  return byte >= 0x40 && byte <= 0xfc && byte !== 0x7f;
}

export function isShiftJisKana(byte: number): boolean {
  return byte > 0xa0 && byte < 0xe0;
}

/** The JIS code of a Shift-JIS code of two bytes, within its plane. */
export function shiftJisToJis(lead: number, trail: number): number {
  const half = trail >= 0x9f ? 1 : 0;
  const cell = half === 1 ? trail - 0x7e : trail - (trail > 0x7f ? 0x20 : 0x1f);
  const pair = 2 * (lead - (lead > LAST_FIRST_PLANE_LEAD ? 0xf0 : lead >= 0xe0 ? 0xc1 : 0x81)) + half;
  const secondPlaneRow = SPARSE_ROWS[pair] ?? pair - SPARSE_ROWS.length + FIRST_DENSE_ROW;
  return ((0x20 + (lead > LAST_FIRST_PLANE_LEAD ? secondPlaneRow : pair + 1)) << 8) | cell;
}

export function jisToShiftJis(code: number, isSecondPlane = false): number {
  const row = (code >> 8) - 0x20;
  const cell = code & 0xff;
  const secondPlanePair =
    row >= FIRST_DENSE_ROW ? row - FIRST_DENSE_ROW + SPARSE_ROWS.length : SPARSE_ROWS.indexOf(row);
  const pair = isSecondPlane ? secondPlanePair : row - 1;
  const lead = (pair >> 1) + (isSecondPlane ? 0xf0 : row <= 62 ? 0x81 : 0xc1);
  return (lead << 8) | (cell + ((pair & 1) === 1 ? 0x7e : cell >= 0x60 ? 0x20 : 0x1f));
}

export class ShiftJisDecoder extends SequenceDecoder {
  private readonly charsets: readonly Charset[];

  constructor(system: CodingSystem) {
    super();
    this.charsets = system.charsets;
  }

  protected step(bytes: Uint8Array, at: number, output: CharSink): number {
    const { charsets } = this;
    const lead = bytes[at];
    if (lead < 0x80) return emitCode(output, charsets[0], lead, at + 1);
    if (isShiftJisKana(lead)) return emitCode(output, charsets[1], lead & 0x7f, at + 1);
    const plane = charsets.at(lead > LAST_FIRST_PLANE_LEAD ? 3 : 2);
    if (lead === 0x80 || lead === 0xa0 || lead > LAST_LEAD || plane === undefined) return INVALID;
    if (at + 1 === bytes.length) return CUT_OFF;
    return isShiftJisTrail(bytes[at + 1])
      ? emitCode(output, plane, shiftJisToJis(lead, bytes[at + 1]), at + 2)
      : INVALID;
  }
}

export class ShiftJisEncoder extends CharsetEncoder {
  protected override put(charset: Charset, code: number, output: ByteSink): void {
    const place = this.system.charsets.indexOf(charset);
    if (place >= 2) output.pushCode(jisToShiftJis(code, place === 3), 2);
    else output.push(place === 1 ? code | 0x80 : code);
  }
}

export function isBig5Trail(byte: number): boolean {
  return byte >= 0x40 && (byte < 0x7f || byte > 0xa0);
}

export class Big5Decoder extends SequenceDecoder {
  private readonly charsets: readonly Charset[];

  constructor(system: CodingSystem) {
    super();
    this.charsets = system.charsets;
  }

  protected step(bytes: Uint8Array, at: number, output: CharSink): number {
    const lead = bytes[at];
    if (lead < 0x80) return emitCode(output, this.charsets[0], lead, at + 1);
    if (lead <= 0xa0 || lead === 0xff) return INVALID;
    if (at + 1 === bytes.length) return CUT_OFF;
    return isBig5Trail(bytes[at + 1])
      ? emitCode(output, this.charsets[1], (lead << 8) | bytes[at + 1], at + 2)
      : INVALID;
  }
}

/** `lengthOf` gives the length of the code that a high byte starts, or 0 if it starts none. */
function detectCodes(
  bytes: Uint8Array,
  isLast: boolean,
  lengthOf: (lead: number) => number,
  isTrail: (byte: number) => boolean,
): Verdict {
  let verdict: Verdict = 'possible';
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    const length = lengthOf(bytes[at]);
    if (length === 2 && ++at === bytes.length) return isLast ? 'rejected' : verdict;
    if (length === 0 || (length === 2 && !isTrail(bytes[at]))) return 'rejected';
    verdict = 'found';
  }
  return verdict;
}

export function detectShiftJis(bytes: Uint8Array, isLast: boolean, system: CodingSystem): Verdict {
  const lastLead = system.charsets.length > 3 ? LAST_LEAD : LAST_FIRST_PLANE_LEAD;
  const lengthOf = (lead: number): number => {
    if (lead >= 0xa0 && lead < 0xe0) return 1;
    return lead > 0x80 && lead <= lastLead ? 2 : 0;
  };
  return detectCodes(bytes, isLast, lengthOf, isShiftJisTrail);
}

export function detectBig5(bytes: Uint8Array, isLast: boolean): Verdict {
  return detectCodes(bytes, isLast, (lead) => (lead > 0xa0 ? 2 : 0), isBig5Trail);
}
