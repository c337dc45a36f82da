/** Which coding systems can encode which characters. */
import { defun } from '../../eval/define.ts';
import { type CharArray, isCharacter } from '../../object/character.ts';
import { checkPosition, checkString, checkWholeNumber } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { listFrom, listToArray, memq } from '../../object/list.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { asciiEnd, forEachBeyondAscii } from '../../object/stretches.ts';
import { nil, type Value } from '../../object/value.ts';
import { outOfRange } from '../../object/signal.ts';
import { checkRegion, currentBuffer } from '../buffer/current.ts';
import { checkSubstring } from '../character/primitives.ts';
import { charsetAmong } from '../charset/registry.ts';
import { baseCodingSystems, codingOf, noConversion, rawText } from './registry.ts';
import type { CodingSystem } from './system.ts';
import { lookUpTranslation, translationTables } from './translation.ts';

/** Characters, and the position of the first. */
type Stretch = [chars: CharArray, origin: number];

const NOTHING: Stretch = [new Uint8Array(0), 0];

function encodabilityTest(system: CodingSystem): (char: number) => boolean {
  const tables = translationTables(system, 'encode');
  return (char) => {
    const translated = lookUpTranslation(tables, char);
    return charsetAmong(isCharacter(translated) ? translated : char, system.charsets) !== undefined;
  };
}

/** The positions of at most `limit` characters that `system` cannot encode. */
function unencodable([chars, origin]: Stretch, system: CodingSystem, checksAscii: boolean, limit = Infinity): number[] {
  const isEncodable = encodabilityTest(system);
  const positions: number[] = [];
  for (let at = 0; positions.length < limit; at++) {
    if (!checksAscii) at = asciiEnd(chars, at);
    if (at >= chars.length) break;
    if (!isEncodable(chars[at])) positions.push(origin + at);
  }
  return positions;
}

/** A string, or a range of the whole buffer. Text that is unibyte or ASCII counts as none. */
function doubtfulText(start: Value, end: Value): Stretch {
  if (start instanceof LispString) return start.multibyte && !start.isAscii() ? [start.elements(), 0] : NOTHING;
  const from = checkPosition(start);
  const to = checkPosition(end);
  const { text, multibyte, limit } = currentBuffer;
  if (from < 1 || to > limit || from > to) outOfRange(start, end);
  if (!multibyte || text.isAscii) return NOTHING;
  const chars = text.view(from - 1, to - 1);
  return asciiEnd(chars) === chars.length ? NOTHING : [chars, from];
}

function distinctNonAscii(chars: CharArray): number[] {
  const distinct = new Set<number>();
  forEachBeyondAscii(chars, (char) => distinct.add(char));
  return [...distinct];
}

defun('find-coding-systems-region-internal', { min: 2, max: 3 }, (start, end, excluded) => {
  const chars = distinctNonAscii(doubtfulText(start, end)[0]);
  if (chars.length === 0) return t;
  const candidates = baseCodingSystems().filter(({ name }) => memq(name, excluded) === nil);
  const safe = candidates.filter((system) => chars.every(encodabilityTest(system)));
  return listFrom([...safe.map(({ name }) => name), rawText, noConversion]);
});

defun('check-coding-systems-region', { min: 3, max: 3 }, (start, end, codings) => {
  const stretch = doubtfulText(start, end);
  if (stretch === NOTHING) return nil;
  const entries = listToArray(codings).map((name) =>
    cons(name, listFrom(unencodable(stretch, codingOf(name).system, false))),
  );
  return listFrom(entries.filter((entry) => entry.cdr !== nil));
});

function stretchOf(start: Value, end: Value, value: Value, skipsAscii: boolean): Stretch {
  if (value === nil) {
    const [from, to] = checkRegion(start, end);
    const { text, multibyte } = currentBuffer;
    return !multibyte || (text.isAscii && skipsAscii) ? NOTHING : [text.view(from - 1, to - 1), from];
  }
  const string = checkString(value);
  const [from, to] = checkSubstring(string, start, end);
  return string.multibyte ? [string.elements().subarray(from, to), from] : NOTHING;
}

defun('unencodable-char-position', { min: 3, max: 5 }, (start, end, coding, count, string) => {
  const { system } = codingOf(coding);
  if (system.type === 'raw-text') return nil;
  const stretch = stretchOf(start, end, string, system.isAsciiCompatible);
  const positions = unencodable(
    stretch,
    system,
    !system.isAsciiCompatible,
    count === nil ? 1 : checkWholeNumber(count),
  );
  return count === nil ? (positions[0] ?? nil) : listFrom(positions);
});
