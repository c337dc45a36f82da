import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeUtf8, encodeUtf8 } from '../../../src/object/utf8.ts';
import { ByteSink, CharSink } from '../../../src/text/coding/codec/codec.ts';
import { jisToShiftJis, shiftJisToJis } from '../../../src/text/coding/codec/double-byte.ts';
import { Utf16Decoder, Utf16Encoder, Utf8Decoder, Utf8Encoder } from '../../../src/text/coding/codec/unicode.ts';
import { decodeLineEnds, encodeLineEnds } from '../../../src/text/coding/line-ends.ts';
import { decodeShortUtf8, encodeShortUtf8 } from '../../../src/text/coding/short-utf8.ts';
import { Survey } from '../../../src/text/coding/survey.ts';
import { CodingSystem } from '../../../src/text/coding/system.ts';

const holds = (...args) => fc.assert(fc.property(...args), { seed: 30, numRuns: 300 });
const system = new CodingSystem();
const codePoints = (text) => Array.from(text, (char) => char.codePointAt(0));

const unicode = fc.string({ unit: 'binary' });
/** Well-formed sequences, cut-off ones and stray bytes, mixed. */
const bytes = fc
  .array(
    fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc
        .tuple(fc.nat(0x3fffff), fc.nat(20))
        .map(([char, shift]) => encodeUtf8(Uint32Array.of(char >> shift), 'internal')),
    ),
    { maxLength: 60 },
  )
  .map((pieces) => Uint8Array.from(pieces.flatMap((piece) => [...piece])));

function decode(decoder, input, pieceSize = Infinity) {
  const output = new CharSink(0);
  let start = 0;
  for (let end = pieceSize; end < input.length; end += pieceSize)
    start += decoder.decode(input.subarray(start, end), output, false);
  decoder.decode(input.subarray(start), output, true);
  return output.finish();
}

function encode(encoder, chars) {
  const output = new ByteSink(0);
  encoder.encode(chars, output);
  return [...output.finish()];
}

describe('UTF-8', () => {
  it('gives any bytes back', () => {
    holds(bytes, (input) => {
      expect(encode(new Utf8Encoder(system), decode(new Utf8Decoder(system), input))).toEqual([...input]);
    });
  });

  it('decodes the same wherever the bytes are split', () => {
    holds(bytes, fc.integer({ min: 1, max: 7 }), (input, size) => {
      expect([...decode(new Utf8Decoder(system), input, size)]).toEqual([...decodeUtf8(input, 'external')]);
    });
  });

  it('agrees with the platform on Unicode', () => {
    holds(unicode, (text) => {
      expect([...decode(new Utf8Decoder(system), Buffer.from(text))]).toEqual(codePoints(text));
    });
  });

  it('spells every Emacs character internally', () => {
    holds(fc.uint32Array({ max: 0x3fffff }), (chars) => {
      expect(decodeUtf8(encodeUtf8(chars, 'internal'), 'internal')).toEqual(chars);
    });
  });

  it('takes the short way to the same result', () => {
    holds(bytes, (input) => {
      const units = String.fromCharCode(...input);
      const short = decodeShortUtf8(units);
      const chars = [...decodeUtf8(input, 'external')];
      expect(short === null ? null : codePoints(short)).toEqual(chars.every((char) => char <= 0xffff) ? chars : null);
      if (short !== null) expect(encodeShortUtf8(short)).toBe(units);
    });
  });
});

it('converts UTF-16 as the platform does, wherever the bytes are split', () => {
  holds(unicode, fc.integer({ min: 1, max: 7 }), (text, size) => {
    const expected = Buffer.from(text, 'utf16le').swap16();
    expect(encode(new Utf16Encoder(system), Uint32Array.from(codePoints(text)))).toEqual([...expected]);
    expect([...decode(new Utf16Decoder(system), expected, size)]).toEqual(codePoints(text));
  });
});

it('maps every Shift-JIS code to a JIS code and back', () => {
  const leads = fc.oneof(fc.integer({ min: 0x81, max: 0x9f }), fc.integer({ min: 0xe0, max: 0xfc }));
  const trails = fc.integer({ min: 0x40, max: 0xfc }).filter((trail) => trail !== 0x7f);
  holds(leads, trails, (lead, trail) => {
    expect(jisToShiftJis(shiftJisToJis(lead, trail), lead >= 0xf0)).toBe((lead << 8) | trail);
  });
});

it('gives any text back through DOS line ends', () => {
  holds(fc.uint8Array({ min: 9, max: 14 }), (chars) => {
    expect([...decodeLineEnds(encodeLineEnds(chars, 'dos').slice(), 'dos', [])]).toEqual([...chars]);
  });
});

it('surveys words as it would single bytes', () => {
  holds(
    fc.nat(200),
    fc.nat(3),
    fc.array(fc.tuple(fc.nat(200), fc.nat(255)), { maxLength: 3 }),
    (length, offset, changes) => {
      const input = new Uint8Array(length + offset).fill(0x20).subarray(offset);
      for (const [at, byte] of changes) input[at] = byte;
      const { isAscii, hasNull, hasNewline, hasReturn } = new Survey(input);
      expect([isAscii, hasNull, hasNewline, hasReturn]).toEqual([
        input.every((byte) => byte < 0x80),
        ...[0, 10, 13].map((byte) => input.includes(byte)),
      ]);
    },
  );
});
