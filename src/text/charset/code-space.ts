/** The code points of a charset: up to four bytes, each within a range. An index counts them in order. */

export class CodeSpace {
  readonly dimension: number;
  /** The least and the greatest value of each byte, from the least significant byte up. */
  readonly bounds: readonly number[];
  readonly minCode: number;
  readonly maxCode: number;
  private readonly firstRank: number;

  constructor(dimension: number, bounds: readonly number[], minCode: number | null, maxCode: number | null) {
    this.dimension = dimension;
    this.bounds = bounds;
    this.minCode = minCode ?? this.corner(0);
    this.maxCode = maxCode ?? this.corner(1);
    this.firstRank = this.rankOf(this.minCode);
  }

  get size(): number {
    return this.indexOf(this.maxCode) + 1;
  }

  /** Whether `byte` can stand at `place`, where 0 is the least significant. */
  admits(place: number, byte: number): boolean {
    return byte >= this.bounds[2 * place] && byte <= this.bounds[2 * place + 1];
  }

  /** The index of `code`, or -1 if it is no code point. */
  indexOf(code: number): number {
    if (code < this.minCode || code > this.maxCode) return -1;
    const rank = this.rankOf(code);
    return rank < 0 ? -1 : rank - this.firstRank;
  }

  codeAt(index: number): number {
    let rank = index + this.firstRank;
    let code = 0;
    for (let place = 0; place < this.dimension; place++) {
      const least = this.bounds[2 * place];
      const span = this.bounds[2 * place + 1] - least + 1;
      code |= (least + (rank % span)) << (8 * place);
      rank = Math.floor(rank / span);
    }
    return code >>> 0;
  }

  /** How many code points are below `code`. */
  countBelow(code: number): number {
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = Math.floor((low + high) / 2);
      if (this.codeAt(middle) < code) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private corner(side: number): number {
    let code = 0;
    for (let place = 3; place >= 0; place--) code = code * 256 + this.bounds[2 * place + side];
    return code;
  }

  private rankOf(code: number): number {
    let rank = 0;
    for (let place = this.dimension - 1; place >= 0; place--) {
      const byte = (code >>> (8 * place)) & 0xff;
      const least = this.bounds[2 * place];
      const greatest = this.bounds[2 * place + 1];
      if (byte < least || byte > greatest) return -1;
      rank = rank * (greatest - least + 1) + byte - least;
    }
    return rank;
  }
}
