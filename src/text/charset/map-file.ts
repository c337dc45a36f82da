/** The lines of a charset's map file: `0xCODE 0xCHAR` or `0xCODE-0xCODE 0xCHAR`. Any other line is passed over. */

const NEWLINE = 0x0a;
const SPACE = 0x20;
const TAB = 0x09;
const HYPHEN = 0x2d;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const LETTER_A = 0x61;
const LETTER_X = 0x78;

class Cursor {
  at = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get byte(): number {
    return this.at < this.bytes.length ? this.bytes[this.at] : NEWLINE;
  }

  /** The number after any blanks, or -1. */
  number(): number {
    const { bytes } = this;
    while (this.byte === SPACE || this.byte === TAB) this.at++;
    let at = this.at + 2;
    if (at >= bytes.length || bytes[at - 2] !== ZERO || (bytes[at - 1] | LOWER_CASE) !== LETTER_X) return -1;
    let number = 0;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      const letter = (bytes[at] | LOWER_CASE) - LETTER_A;
      if (digit >= 0 && digit < 10) number = 16 * number + digit;
      else if (letter >= 0 && letter < 6) number = 16 * number + letter + 10;
      else break;
    }
    const hasDigits = at > this.at + 2;
    this.at = at;
    return hasDigits ? number : -1;
  }
}

export function readMapLines(bytes: Uint8Array, visit: (fromCode: number, toCode: number, char: number) => void): void {
  for (const cursor = new Cursor(bytes); cursor.at < bytes.length; cursor.at++) {
    const from = cursor.number();
    let to = from;
    if (from >= 0 && cursor.byte === HYPHEN) {
      cursor.at++;
      to = cursor.number();
    }
    const char = to < 0 ? -1 : cursor.number();
    if (char >= 0) visit(from, to, char);
    while (cursor.byte !== NEWLINE) cursor.at++;
  }
}
