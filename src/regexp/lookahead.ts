/** What can come next in the text: exact for ASCII, and one answer for all other characters. */

export class Lookahead {
  /** One bit for each ASCII character. */
  readonly bits0: number;
  readonly bits1: number;
  readonly bits2: number;
  readonly bits3: number;
  /** Whether some character beyond ASCII can. */
  readonly wide: boolean;
  /** Whether the limit of the match can. */
  readonly atLimit: boolean;

  constructor(bits0: number, bits1: number, bits2: number, bits3: number, wide: boolean, atLimit: boolean) {
    this.bits0 = bits0;
    this.bits1 = bits1;
    this.bits2 = bits2;
    this.bits3 = bits3;
    this.wide = wide;
    this.atLimit = atLimit;
  }

  /** Whether `char`, which is not negative, can come next. */
  admits(char: number): boolean {
    if (char >= 0x80) return this.wide;
    const low = char < 0x20 ? this.bits0 : this.bits1;
    const high = char < 0x60 ? this.bits2 : this.bits3;
    return (((char < 0x40 ? low : high) >> char) & 1) !== 0;
  }

  get admitsEveryChar(): boolean {
    return this.wide && (this.bits0 & this.bits1 & this.bits2 & this.bits3) === -1;
  }

  union(other: Lookahead): Lookahead {
    if (this === NOTHING || other === ANYTHING) return other;
    if (other === NOTHING || this === ANYTHING) return this;
    return new Lookahead(
      this.bits0 | other.bits0,
      this.bits1 | other.bits1,
      this.bits2 | other.bits2,
      this.bits3 | other.bits3,
      this.wide || other.wide,
      this.atLimit || other.atLimit,
    );
  }

  overlaps(other: Lookahead): boolean {
    const low = (this.bits0 & other.bits0) | (this.bits1 & other.bits1);
    const high = (this.bits2 & other.bits2) | (this.bits3 & other.bits3);
    return (low | high) !== 0 || (this.wide && other.wide) || (this.atLimit && other.atLimit);
  }
}

export const NOTHING = new Lookahead(0, 0, 0, 0, false, false);
export const ANYTHING = new Lookahead(-1, -1, -1, -1, true, true);
export const ANY_CHAR = new Lookahead(-1, -1, -1, -1, true, false);
export const WIDE_CHAR = new Lookahead(0, 0, 0, 0, true, false);
export const LIMIT = new Lookahead(0, 0, 0, 0, false, true);
export const LINE_END = new Lookahead(1 << 0x0a, 0, 0, 0, false, true);

const ofAscii = new Array<Lookahead | undefined>(0x80);

function justChar(char: number): Lookahead {
  const bitsOf = (word: number): number => (char >> 5 === word ? 1 << char : 0);
  return new Lookahead(bitsOf(0), bitsOf(1), bitsOf(2), bitsOf(3), false, false);
}

export function lookaheadOfChar(char: number): Lookahead {
  return char >= 0x80 ? WIDE_CHAR : (ofAscii[char] ??= justChar(char));
}
