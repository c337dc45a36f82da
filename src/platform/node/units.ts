/** Node's own conversions of Latin-1 and UTF-16, which work on any typed array and count in bytes. */
import type { UnitCodec } from '../../host/units.ts';

type Slice = (this: ArrayBufferView, start: number, end: number) => string;
type Write = (this: ArrayBufferView, text: string, offset: number, length: number) => number;

// `toString` and `write` lead to these, after making a Buffer and looking up the encoding.
const { latin1Slice, latin1Write, ucs2Slice, ucs2Write } = Buffer.prototype as Record<`${string}Slice`, Slice> &
  Record<`${string}Write`, Write>;

function bytesOf({ buffer, byteOffset, byteLength }: Uint16Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Text of 16 bits is little-endian here, and in a typed array on all the processors that an image opens on. */
export const unitCodec: UnitCodec = {
  decode: (elements, start, end) =>
    elements instanceof Uint8Array
      ? latin1Slice.call(elements, start, end)
      : ucs2Slice.call(bytesOf(elements), 2 * start, 2 * end),
  encode: (text, elements, start) =>
    elements instanceof Uint8Array
      ? latin1Write.call(elements, text, start, text.length)
      : ucs2Write.call(bytesOf(elements), text, 2 * start, 2 * text.length),
};
