/** Taking file names apart and putting them together. Nothing here looks at the file system. */
import { defun } from '../../eval/define.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeMultibyteString } from '../../object/string.ts';
import { type LispSymbol, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { requote } from '../../eval/quoting.ts';
import { nameString } from './encoding.ts';
import { delegate } from './handlers.ts';

export function checkHandlerResult(result: Value): LispString {
  return result instanceof LispString ? result : error(requote("Invalid handler in `file-name-handler-alist'"));
}

/** What `operation` gives for `file`: its handler's answer, or the text as `edit` changes it. */
function editName(operation: LispSymbol, file: Value, edit: (text: string) => string): LispString {
  const name = checkString(file);
  const handled = delegate(name, operation, name);
  return handled === undefined ? nameString(edit(name.text), name.multibyte) : checkHandlerResult(handled);
}

function lastComponent(text: string): string {
  return text.slice(text.lastIndexOf('/') + 1);
}

export function withFinalSlash(text: string): string {
  if (text === '') return './';
  return text.endsWith('/') ? text : `${text}/`;
}

/** Exactly two slashes are a root of their own in POSIX. */
export function withoutFinalSlashes(text: string): string {
  let end = text.length;
  while (end > 1 && text[end - 1] === '/') end--;
  return text === '//' ? text : text.slice(0, end);
}

const directoryOperation = intern('file-name-directory');
const nondirectoryOperation = intern('file-name-nondirectory');
const asDirectoryOperation = intern('file-name-as-directory');
const directoryFileOperation = intern('directory-file-name');

export const fileNameDirectory = defun('file-name-directory', { min: 1, max: 1 }, (file): LispString | null => {
  const name = checkString(file);
  const handled = delegate(name, directoryOperation, name);
  if (handled !== undefined) return handled instanceof LispString ? handled : nil;
  const { text } = name;
  const end = text.lastIndexOf('/') + 1;
  return end === 0 ? nil : nameString(text.slice(0, end), name.multibyte);
});

export const fileNameNondirectory = defun('file-name-nondirectory', { min: 1, max: 1 }, (file) =>
  editName(nondirectoryOperation, file, lastComponent),
);

export const fileNameAsDirectory = defun('file-name-as-directory', { min: 1, max: 1 }, (file) =>
  editName(asDirectoryOperation, file, withFinalSlash),
);

export const directoryFileName = defun('directory-file-name', { min: 1, max: 1 }, (directory) =>
  editName(directoryFileOperation, directory, withoutFinalSlashes),
);

export const unhandledFileNameDirectory = defun('unhandled-file-name-directory', { min: 1, max: 1 }, (file) => {
  const handled = delegate(file, intern('unhandled-file-name-directory'), file);
  if (handled === undefined) return fileNameAsDirectory(file);
  return handled instanceof LispString ? handled : nil;
});

defun('directory-name-p', { min: 1, max: 1 }, (name) => truth(checkString(name).text.endsWith('/')));

defun('file-name-concat', { min: 1, max: 'many' }, (args) => {
  const components = args.filter((component) => component !== nil).map(checkString);
  let text = '';
  for (const component of components) {
    if (component.length > 0) text = text === '' ? component.text : withFinalSlash(text) + component.text;
  }
  return components.some(({ multibyte }) => multibyte) ? makeMultibyteString(text) : nameString(text, false);
});
