/** Comparing strings, and finding one in another. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { checkFixnum, checkString } from '../../object/check.ts';
import { sameString } from '../../object/equality.ts';
import { passing } from '../../object/pool.ts';
import { outOfRange } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { internalBytes } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { caseConverter } from './case.ts';
import { checkSubrange } from './concat.ts';

/** A string, or the name of a symbol. */
export function checkStringOrName(value: Value): LispString {
  return value instanceof LispString ? value : (asSymbol(value)?.nameString ?? checkString(value));
}

/** Negative, zero or positive, by the codes of the elements. */
export function compareStrings(a: LispString, b: LispString): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const difference = a.at(at) - b.at(at);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

export function isStringLess(first: Value, second: Value): boolean {
  const a = checkStringOrName(first);
  const b = checkStringOrName(second);
  const unitsA = a.narrow();
  const unitsB = b.narrow();
  return unitsA !== null && unitsB !== null ? unitsA < unitsB : compareStrings(a, b) < 0;
}

defun('string-equal', { min: 2, max: 2 }, (a, b) => truth(sameString(checkStringOrName(a), checkStringOrName(b))));

defun('string-lessp', { min: 2, max: 2 }, (a, b) => truth(isStringLess(a, b)));

/** An end beyond the string means its end. */
function clipped(string: LispString, to: Value): Value {
  return (typeof to === 'number' || typeof to === 'bigint') && to > string.length ? string.length : to;
}

defun('compare-strings', { min: 6, max: 7 }, (first, fromA, toA, second, fromB, toB, ignoreCase) => {
  const a = checkString(first);
  const b = checkString(second);
  const { start: startA, end: endA } = checkSubrange(a, a.length, fromA, clipped(a, toA));
  const { start: startB, end: endB } = checkSubrange(b, b.length, fromB, clipped(b, toB));
  const shared = Math.min(endA - startA, endB - startB);
  for (let at = 0; at < shared; at++) {
    let charA = a.charAt(startA + at);
    let charB = b.charAt(startB + at);
    if (charA !== charB && ignoreCase !== nil) {
      charA = caseConverter.upcase(charA);
      charB = caseConverter.upcase(charB);
    }
    if (charA !== charB) return charA < charB ? -(at + 1) : at + 1;
  }
  if (endA - startA > shared) return shared + 1;
  return endB - startB > shared ? -(shared + 1) : t;
});

function indexOfChars(needle: LispString, haystack: LispString, start: number): number {
  for (let index = start; index + needle.length <= haystack.length; index++) {
    let at = 0;
    while (at < needle.length && needle.charAt(at) === haystack.charAt(index + at)) at++;
    if (at === needle.length) return index;
    maybeQuit(at);
  }
  return -1;
}

defun('string-search', { min: 2, max: 3 }, (needleValue, haystackValue, from) => {
  const needle = checkString(needleValue);
  const haystack = checkString(haystackValue);
  const start = from === nil ? 0 : checkFixnum(from);
  if (start < 0 || start > haystack.length) outOfRange(from);
  const sought = needle.narrow();
  const units = haystack.narrow();
  const unitsAgree = sought !== null && units !== null && (needle.multibyte === haystack.multibyte || needle.isAscii());
  const index = unitsAgree ? units.indexOf(sought, start) : indexOfChars(needle, haystack, start);
  return index < 0 ? nil : index;
});

/** The Levenshtein distance, by one row of the table at a time. */
function editDistance(a: Uint32Array, b: Uint32Array): number {
  const row = passing.integers(a.length + 1);
  for (let at = 0; at <= a.length; at++) row[at] = at;
  for (let line = 0; line < b.length; line++) {
    const char = b[line];
    let diagonal = line;
    let left = (row[0] = line + 1);
    for (let at = 0; at < a.length; at++) {
      const above = row[at + 1];
      row[at + 1] = left = a[at] === char ? diagonal : (Math.min(diagonal, above, left) + 1) | 0;
      diagonal = above;
    }
    maybeQuit(a.length >> 4);
  }
  return row[a.length];
}

defun('string-distance', { min: 2, max: 3 }, (first, second, byBytes) => {
  const a = checkString(first);
  const b = checkString(second);
  if (byBytes === nil) return editDistance(a.elements(), b.elements());
  return editDistance(new Uint32Array(internalBytes(a)), new Uint32Array(internalBytes(b)));
});
