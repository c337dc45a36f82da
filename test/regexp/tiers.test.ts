/** The interpreter and the compiled code find the same matches, in strings and across a gap, as a naive matcher does. */
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { setJitMode } from '../../src/jit/mode.ts';
import { makeMultibyteString } from '../../src/object/string.ts';
import { regexps } from '../../src/regexp/cache.ts';
import { matcher } from '../../src/regexp/matcher.ts';
import { setCharacterRules } from '../../src/regexp/rules.ts';
import { search } from '../../src/regexp/search.ts';

const lower = (char) => String.fromCodePoint(char).toLowerCase().codePointAt(0);
const upper = (char) => String.fromCodePoint(char).toUpperCase().codePointAt(0);
const syntaxClass = (char) => (lower(char) !== upper(char) ? 2 : char === 0x2d ? 3 : char <= 0x20 ? 0 : 1);
const codes = new Int32Array(128).map((_, char) => syntaxClass(char));
const cases = {
  isPlainInAscii: true,
  canonical: lower,
  equivalents: (char) => [...new Set([lower(char), upper(char)])],
};

setCharacterRules({
  asciiSyntax: () => codes,
  syntaxClass,
  hasCategory: (char) => char < 0x100,
  separatesWords: (before, after) => before < 0x100 !== after < 0x100,
  isUpperCase: (char) => lower(char) !== char,
  isLowerCase: (char) => upper(char) !== char,
  generalCategory: () => 'Ll',
});

afterAll(() => setJitMode('auto'));

function useText(text, gap) {
  const chars = Array.from(text, (char) => char.codePointAt(0));
  if (gap === null) {
    matcher.setString(makeMultibyteString(text));
  } else {
    const split = gap % (chars.length + 1);
    const Storage = chars.every((char) => char < 0x100) ? Uint8Array : Uint16Array;
    matcher.setArray(Storage.from(chars.toSpliced(split, 0, 0x61, 0x62, 0x0a)), split + 1, 2, true);
    Object.assign(matcher, { begin: 1, end: chars.length + 1, limit: chars.length + 1, point: -1 });
  }
  matcher.syntax = { codes, start: 0, end: 85, codeAt: (_position, char) => syntaxClass(char) };
}

/** The bounds of the groups, counted from 0. */
function find(mode, pattern, text, { ignoresCase, gap, isBackward }) {
  setJitMode(mode);
  const program = regexps.get(makeMultibyteString(pattern), cases, ignoresCase, null);
  useText(text, gap);
  const { begin, end } = matcher;
  if (search(matcher, program, isBackward ? end : begin, isBackward ? begin : end, false) < 0) return null;
  return Array.from(matcher.registers.subarray(0, 2 * program.lastGroup + 2), (at) => (at < 0 ? -1 : at - begin));
}

function patternsOf(atoms, operators) {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof({ maxDepth: 4 }, fc.constantFrom(...atoms), tie('sequence'), tie('choice'), tie('repeat')),
    sequence: fc.array(tie('pattern'), { maxLength: 3 }).map((items) => items.join('')),
    choice: fc.array(tie('pattern'), { minLength: 1, maxLength: 6 }).map((items) => `\\(${items.join('\\|')}\\)`),
    repeat: fc
      .tuple(fc.constantFrom('a', '[ab]', '.'), tie('pattern'), fc.boolean(), fc.constantFrom(...operators))
      .map(([first, rest, isAlone, operator]) => (isAlone ? first : `\\(?:${first}${rest}\\)`) + operator),
  }));
  return pattern;
}

const OPERATORS = ['*', '+', '?', '*?', '+?', '??', '\\{2\\}', '\\{1,3\\}', '\\{2,\\}'];
const PLAIN_ATOMS = ['a', 'b', 'B', 'é', 'я', 'abab', '-', '.', '[^a]', '[b-é]', '[-ab ]'];
const OTHER_ATOMS = String.raw`\w \S- [[:space:]] [[:upper:]] \cl \b \B \< \> \_< \_> \(?:^\) \(?:$\) \' \(a*\)*`.split(
  ' ',
);

const texts = fc
  .tuple(fc.constantFrom('', '.\n'.repeat(40)), fc.string({ unit: fc.constantFrom(...'aaabbB -\néÉя'), maxLength: 10 }))
  .map((parts) => parts.join(''));
const settings = fc.record({ ignoresCase: fc.boolean(), gap: fc.option(fc.nat(100)), isBackward: fc.boolean() });

test('both tiers give the same groups', () => {
  const patterns = fc
    .tuple(fc.constantFrom('', '', '\\(.?\\)\\1'), patternsOf([...PLAIN_ATOMS, ...OTHER_ATOMS], OPERATORS))
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(patterns, texts, settings, (pattern, text, options) => {
      const interpreted = find('off', pattern, text, { ...options, gap: null });
      expect(find('off', pattern, text, options)).toEqual(interpreted);
      expect(find('eager', pattern, text, options)).toEqual(interpreted);
    }),
    { seed: 1, numRuns: 1500 },
  );
});

test('a match is the one that JavaScript finds, where the languages agree', () => {
  fc.assert(
    fc.property(patternsOf(PLAIN_ATOMS, OPERATORS), texts, settings, (pattern, text, options) => {
      const found = new RegExp(pattern.replaceAll('\\', ''), options.ignoresCase ? 'iu' : 'u').exec(text);
      const bounds = find('off', pattern, text, { ...options, isBackward: false })?.slice(0, 2);
      expect(bounds).toEqual(found === null ? undefined : [found.index, found.index + found[0].length]);
    }),
    { seed: 2, numRuns: 1500 },
  );
});

test.each(['off', 'eager'])('backtracking over a long line needs no JavaScript stack (%s)', (mode) => {
  const options = { ignoresCase: false, gap: null, isBackward: false };
  expect(find(mode, '\\(ab\\|a\\)*ac', `${'ab'.repeat(1e6)}ac`, options)).toEqual([0, 2e6 + 2, 2e6 - 2, 2e6]);
});
