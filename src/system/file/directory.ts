/** Listing directories. */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { host } from '../../host/host.ts';
import { checkString, checkWholeNumber } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { listFrom } from '../../object/list.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { attributesOf } from './attributes.ts';
import { defineFileOperation } from './define.ts';
import { decodeFileName, encodeFileName, nameString } from './encoding.ts';
import { reporting } from './errors.ts';
import { indexOfMatch } from '../../text/search/string.ts';
import { withFinalSlash } from './names.ts';

export function entriesOf(directory: LispString): LispString[] {
  const names = reporting('Opening directory', [directory], () => host.files.list(encodeFileName(directory)));
  return ['.', '..', ...names].map(decodeFileName);
}

export function nameUnder(directory: LispString, entry: LispString): LispString {
  return nameString(withFinalSlash(directory.text) + entry.text, directory.multibyte || entry.multibyte);
}

function compareNames(a: LispString, b: LispString): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const difference = a.at(at) - b.at(at);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

function selectEntries(directory: LispString, match: Value, unsorted: Value, count: Value): LispString[] {
  const limit = count === nil ? Infinity : checkWholeNumber(count);
  const pattern = match === nil ? nil : checkString(match);
  const entries = entriesOf(directory)
    .filter((entry) => pattern === nil || indexOfMatch(pattern, entry, false) >= 0)
    .slice(0, limit);
  return unsorted === nil ? entries.sort(compareNames) : entries;
}

defineFileOperation('directory-files', { min: 1, max: 5 }, (directory, full, match, unsorted, count) => {
  const entries = selectEntries(directory, match, unsorted, count);
  return listFrom(full === nil ? entries : entries.map((entry) => nameUnder(directory, entry)));
});

defineFileOperation(
  'directory-files-and-attributes',
  { min: 1, max: 6 },
  (directory, full, match, unsorted, idFormat, count) => {
    const described = selectEntries(directory, match, unsorted, count).map((entry) => {
      maybeQuit();
      const name = nameUnder(directory, entry);
      return cons(full === nil ? entry : name, attributesOf(name, idFormat));
    });
    // A file may have gone since it was listed.
    return listFrom(described.filter(({ cdr }) => cdr !== nil));
  },
);

function accountNames(accounts: readonly { name: string }[]): Value {
  return listFrom(accounts.map(({ name }) => makeString(name)).reverse());
}

defun('system-users', { min: 0, max: 0 }, () => accountNames(host.environment.users()));

defun('system-groups', { min: 0, max: 0 }, () => accountNames(host.environment.groups()));
