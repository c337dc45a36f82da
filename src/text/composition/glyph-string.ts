/** Glyph strings, [HEADER ID GLYPH...], as a text terminal has them: a glyph for each character. */
import { defun } from '../../eval/define.ts';
import type { CharArray } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { checkRegion, currentBuffer } from '../buffer/current.ts';
import { checkSubstring } from '../character/primitives.ts';
import { charWidth } from '../character/width.ts';
import { terminalCodings } from '../coding/attributes.ts';
import { undecided } from '../coding/registry.ts';

/** A shaping function may use this many glyphs, even for fewer characters. */
const FEWEST_GLYPHS = 8;

function glyphString(chars: CharArray): LispVector {
  const { output, safe } = terminalCodings.value;
  const glyphs = Array.from({ length: Math.max(chars.length, FEWEST_GLYPHS) }, (_, at): Value => {
    if (at >= chars.length) return nil;
    const width = charWidth(chars[at]);
    return new LispVector([at, at, chars[at], chars[at], width, 0, width, 1, 0, nil]);
  });
  return new LispVector([new LispVector([output === undecided ? safe : output, ...chars]), nil, ...glyphs]);
}

function charsToShape(from: Value, to: Value, value: Value): CharArray {
  if (value === nil) {
    if (!currentBuffer.multibyte) error('Attempt to shape unibyte text');
    const [start, end] = checkRegion(from, to);
    return currentBuffer.text.slice(start - 1, end - 1);
  }
  const string = checkString(value);
  const [start, end] = checkSubstring(string, from, to);
  if (!string.multibyte && !string.isAscii()) error('Attempt to shape unibyte text');
  return string.elements().subarray(start, end);
}

defun('composition-get-gstring', { min: 4, max: 4 }, (from, to, _terminal, string) => {
  const chars = charsToShape(from, to, string);
  return chars.length > 0 ? glyphString(chars) : error('Attempt to shape zero-length text');
});

/** Glyph strings are shaped anew each time, so there is nothing to drop. */
defun('clear-composition-cache', { min: 0, max: 0 }, () => nil);
