/** A growing array of bytes, with the image's spellings of numbers and text. */

export class Output {
  private bytes = new Uint8Array(1 << 20);
  length = 0;

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  raw(view: ArrayBufferView): void {
    this.reserve(view.byteLength);
    this.bytes.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), this.length);
    this.length += view.byteLength;
  }

  /** A number below 2 to the 31st. */
  count(count: number): void {
    let rest = count;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  double(number: number): void {
    this.raw(Float64Array.of(number));
  }

  /** Twice the length, plus one if the units follow as counts rather than as bytes. */
  text(text: string): void {
    const isWide = /[^\0-\xff]/.test(text);
    this.count(2 * text.length + (isWide ? 1 : 0));
    for (let at = 0; at < text.length; at++) {
      if (isWide) this.count(text.charCodeAt(at));
      else this.byte(text.charCodeAt(at));
    }
  }

  /** Writes `words` at the next multiple of four, and returns where that is. */
  words(words: Uint32Array): number {
    while (this.length % 4 !== 0) this.byte(0);
    const start = this.length;
    this.raw(words);
    return start;
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }
}
