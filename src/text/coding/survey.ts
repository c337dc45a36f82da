/** One fast pass over bytes that tells whether they need decoding, detection or conversion of line ends. */

const EACH_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const ISO_CONTROLS = (1 << 0x0e) | (1 << 0x0f) | (1 << 0x1b);
const NEWLINE = 0x0a;
/** Fewer bytes than this do not repay a view of them as words. */
const LONG = 64;

export class Survey {
  isAscii = true;
  /** A bit for each of the control characters below 32 that occurs. */
  private controls = 0;

  constructor(bytes: Uint8Array) {
    const head = bytes.length < LONG ? bytes.length : -bytes.byteOffset & 3;
    const wordCount = (bytes.length - head) >>> 2;
    this.addBytes(bytes, 0, head);
    if (wordCount > 0) this.addWords(new Int32Array(bytes.buffer, bytes.byteOffset + head, wordCount));
    this.addBytes(bytes, head + 4 * wordCount, bytes.length);
  }

  get hasNull(): boolean {
    return (this.controls & 1) !== 0;
  }

  get hasNewline(): boolean {
    return (this.controls & (1 << NEWLINE)) !== 0;
  }

  get hasReturn(): boolean {
    return (this.controls & (1 << 0x0d)) !== 0;
  }

  /** Whether there is an escape or a shift. */
  get hasIsoControl(): boolean {
    return (this.controls & ISO_CONTROLS) !== 0;
  }

  private addBytes(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end; at++) {
      if (bytes[at] < 0x20) this.controls |= 1 << bytes[at];
      else if (bytes[at] >= 0x80) this.isAscii = false;
    }
  }

  private addWords(words: Int32Array): void {
    let bits = 0;
    let controls = 0;
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      bits |= word;
      // The subtraction borrows into a high bit that was clear only if some byte is below 32.
      if (((word - 0x20 * EACH_BYTE) & ~word & HIGH_BITS) === 0) continue;
      for (let shift = 0; shift < 32; shift += 8) {
        const byte = (word >>> shift) & 0xff;
        if (byte < 0x20) controls |= 1 << byte;
      }
    }
    this.controls |= controls;
    if ((bits & HIGH_BITS) !== 0) this.isAscii = false;
  }
}
