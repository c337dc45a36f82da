/** Searching strings. */
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkString } from '../../object/check.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { matcher } from '../../regexp/matcher.ts';
import type { Program } from '../../regexp/program.ts';
import { regexps } from '../../regexp/cache.ts';
import { search } from '../../regexp/search.ts';
import { SyntaxCursor } from '../syntax/cursor.ts';
import { recordMatch } from './match-data.ts';
import { regexpProgram } from './pattern.ts';
import { currentFolding } from './rules.ts';

function searchString(program: Program, string: LispString, from: number, wantsLongest: boolean): number {
  matcher.setString(string);
  if (program.usesSyntax) matcher.syntax = new SyntaxCursor(null, string.intervals);
  return search(matcher, program, from, string.length, wantsLongest);
}

const LONGEST_NAME = 256;
/** A run that asks more often than this is better off with the patterns compiled. */
const MOST_ASKED = 5000;
let asked = 0;

/** A pattern for plain ASCII text, which may be anchored, and may be in a shy group. */
const PLAIN_PATTERN = /^(\\`)?(\\\(\?:)?((?:[\w/-]|\\\.)+)(?:\$|\\')?(\\\))?$/;

/**
 * Rules a match out without compiling `pattern`. Programs try whole tables of such
 * patterns on one name, as with `auto-mode-alist`.
 */
function cannotMatch(pattern: LispString, string: LispString): boolean {
  if (asked === MOST_ASKED) return false;
  asked++;
  if (regexps.has(pattern)) return false;
  const parts = PLAIN_PATTERN.exec(pattern.narrow() ?? '');
  if (parts === null || (parts.at(2) === undefined) !== (parts.at(4) === undefined)) return false;
  if (string.length > LONGEST_NAME || !string.isAscii() || !currentFolding().isPlainInAscii) return false;
  const found = string.text.toLowerCase().indexOf(parts[3].replaceAll('\\', '').toLowerCase());
  return found < 0 || (found > 0 && parts.at(1) !== undefined);
}

/** Where `regexp` first matches in `string`, or -1. The match data is left alone. */
export function indexOfMatch(regexp: LispString, string: LispString, ignoresCase: boolean): number {
  return cannotMatch(regexp, string) ? -1 : searchString(regexpProgram(regexp, ignoresCase), string, 0, false);
}

/** Whether `regexp` matches somewhere in `string`. The match data is left alone. */
export function stringMatches(regexp: LispString, string: LispString, ignoresCase: boolean): boolean {
  return indexOfMatch(regexp, string, ignoresCase) >= 0;
}

function matchString(regexp: Value, text: Value, start: Value, keepsMatchData: Value, wantsLongest: boolean): Value {
  const pattern = checkString(regexp);
  const string = checkString(text);
  let from = start === nil ? 0 : checkFixnum(start);
  if (from < 0) from += string.length;
  if (from < 0 || from > string.length) outOfRange(string, start);
  if (cannotMatch(pattern, string)) return nil;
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

const HAS_SPECIAL = /[[*.\\?+^$]/;
const SPECIAL = new RegExp(HAS_SPECIAL, 'g');

export const regexpQuote = defun('regexp-quote', { min: 1, max: 1 }, (value): LispString => {
  const string = checkString(value);
  const units = string.narrow();
  if (units !== null && !HAS_SPECIAL.test(units)) return string;
  let quoted: LispString;
  if (units === null) {
    const isSpecial = (char: number): boolean => char < 0x80 && HAS_SPECIAL.test(String.fromCharCode(char));
    const chars = Array.from(string.elements()).flatMap((char) => (isSpecial(char) ? [0x5c, char] : [char]));
    quoted = stringFromElements(chars, true);
  } else {
    quoted = new LispString(units.replace(SPECIAL, '\\$&'), string.multibyte);
  }
  return quoted.length === string.length ? string : quoted;
});
