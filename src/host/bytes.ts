/** Between bytes and host text, in which a byte that is not UTF-8 is the unit U+DC00 plus that byte. */

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

let decoder: InstanceType<typeof TextDecoder> | undefined;
let encoder: InstanceType<typeof TextEncoder> | undefined;

export function hasEscapedBytes(text: string): boolean {
  return !text.isWellFormed() && ESCAPED_BYTE.test(text);
}

/** The length of the well-formed UTF-8 sequence at `at`, or 0 if there is none. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + length > bytes.length) return 0;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return 0;
  return bytes.subarray(at + 2, at + length).every((byte) => byte >> 6 === 2) ? length : 0;
}

export function bytesToHostText(bytes: Uint8Array): string {
  decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
  const whole = decoder.decode(bytes);
  if (!whole.includes('\ufffd')) return whole;
  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length === 0) {
      text += decoder.decode(bytes.subarray(start, at)) + String.fromCharCode(ESCAPE_BASE + bytes[at]);
      start = at + 1;
    }
    at += Math.max(length, 1);
  }
  return text + decoder.decode(bytes.subarray(start));
}

export function hostTextToBytes(text: string): Uint8Array {
  const utf8 = (encoder ??= new TextEncoder());
  if (!hasEscapedBytes(text)) return utf8.encode(text);
  const pieces = text.split(ESCAPED_BYTE);
  return joinBytes(pieces.map((piece, at) => (at % 2 === 0 ? utf8.encode(piece) : Uint8Array.of(piece.charCodeAt(0)))));
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((total, piece) => total + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
