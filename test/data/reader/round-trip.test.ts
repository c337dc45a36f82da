import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import '../../../src/eval/index.ts';
import { printToText } from '../../../src/data/printer/index.ts';
import { readFrom } from '../../../src/data/reader/read.ts';
import { bytesSource, stringSource } from '../../../src/data/reader/source.ts';
import { formatMagnitude } from '../../../src/data/string/format-float.ts';
import { builtInVariables } from '../../../src/eval/defvar.ts';
import { Cons } from '../../../src/object/cons.ts';
import { equal } from '../../../src/object/equality.ts';
import { listFrom } from '../../../src/object/list.ts';
import { LispFloat, normalizeInteger } from '../../../src/object/number.ts';
import { initialObarray } from '../../../src/object/obarray.ts';
import { makeString, stringFromElements } from '../../../src/object/string.ts';
import { symbolAsValue } from '../../../src/object/symbol.ts';
import { textToUtf8 } from '../../../src/object/utf8.ts';
import { LispVector } from '../../../src/object/vector.ts';

const RUNS = { seed: 30, numRuns: 500 };

const text = fc.string({ unit: fc.constantFrom(...'ab1e.+-?#;,\'`"\\()[] \n\0é\u00a0漢😀') });
const atom = fc.oneof(
  fc.bigInt().map(normalizeInteger),
  fc.integer(),
  fc.double({ noNaN: true }).map((value) => new LispFloat(value)),
  text.map(makeString),
  fc.uint8Array().map((bytes) => stringFromElements(bytes, false)),
  text.map((name) => symbolAsValue(initialObarray.intern(name))),
);
const { form } = fc.letrec((tie) => ({
  form: fc.oneof(
    { maxDepth: 3 },
    atom,
    fc.array(tie('form')).map((items) => listFrom(items)),
    fc.array(tie('form')).map((items) => new LispVector(items)),
    fc.tuple(tie('form'), tie('form')).map(([car, cdr]) => new Cons(car, cdr)),
  ),
}));

beforeAll(() => {
  for (const variable of builtInVariables.values()) variable.initialize();
});

test('what is printed reads back the same, from a string and from bytes', () => {
  fc.assert(
    fc.property(form, (value) => {
      const printed = printToText(value, true);
      const string = makeString(printed);
      expect(equal(readFrom(stringSource(string, 0, string.length)), value)).toBe(true);
      expect(equal(readFrom(bytesSource(textToUtf8(printed))), value)).toBe(true);
    }),
    RUNS,
  );
});

test('seventeen digits tell a float from all others', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(Number(formatMagnitude(value, 'e', 16, false))).toBe(value);
      expect(Number(formatMagnitude(value, 'g', 17, false))).toBe(value);
      expect(Number(formatMagnitude(value, 'f', 400, false))).toBe(value);
    }),
    RUNS,
  );
});
