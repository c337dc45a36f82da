/** `replace-match`. */
import { joinStrings, sliceString } from '../../data/string/concat.ts';
import { call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { findValue } from '../../eval/variables.ts';
import { checkInteger, checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange } from '../../object/signal.ts';
import type { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { isLowercase, isUppercase } from '../case/table.ts';
import { Edit, replaceRange } from '../edit/change.ts';
import { signalAfterChange } from '../edit/hooks.ts';
import { plainSubstring } from '../edit/substring.ts';
import { isAmong, NAME_CLASSES, SyntaxClass } from '../syntax/code.ts';
import { syntaxCodeOf } from '../syntax/table.ts';
import { lastMatch } from './match-data.ts';

const BACKSLASH = 0x5c;
const caseSymbolsAsWords = intern('case-symbols-as-words');

/** The functions that convert a string and a region. */
const UPPER_CASE = { string: intern('upcase'), region: intern('upcase-region') };
const CAPITALIZED = { string: intern('upcase-initials'), region: intern('upcase-initials-region') };
type Conversion = typeof UPPER_CASE;

/** The conversion that makes new text look like the old, which is in `string` or else in the buffer. */
function conversionFor(string: LispString | null, start: number, end: number): Conversion | null {
  const wordClasses = (findValue(caseSymbolsAsWords) ?? nil) === nil ? 1 << SyntaxClass.word : NAME_CLASSES;
  let hasLower = false;
  let hasUpper = false;
  let hasLongWord = false;
  let hasOtherInitial = false;
  let isInWord = false;
  for (let at = start; at < end; at++) {
    const char = string === null ? currentBuffer.multibyteCharAt(at) : string.charAt(at);
    const isUpper = isUppercase(char);
    const isLower = !isUpper && isLowercase(char);
    if (!isInWord && isLower) return null;
    hasOtherInitial ||= !isInWord && !isUpper;
    hasLower ||= isLower;
    hasUpper ||= isUpper;
    hasLongWord ||= isInWord && (isLower || isUpper);
    isInWord = isAmong(syntaxCodeOf(char), wordClasses);
  }
  if (hasLongWord && !hasLower) return UPPER_CASE;
  if (hasOtherInitial) return null;
  if (hasLongWord) return CAPITALIZED;
  return hasUpper ? UPPER_CASE : null;
}

function checkBounds(string: LispString | null, start: number, end: number): void {
  const isOutside = string === null ? start < currentBuffer.begin || end > currentBuffer.end : end > string.length;
  if (isOutside || start > end) outOfRange(start, end);
}

function textOf(string: LispString | null, start: number, end: number): LispString {
  checkBounds(string, start, end);
  return string === null ? plainSubstring(currentBuffer, start, end) : sliceString(string, start, end);
}

/** `template` with its backslash sequences replaced. `\&` stands for `replacedGroup`. */
function expand(template: LispString, string: LispString | null, replacedGroup: number): LispString {
  const parts: LispString[] = [];
  let copied = 0;
  for (let at = 0; at < template.length; at++) {
    if (template.at(at) !== BACKSLASH) continue;
    const token = ++at < template.length ? template.at(at) : 0;
    if (token === 0x3f && string !== null) continue;
    const isNumber = token >= 0x31 && token <= 0x39;
    if (!isNumber && token !== 0x26 && token !== BACKSLASH) error(requote("Invalid use of `\\' in replacement text"));
    parts.push(sliceString(template, copied, token === BACKSLASH ? at : at - 1));
    copied = at + 1;
    const group = isNumber ? token - 0x30 : replacedGroup;
    const start = token === BACKSLASH ? -1 : lastMatch.start(group);
    if (start >= 0) parts.push(textOf(string, start, lastMatch.end(group)));
  }
  if (copied === 0) return template;
  parts.push(sliceString(template, copied, template.length));
  const expansion = joinStrings(parts);
  if (string === null) expansion.intervals = null;
  return expansion;
}

function replaceInBuffer(from: number, to: number, text: LispString, conversion: Conversion | null): void {
  const start = replaceRange(from, to, text, Edit.unreported);
  const end = start + text.length;
  lastMatch.adjust(from, to, from + text.length);
  if (conversion !== null) call2(conversion.region, start, end);
  setPoint(currentBuffer.clip(end));
  signalAfterChange(start, to - from, text.length);
}

function checkGroup(subexpression: Value): number {
  const group = subexpression === nil ? 0 : Number(checkInteger(subexpression));
  if (group < 0) outOfRange(subexpression, 0, Math.max(lastMatch.size / 2 - 1, 0));
  return lastMatch.start(group) < 0 ? error('replace-match subexpression does not exist', subexpression) : group;
}

defun('replace-match', { min: 1, max: 5 }, (newText, fixedCase, literal, target, subexpression) => {
  const template = checkString(newText);
  const string = target === nil ? null : checkString(target);
  const group = checkGroup(subexpression);
  const start = lastMatch.start(group);
  const end = lastMatch.end(group);
  checkBounds(string, start, end);
  const conversion = fixedCase === nil ? conversionFor(string, start, end) : null;
  let text = literal === nil ? expand(template, string, group) : template;
  if (string === null) {
    replaceInBuffer(start, end, text, conversion);
    return nil;
  }
  if (conversion !== null) text = checkString(call1(conversion.string, text));
  return joinStrings([sliceString(string, 0, start), text, sliceString(string, end, string.length)]);
});
