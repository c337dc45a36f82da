/** Completing file names. A directory's name ends in a slash here. */
import { withBinding } from '../../eval/bindings.ts';
import { call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { findValue } from '../../eval/variables.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import type { LispSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { defaultDirectory } from '../../text/buffer/variables.ts';
import { entriesOf, nameUnder } from './directory.ts';
import { encodeFileName, nameString } from './encoding.ts';
import { expandFileName } from './expand.ts';
import { delegate } from './handlers.ts';
import { indexOfMatch } from '../../text/search/string.ts';
import { fileNameAsDirectory } from './names.ts';

const ignoredExtensions = defvar('completion-ignored-extensions', nil);

function ignoresCase(): boolean {
  return (findValue(intern('completion-ignore-case')) ?? nil) !== nil;
}

function comparable(name: LispString): string {
  return ignoresCase() ? name.text.toLowerCase() : name.text;
}

function candidates(prefix: LispString, directory: LispString): LispString[] {
  const start = comparable(prefix);
  const patterns = listToArray(findValue(intern('completion-regexp-list')) ?? nil).map(checkString);
  return entriesOf(directory)
    .filter((entry) => comparable(entry).startsWith(start))
    .filter((entry) => patterns.every((pattern) => indexOfMatch(pattern, entry, ignoresCase()) >= 0))
    .map((entry) => {
      const isDirectory = host.files.kind(encodeFileName(nameUnder(directory, entry))) === 'directory';
      return isDirectory ? nameString(`${entry.text}/`, entry.multibyte) : entry;
    });
}

/** Whether `name` is offered only when nothing else matches. What is typed in full is always offered. */
function isIgnored(name: LispString, prefix: LispString): boolean {
  const text = comparable(name);
  if (text === './' || text === '../') return true;
  if (name.length - (text.endsWith('/') ? 1 : 0) <= prefix.length) return false;
  return listToArray(ignoredExtensions.value).some(
    (extension) => extension instanceof LispString && extension.length > 0 && text.endsWith(comparable(extension)),
  );
}

function delegateCompletion(operation: LispSymbol, file: Value, directory: Value, ...args: Value[]): Value | undefined {
  const handled = delegate(directory, operation, file, directory, ...args);
  return handled !== undefined ? handled : delegate(file, operation, file, directory, ...args);
}

defun('file-name-all-completions', { min: 2, max: 2 }, (file, place) => {
  const directory = expandFileName(place);
  const handled = delegateCompletion(intern('file-name-all-completions'), file, directory);
  return handled !== undefined ? handled : listFrom(candidates(checkString(file), directory).reverse());
});

defun('file-name-completion', { min: 2, max: 3 }, (file, place, predicate) => {
  const directory = expandFileName(place);
  const handled = delegateCompletion(intern('file-name-completion'), file, directory, predicate);
  if (handled !== undefined) return handled;
  const prefix = checkString(file);
  const names = withBinding(defaultDirectory.symbol, fileNameAsDirectory(directory), () =>
    candidates(prefix, directory).filter((name) => predicate === nil || call1(predicate, name) !== nil),
  );
  const preferred = names.filter((name) => !isIgnored(name, prefix));
  const offered = listFrom(preferred.length > 0 ? preferred : names);
  return withBinding(intern('completion-regexp-list'), nil, () => call2(intern('try-completion'), prefix, offered));
});
