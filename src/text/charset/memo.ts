/** Results of a function from 16-bit numbers to codes or characters, kept once it has been called often. */

const SIZE = 0x10000;
/** A short text does not repay the table. */
const CALLS_BEFORE_KEEPING = 512;
export const UNKNOWN = -2;

export class Memo {
  /** Each result is stored as its distance from `UNKNOWN`, so that a new table knows nothing. */
  private results: Uint32Array | null = null;
  private calls = 0;

  get(key: number): number {
    return this.results !== null && key >= 0 && key < SIZE ? this.results[key] + UNKNOWN : UNKNOWN;
  }

  keep(key: number, result: number): number {
    if (++this.calls === CALLS_BEFORE_KEEPING) this.results = new Uint32Array(SIZE);
    if (this.results !== null && key >= 0 && key < SIZE && result < 2 ** 31) this.results[key] = result - UNKNOWN;
    return result;
  }
}
