/** Node's own conversions of Latin-1, which work on any `Uint8Array`. */
import type { Latin1 } from '../../host/latin1.ts';

interface Methods {
  latin1Slice: (this: Uint8Array, start: number, end: number) => string;
  latin1Write: (this: Uint8Array, text: string, offset: number, length: number) => number;
}

// `toString` and `write` lead to these, after making a Buffer and looking up the encoding.
const { latin1Slice, latin1Write } = Buffer.prototype as Methods;

export const latin1: Latin1 = {
  decode: (bytes, start, end) => latin1Slice.call(bytes, start, end),
  encode: (text, bytes) => latin1Write.call(bytes, text, 0, bytes.length),
};
