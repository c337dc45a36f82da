/** Searching a path for a file. A candidate that does not exist costs one system call, and makes no Lisp object. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { unlessFailing } from '../../host/failure.ts';
import { Access } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { expandFileName, plainPath } from '../file/expand.ts';
import { findFileNameHandler } from '../file/handlers.ts';
import { loadFileRepSuffixes, loadSuffixes } from './variables.ts';
import { isInLibrary, libraryLacks } from './library.ts';

const existsOperation = intern('file-exists-p');

export function textsOf(strings: Value): string[] {
  return listToArray(strings).map((string) => checkString(string).text);
}

/** Each of `load-suffixes` with each of `load-file-rep-suffixes`. */
export function librarySuffixes(): string[] {
  const representations = textsOf(loadFileRepSuffixes.value);
  return textsOf(loadSuffixes.value).flatMap((suffix) => representations.map((ending) => suffix + ending));
}

export function modificationTime(path: string): bigint | undefined {
  return unlessFailing(() => host.files.status(path, true).modified);
}

export class FileSearch {
  /** The errno name that best says why nothing was found. */
  failure = 'ENOENT';
  /** Whether the file that was found is known only through its name's handler. */
  isHandled = false;
  private readonly suffixes: readonly string[];
  private readonly predicate: Value;
  private readonly prefersNewer: boolean;

  constructor(suffixes: readonly string[], predicate: Value, prefersNewer: boolean) {
    this.suffixes = suffixes.length > 0 ? suffixes : [''];
    this.predicate = predicate === t ? nil : predicate;
    this.prefersNewer = prefersNewer;
  }

  find(file: LispString, path: Value): LispString | null {
    const isAbsolute = file.text.startsWith('/');
    const isPlain = /^[\w+-][^/]*$/.test(file.text) && this.suffixes.every((suffix) => /^(\.[^/]*)?$/.test(suffix));
    const asksHost = isPlain && (this.predicate === nil || typeof this.predicate === 'number');
    for (const directory of isAbsolute || path === nil ? [nil] : listToArray(path)) {
      if (asksHost && directory instanceof LispString && libraryLacks(directory.text, file.text)) continue;
      const stem = isAbsolute && path === nil ? file : checkString(expandFileName(file, directory));
      const found = this.findWithSuffix(stem.text.replace(/^\/:(?=\/)/, ''));
      if (found !== null) return found;
    }
    return null;
  }

  private findWithSuffix(stem: string): LispString | null {
    const { predicate, suffixes } = this;
    const asksLisp = predicate !== nil && typeof predicate !== 'number';
    const hasHandler = (suffix: string): boolean =>
      predicate === nil && findFileNameHandler(makeString(stem + suffix), existsOperation) !== nil;
    if (!asksLisp && !hasHandler(suffixes[0])) {
      const suffix = this.findOnHost(plainPath(makeString(stem)));
      this.isHandled = suffix !== undefined && suffix !== suffixes[0] && hasHandler(suffix);
      return suffix === undefined ? null : makeString(stem + suffix);
    }
    this.isHandled = true;
    return suffixes.map((suffix) => makeString(stem + suffix)).find((name) => this.satisfies(name)) ?? null;
  }

  private satisfies(name: LispString): boolean {
    if (this.predicate === nil) return call1(intern('file-readable-p'), name) !== nil;
    const verdict = call1(this.predicate, name);
    if (verdict === nil || verdict === intern('dir-ok')) return verdict !== nil;
    return call1(intern('file-directory-p'), name) === nil;
  }

  /** The suffix with which `stem` is a usable file. */
  private findOnHost(stem: string): string | undefined {
    // The times of the library's files tell only in which order a package manager unpacked them.
    if (!this.prefersNewer || isInLibrary(stem)) return this.suffixes.find((suffix) => this.isUsable(stem + suffix));
    let newest: { suffix: string; time: bigint } | undefined;
    for (const suffix of this.suffixes) {
      const time = this.isUsable(stem + suffix) ? modificationTime(stem + suffix) : undefined;
      if (time !== undefined && (newest === undefined || time > newest.time)) newest = { suffix, time };
    }
    return newest?.suffix;
  }

  private isUsable(path: string): boolean {
    const kind = host.files.kind(path);
    if (kind === undefined) return false;
    const access = typeof this.predicate === 'number' ? this.predicate : Access.read;
    const refusal = kind === 'directory' ? 'EISDIR' : host.files.refusal(path, access);
    if (refusal !== undefined) this.failure = refusal;
    return refusal === undefined;
  }
}

defun('locate-file-internal', { min: 2, max: 4 }, (file, path, suffixes, predicate) => {
  const name = checkString(file);
  return new FileSearch(textsOf(suffixes), predicate, false).find(name, path);
});

defun('get-load-suffixes', { min: 0, max: 0 }, () => listFrom(librarySuffixes().map(makeString)));
