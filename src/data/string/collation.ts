/** Orders of strings that are meant for people: by a locale's rules, and by version numbers. */
import { defun } from '../../eval/define.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { type LispString, stringFromElements } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { internalBytes } from './bytes.ts';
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
/** Text up to a number, and that number without its leading zeros. */
const VERSION_PART = /(\D*)0*(\d*)/g;

/** A tilde comes even before the end of the text, then come letters, and then all else. */
function characterRank(text: string, at: number): number {
  if (at >= text.length) return 0;
  if (text[at] === '~') return -1;
  return text.charCodeAt(at) + (/[A-Za-z]/.test(text[at]) ? 0 : 0x100);
}

function compareLabels(a: string, b: string): number {
  for (let at = 0; at < a.length || at < b.length; at++) {
    const order = characterRank(a, at) - characterRank(b, at);
    if (order !== 0) return order;
  }
  return 0;
}

function compareVersions(a: string, b: string): number {
  const partsA = [...a.matchAll(VERSION_PART)];
  const partsB = [...b.matchAll(VERSION_PART)];
  for (let at = 0; at < partsA.length || at < partsB.length; at++) {
    const [, labelA, numberA] = partsA.at(at) ?? ['', '', ''];
    const [, labelB, numberB] = partsB.at(at) ?? ['', '', ''];
    const order = compareLabels(labelA, labelB) || numberA.length - numberB.length;
    if (order !== 0) return order;
    if (numberA !== numberB) return numberA < numberB ? -1 : 1;
  }
  return 0;
}

/** As in a directory listing: the empty name, `.`, `..`, hidden files, and then the rest. */
function nameRank(name: string): number {
  const rank = ['', '.', '..'].indexOf(name);
  if (rank >= 0) return rank;
  return name.startsWith('.') ? 3 : 4;
}

function bytesAsText(value: Value): string {
  return stringFromElements(internalBytes(checkStringOrName(value)), false).narrow() ?? '';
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
