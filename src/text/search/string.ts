/** Searching strings. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkString } from '../../object/check.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { matcher } from '../../regexp/matcher.ts';
import type { Program } from '../../regexp/program.ts';
import { regexps } from '../../regexp/cache.ts';
import { canonicalChar } from '../case/table.ts';
import { search } from '../../regexp/search.ts';
import { SyntaxCursor } from '../syntax/cursor.ts';
import { recordMatch } from './match-data.ts';
import { regexpProgram } from './pattern.ts';

function searchString(program: Program, string: LispString, from: number, wantsLongest: boolean): number {
  matcher.setString(string);
  if (program.usesSyntax) matcher.syntax = new SyntaxCursor(null, string.intervals);
  return search(matcher, program, from, string.length, wantsLongest);
}

/** Where `regexp` first matches in `string`, or -1. The match data is left alone. */
export function indexOfMatch(regexp: LispString, string: LispString, ignoresCase: boolean): number {
  return searchString(regexpProgram(regexp, ignoresCase), string, 0, false);
}

/** Whether `regexp` matches somewhere in `string`. The match data is left alone. */
export function stringMatches(regexp: LispString, string: LispString, ignoresCase: boolean): boolean {
  return indexOfMatch(regexp, string, ignoresCase) >= 0;
}

/** A pattern that only asks for a word at the start, perhaps in a shy group. */
const ANCHORED_WORD = /^\\`(?:(\w+)\$?|\\\(\?:(\w+)\$?\\\))$/;

/** Rules a match out without compiling `pattern`, for programs that try a table of such prefixes once. */
function startsOtherwise(pattern: LispString, string: LispString): boolean {
  const match = ANCHORED_WORD.exec(pattern.narrow() ?? '');
  if (match === null || string.length === 0) return false;
  return canonicalChar((match.at(1) ?? match[2]).charCodeAt(0)) !== canonicalChar(string.charAt(0));
}

function matchString(regexp: Value, text: Value, start: Value, keepsMatchData: Value, wantsLongest: boolean): Value {
  const pattern = checkString(regexp);
  const string = checkString(text);
  let from = start === nil ? 0 : checkFixnum(start);
  if (from < 0) from += string.length;
  if (from < 0 || from > string.length) outOfRange(string, start);
  if (!regexps.has(pattern) && startsOtherwise(pattern, string)) return nil;
  const program = regexpProgram(pattern);
  const found = searchString(program, string, from, wantsLongest);
  if (found < 0) return nil;
  if (keepsMatchData === nil) recordMatch(program, matcher.registers, null);
  return found;
}

export const stringMatch = defun('string-match', { min: 2, max: 4 }, (regexp, string, start, keepsMatchData) =>
  matchString(regexp, string, start, keepsMatchData, false),
);

defun('posix-string-match', { min: 2, max: 4 }, (regexp, string, start, keepsMatchData) =>
  matchString(regexp, string, start, keepsMatchData, true),
);

const SPECIAL = /[[*.\\?+^$]/g;

export const regexpQuote = defun('regexp-quote', { min: 1, max: 1 }, (value): LispString => {
  const string = checkString(value);
  const units = string.narrow();
  let quoted: LispString;
  if (units === null) {
    const isSpecial = (char: number): boolean => char < 0x80 && String.fromCharCode(char).search(SPECIAL) === 0;
    const chars = Array.from(string.elements()).flatMap((char) => (isSpecial(char) ? [0x5c, char] : [char]));
    quoted = stringFromElements(chars, true);
  } else {
    quoted = new LispString(units.replace(SPECIAL, '\\$&'), string.multibyte);
  }
  return quoted.length === string.length ? string : quoted;
});
