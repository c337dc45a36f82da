/** Making file names absolute: home directories, variables, "." and "..". */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { defaultDirectory } from '../../text/buffer/variables.ts';
import { findUser } from '../environment/accounts.ts';
import { environmentValue } from '../environment/variables.ts';
import { decodeFileName, encodeFileName, nameString } from './encoding.ts';
import { delegate } from './handlers.ts';
import { checkHandlerResult, directoryFileName, withFinalSlash } from './names.ts';

const expandOperation = intern('expand-file-name');
const substituteOperation = intern('substitute-in-file-name');

/** A doubled slash, or a component that is "." or "..". */
const NEEDS_CLEANING = /\/(?:\/|\.\.?(?:\/|$))/;

/** The directory that the run started in, as host text with a final slash. */
function startingDirectory(): string {
  return withFinalSlash(host.environment.workingDirectory());
}

function ownHome(): string {
  const accountOf = (variable: string): string | undefined => findUser(environmentValue(variable) ?? '')?.home;
  const home =
    environmentValue('HOME') ??
    accountOf('LOGNAME') ??
    accountOf('USER') ??
    findUser(host.environment.identity().realUid)?.home ??
    '/';
  return home.startsWith('/') ? home : startingDirectory() + home;
}

/** The home directory that the first component of `text` stands for, and the rest after it. */
function splitHome(text: string): { home: LispString; rest: string } | undefined {
  if (!text.startsWith('~')) return undefined;
  const slash = text.indexOf('/');
  const end = slash < 0 ? text.length : slash;
  const home = end === 1 ? ownHome() : findUser(text.slice(1, end))?.home;
  return home?.startsWith('/') === true ? { home: decodeFileName(home), rest: text.slice(end) } : undefined;
}

export function isAbsoluteName(text: string): boolean {
  return text.startsWith('/') || splitHome(text) !== undefined;
}

/** The root has a ".." of its own, for file systems that have something above it. */
function clean(text: string): string {
  if (!NEEDS_CLEANING.test(text)) return text;
  const hasDoubleRoot = text.startsWith('//') && text[2] !== '/';
  const kept: string[] = hasDoubleRoot ? [''] : [];
  for (const component of text.split('/')) {
    if (component === '..' && kept.length > 0) kept.pop();
    else if (component !== '' && component !== '.') kept.push(component);
  }
  const joined = `/${kept.join('/')}`;
  return text.endsWith('/') && kept.length > 0 ? `${joined}/` : joined;
}

function hasHighBytes(name: LispString): boolean {
  return !name.multibyte && !name.isAscii();
}

/** If either part of a name is still encoded, so is the whole. */
function isMultibyte(name: LispString, directory: LispString): boolean {
  return (name.multibyte || directory.multibyte) && !hasHighBytes(name) && !hasHighBytes(directory);
}

/** `relative`, a part of `name`, under `directory`. */
function joinNames(directory: LispString, relative: string, name: LispString): LispString {
  const base = directory.text;
  const joined = relative === '' ? base.replace(/(?<=[^/])\/+$/, '') : withFinalSlash(base) + relative;
  return nameString(clean(joined), isMultibyte(name, directory));
}

function absoluteDirectory(directory: LispString, isDefault: boolean): LispString {
  if (directory.text.startsWith('/')) return directory;
  return expandFileName(directory, isDefault ? decodeFileName(startingDirectory()) : nil);
}

function expandPlainly(name: LispString, directory: LispString): LispString {
  const { text } = name;
  if (text.startsWith('/')) {
    const cleaned = clean(text);
    return cleaned === text && name.intervals !== null
      ? name
      : nameString(cleaned, name.multibyte || isMultibyte(name, directory));
  }
  const split = splitHome(text);
  if (split === undefined) return joinNames(directory, text, name);
  return joinNames(split.home, split.rest === '/' ? './' : split.rest.replace(/^\/+/, ''), name);
}

export const expandFileName = defun(
  'expand-file-name',
  { min: 1, max: 2 },
  (file: Value, base: Value = nil): LispString => {
    const name = checkString(file);
    if (name.text.includes('\0')) wrongType('filenamep', name);
    let handled = delegate(name, expandOperation, name, base);
    if (handled !== undefined) return checkHandlerResult(handled);

    const given = base === nil ? defaultDirectory.value : base;
    let directory = given instanceof LispString ? given : nameString('/', false);
    handled = delegate(directory, expandOperation, name, directory);
    if (handled !== undefined) return checkHandlerResult(handled);
    const absolute = absoluteDirectory(directory, given === defaultDirectory.value);
    if (absolute !== directory) {
      directory = absolute;
      handled = delegate(directory, expandOperation, name, directory);
      if (handled !== undefined) return checkHandlerResult(handled);
    }

    const result = expandPlainly(name, directory);
    // Only now may the name have become magic.
    handled = result.text === name.text ? undefined : delegate(result, expandOperation, result, directory);
    return handled === undefined ? result : checkHandlerResult(handled);
  },
);

/** The absolute name of `file` as a file, even if it is given as a directory. */
export function expandAsFile(file: Value): LispString {
  const name = expandFileName(file);
  return name.length > 1 && name.text.endsWith('/') ? directoryFileName(name) : name;
}

/** The host's path for a name that no handler sees, and that may be relative to the starting directory. */
export function plainPath(name: LispString): string {
  const path = encodeFileName(name);
  return path.startsWith('/') ? path : startingDirectory() + path;
}

defun('file-name-absolute-p', { min: 1, max: 1 }, (file) => truth(isAbsoluteName(checkString(file).text)));

/** `name` from the last place where an absolute name starts after a slash. */
function fromLastRoot(name: LispString): LispString {
  const { text } = name;
  for (let at = text.length - 1; at > 0; at--) {
    if (text[at - 1] === '/' && isAbsoluteName(text.slice(at))) return nameString(text.slice(at), name.multibyte);
  }
  return name;
}

const substituteInFileName = defun('substitute-in-file-name', { min: 1, max: 1 }, (file): LispString => {
  const name = checkString(file);
  const handled = delegate(name, substituteOperation, name);
  if (handled !== undefined) return checkHandlerResult(handled);
  const shortened = fromLastRoot(name);
  if (shortened !== name) return substituteInFileName(shortened);
  const substitute = intern('substitute-env-in-file-name');
  if (substitute.definition === nil || !name.text.includes('$')) return name;
  return fromLastRoot(checkString(call1(substitute, name)));
});
