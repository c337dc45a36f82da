/** Searching the current buffer. */
import { defineError, errorConditions } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { checkFixnum, checkPosition, checkString } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { getProperty, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { matcher } from '../../regexp/matcher.ts';
import type { Program } from '../../regexp/program.ts';
import { search } from '../../regexp/search.ts';
import { bufferOrCurrent, currentBuffer, setPoint } from '../buffer/current.ts';
import { SyntaxCursor } from '../syntax/cursor.ts';
import { recordEmptyMatch, recordMatch } from './match-data.ts';
import { literalProgram, regexpProgram } from './pattern.ts';
import { regexpQuote } from './string.ts';

const searchFailed = defineError('search-failed', 'Search failed');
const userSearchFailed = defineError('user-search-failed', 'Search failed');

onBoot(() => {
  const inherited = cons(intern('user-error'), getProperty(searchFailed, errorConditions));
  putProperty(userSearchFailed, errorConditions, cons(userSearchFailed, inherited));
});

type Dialect = 'literal' | 'regexp' | 'posix';

/** Tries the starts from `from` to `to` for a match that ends by `limit`, and leaves it in the matcher. */
function searchBuffer(program: Program, from: number, to: number, limit: number, dialect: Dialect): boolean {
  const buffer = currentBuffer;
  const { text } = buffer;
  matcher.setArray(text.chars, text.gapStart + 1, text.gapSize - 1, buffer.multibyte);
  matcher.begin = buffer.begin;
  matcher.end = buffer.end;
  matcher.limit = limit;
  matcher.point = buffer.point;
  if (program.usesSyntax) {
    const cursor = new SyntaxCursor(buffer, null);
    cursor.startAsIs(from);
    matcher.syntax = cursor;
  }
  return search(matcher, program, from, to, dialect === 'posix') >= 0;
}

function lookAt(regexp: Value, keepsMatchData: Value, dialect: Dialect): Value {
  const program = regexpProgram(checkString(regexp));
  const { point, end } = currentBuffer;
  const isFound = searchBuffer(program, point, point, end, dialect);
  if (isFound && keepsMatchData === nil) recordMatch(program, matcher.registers, currentBuffer);
  return truth(isFound);
}

defun('looking-at', { min: 1, max: 2 }, (regexp, keepsMatchData) => lookAt(regexp, keepsMatchData, 'regexp'));

defun('posix-looking-at', { min: 1, max: 2 }, (regexp, keepsMatchData) => lookAt(regexp, keepsMatchData, 'posix'));

/** Plain text is sought as a unibyte buffer would hold it: each character as its low eight bits. */
function programFor(pattern: LispString, dialect: Dialect): Program {
  if (!currentBuffer.multibyte && pattern.multibyte && (dialect === 'literal' || regexpQuote(pattern) === pattern)) {
    return literalProgram(stringFromElements(new Uint8Array(pattern.elements()), false));
  }
  return dialect === 'literal' ? literalProgram(pattern) : regexpProgram(pattern);
}

/** Where point goes for the `count`th match from there, which is backwards if negative, or -1. */
function findMatches(pattern: LispString, bound: number, count: number, dialect: Dialect): number {
  let position = currentBuffer.point;
  if (count === 0 || pattern.length === 0) {
    recordEmptyMatch(currentBuffer);
    return position;
  }
  const program = programFor(pattern, dialect);
  for (let left = Math.abs(count); ;) {
    if (!searchBuffer(program, position, bound, count > 0 ? bound : position, dialect)) return -1;
    recordMatch(program, matcher.registers, currentBuffer);
    position = matcher.registers[count > 0 ? 1 : 0];
    if (--left === 0) return position;
    maybeQuit();
  }
}

function checkBound(bound: Value, count: number): number {
  const { point, begin, end } = currentBuffer;
  if (bound === nil) return count > 0 ? end : begin;
  const position = checkPosition(bound);
  if (count > 0 ? position < point : position > point) error('Invalid search bound (wrong side of point)');
  return currentBuffer.clip(position);
}

function searchCommand(sought: Value, bound: Value, noError: Value, count: number, dialect: Dialect): Value {
  const pattern = checkString(sought);
  const limit = checkBound(bound, count);
  const position = findMatches(pattern, limit, count, dialect);
  if (position >= 0) {
    setPoint(position);
    return position;
  }
  if (noError === nil) signal(searchFailed, pattern);
  if (noError !== t) setPoint(limit);
  return nil;
}

function defineSearch(name: string, interactive: string, direction: 1 | -1, dialect: Dialect): void {
  defun(name, { min: 1, max: 4, interactive }, (sought, bound, noError, count) =>
    searchCommand(sought, bound, noError, count === nil ? direction : direction * checkFixnum(count), dialect),
  );
}

defineSearch('search-forward', 'MSearch: ', 1, 'literal');
defineSearch('search-backward', 'MSearch backward: ', -1, 'literal');
defineSearch('re-search-forward', 'sRE search: ', 1, 'regexp');
defineSearch('re-search-backward', 'sRE search backward: ', -1, 'regexp');
defineSearch('posix-search-forward', 'sPosix search: ', 1, 'posix');
defineSearch('posix-search-backward', 'sPosix search backward: ', -1, 'posix');

/** Nil is the answer for a buffer without a cache of newlines, and none has one. */
defun('newline-cache-check', { min: 0, max: 1 }, (buffer) => {
  bufferOrCurrent(buffer);
  return nil;
});

/** The readable form exists only in an Emacs built for debugging. The raw one is this engine's program. */
defun('re--describe-compiled', { min: 1, max: 2 }, (regexp, raw) => {
  const { code } = regexpProgram(checkString(regexp));
  if (raw === nil) error('Not available: rebuild with --enable-checking');
  return stringFromElements(new Uint8Array(code.slice().buffer), false);
});
