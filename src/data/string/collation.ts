/** Orders of strings that are meant for people: by a locale's rules, and by version numbers. */
import { defun } from '../../eval/define.ts';
import { host } from '../../host/host.ts';
import { unitAt } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { bytesToString, internalBytes } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { isDigit } from '../reader/lexical.ts';
import { caseConverter } from './case.ts';
import { checkStringOrName, compareStrings } from './comparison.ts';

const PLAIN_LOCALE = /^(?:C|POSIX)(?:\..*)?$/;
const LOCALE_NAME = /^([a-z]{2,3})_([A-Z]{2})(?:\.[\w-]+)?(?:@\w+)?$/;

const collators = new Map<string, Intl.Collator>();

function environmentLocale(): string {
  const names = ['LC_ALL', 'LC_COLLATE', 'LANG'].map((name) => host.environment.variable(name) ?? '');
  return names.find((name) => name !== '') ?? 'C';
}

/** The rules of the locale `name`, if it is one that the engine knows. */
function collatorFor(name: string): Intl.Collator | undefined {
  let collator = collators.get(name);
  if (collator === undefined && LOCALE_NAME.test(name)) {
    const tags = Intl.Collator.supportedLocalesOf(name.replace(LOCALE_NAME, '$1-$2'));
    if (tags.length > 0) collators.set(name, (collator = new Intl.Collator(tags)));
  }
  return collator;
}

function lowered(string: LispString): LispString {
  return stringFromElements(
    string.elements().map((char) => caseConverter.downcase(char)),
    true,
  );
}

function collate(first: Value, second: Value, locale: Value, ignoreCase: Value): number {
  const [a, b] = [first, second].map(checkStringOrName).map((text) => (ignoreCase === nil ? text : lowered(text)));
  const given = locale === nil ? '' : checkString(locale).text;
  const collator = collatorFor(given === '' ? environmentLocale() : given);
  if (collator !== undefined) return collator.compare(a.text, b.text);
  if (given !== '' && !PLAIN_LOCALE.test(given)) error(`Invalid locale ${given}: No such file or directory`);
  return compareStrings(a, b);
}

defun('string-collate-lessp', { min: 2, max: 4 }, (a, b, locale, ignoreCase) =>
  truth(collate(a, b, locale, ignoreCase) < 0),
);

defun('string-collate-equalp', { min: 2, max: 4 }, (a, b, locale, ignoreCase) =>
  truth(collate(a, b, locale, ignoreCase) === 0),
);

/** File name extensions, which count only if the names are the same without them. */
const EXTENSIONS = /(?<!^)(?:\.[A-Za-z~][A-Za-z0-9~]*)+$/;

/** The first index from `start` on where `text` has no digit, or with `areDigits` false has one. */
function stretchEnd(text: string, start: number, areDigits: boolean): number {
  let at = start;
  while (at < text.length && isDigit(unitAt(text, at)) === areDigits) at++;
  return at;
}

/** A tilde comes even before the `end` of a label, then come letters, and then all else. */
function characterRank(text: string, at: number, end: number): number {
  if (at >= end) return 0;
  const code = unitAt(text, at);
  if (code === 0x7e) return -1;
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a ? code : code + 0x100;
}

/** The digits from `start` to `end`, without leading zeros. */
function significantDigits(text: string, start: number, end: number): string {
  let at = start;
  while (at < end && unitAt(text, at) === 0x30) at++;
  return text.slice(at, end);
}

/** A version is labels and numbers in turn. */
function compareVersions(a: string, b: string): number {
  for (let startA = 0, startB = 0; startA < a.length || startB < b.length;) {
    const labelEndA = stretchEnd(a, startA, false);
    const labelEndB = stretchEnd(b, startB, false);
    for (let at = 0; startA + at < labelEndA || startB + at < labelEndB; at++) {
      const order = characterRank(a, startA + at, labelEndA) - characterRank(b, startB + at, labelEndB);
      if (order !== 0) return order;
    }
    startA = stretchEnd(a, labelEndA, true);
    startB = stretchEnd(b, labelEndB, true);
    const numberA = significantDigits(a, labelEndA, startA);
    const numberB = significantDigits(b, labelEndB, startB);
    if (numberA !== numberB) return numberA.length - numberB.length || (numberA < numberB ? -1 : 1);
  }
  return 0;
}

/** As in a directory listing: the empty name, `.`, `..`, hidden files, and then the rest. */
function nameRank(name: string): number {
  if (name !== '' && unitAt(name, 0) !== 0x2e) return 4;
  return name.length < 2 || name === '..' ? name.length : 3;
}

function bytesAsText(value: Value): string {
  const string = checkStringOrName(value);
  return (string.multibyte && !string.isAscii() ? bytesToString(internalBytes(string)) : string).narrow() ?? '';
}

defun('string-version-lessp', { min: 2, max: 2 }, (first, second) => {
  const a = bytesAsText(first);
  const b = bytesAsText(second);
  const order =
    nameRank(a) - nameRank(b) ||
    compareVersions(a.replace(EXTENSIONS, ''), b.replace(EXTENSIONS, '')) ||
    compareVersions(a, b);
  return truth(order < 0);
});
