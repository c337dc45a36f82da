/** What files and processes need in order to convert text. A coding system is given by its Lisp name. */
export { type Decoded, decodeBytes, decodedToString, decodeToString, StreamDecoder } from './decode.ts';
export { encodeRegion, encodeString, StreamEncoder } from './encode.ts';
