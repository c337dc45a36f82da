/** The decoder and the encoder of each type of coding system. */
import type { CodingSystem, CodingType } from '../system.ts';
import { CclDecoder, CclEncoder } from './ccl.ts';
import { CharsetDecoder, CharsetEncoder } from './charset.ts';
import type { Decoder, Encoder } from './codec.ts';
import { Big5Decoder, ShiftJisDecoder, ShiftJisEncoder } from './double-byte.ts';
import { EmacsMuleDecoder, EmacsMuleEncoder } from './emacs-mule.ts';
import { Iso2022Decoder } from './iso-2022-decoder.ts';
import { Iso2022Encoder } from './iso-2022-encoder.ts';
import { RawDecoder, Utf16Decoder, Utf16Encoder, Utf8Decoder, Utf8Encoder } from './unicode.ts';

type Maker<T> = new (system: CodingSystem) => T;

const CODECS: Record<CodingType, [Maker<Decoder>, Maker<Encoder>]> = {
  charset: [CharsetDecoder, CharsetEncoder],
  'utf-8': [Utf8Decoder, Utf8Encoder],
  'utf-16': [Utf16Decoder, Utf16Encoder],
  'iso-2022': [Iso2022Decoder, Iso2022Encoder],
  'emacs-mule': [EmacsMuleDecoder, EmacsMuleEncoder],
  'shift-jis': [ShiftJisDecoder, ShiftJisEncoder],
  big5: [Big5Decoder, CharsetEncoder],
  ccl: [CclDecoder, CclEncoder],
  'raw-text': [RawDecoder, Utf8Encoder],
  undecided: [RawDecoder, Utf8Encoder],
};

export function makeDecoder(system: CodingSystem): Decoder {
  return new CODECS[system.type][0](system);
}

export function makeEncoder(system: CodingSystem): Encoder {
  return new CODECS[system.type][1](system);
}
