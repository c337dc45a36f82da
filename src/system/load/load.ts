/** `load`. Compiled files are read straight from their bytes; source goes through `load-source-file-function`. */
import { asksForLexicalBinding } from '../../data/reader/lexical.ts';
import { bytesSource } from '../../data/reader/source.ts';
import { loadFileName, loadTrueFileName, unescapedCharacterLiterals } from '../../data/reader/variables.ts';
import { recordUnwind, specbind, withUnwinding } from '../../eval/bindings.ts';
import { call, call0, call1 } from '../../eval/call.ts';
import { ANY_ERROR } from '../../eval/conditions.ts';
import { defun } from '../../eval/define.ts';
import { handling } from '../../eval/handlers.ts';
import { noninteractive, purifyFlag } from '../../eval/mode.ts';
import { quoted } from '../../eval/quoting.ts';
import { host } from '../../host/host.ts';
import { unitsToString } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { reporting, signalFileError } from '../file/errors.ts';
import { plainPath } from '../file/expand.ts';
import { delegate } from '../file/handlers.ts';
import { showMessage } from '../message/message.ts';
import { readForLoading, runScript } from './evaluation.ts';
import { isInLibrary } from './library.ts';
import { FileSearch, librarySuffixes, modificationTime, textsOf } from './locate.ts';
import { bindFileSource, fileStream } from './streams.ts';
import * as variables from './variables.ts';

const loadOperation = intern('load');

const HEADER_SIZE = 512;
const LONGEST_FIRST_LINES = 4096;
/** A file may load itself, as some do to byte-compile parts, but not without end. */
const MOST_NESTED_LOADS = 3;

/** The files that are being loaded, innermost first. */
const loadsInProgress: LispString[] = [];

interface Request {
  /** The name as it was asked for, and the file that was found. */
  readonly file: LispString;
  readonly found: LispString;
  /** The name for `load-file-name` and `load-history`. */
  readonly recorded: LispString;
  readonly noError: Value;
  readonly isQuiet: boolean;
}

function suffixesFor(file: string, noSuffix: Value, mustSuffix: Value): string[] {
  if (noSuffix !== nil) return [];
  const needsSuffix = mustSuffix !== nil && !/\.elc?$|\//.test(file);
  return [...librarySuffixes(), ...(needsSuffix ? [] : textsOf(variables.loadFileRepSuffixes.value))];
}

/** Preloaded files are recorded relative to the library, which may be elsewhere when the image runs. */
function recordedName(file: LispString, found: LispString): LispString {
  if (!purifyFlag.isSet) return found;
  const directory = file.text.slice(0, file.text.lastIndexOf('/') + 1);
  return makeString(directory + found.text.slice(found.text.lastIndexOf('/') + 1));
}

function enterLoad(found: LispString): void {
  if (loadsInProgress.filter((name) => name.text === found.text).length > MOST_NESTED_LOADS) {
    error('Recursive load', found, ...loadsInProgress);
  }
  loadsInProgress.unshift(found);
  recordUnwind(() => loadsInProgress.shift());
}

function warnOfUnescapedCharacters(file: LispString): void {
  const describe = intern('byte-run--unescaped-character-literals-warning');
  if (!unescapedCharacterLiterals.isSet || describe.definition === nil) return;
  const warning = call0(describe);
  if (warning instanceof LispString) showMessage(`Loading ${quoted(file.text)}: ${warning.text}`);
}

/** Whether `bytes` are what Emacs's byte compiler writes. A file that only has the name of one is an error. */
function isCompiled(found: LispString, bytes: Uint8Array): boolean {
  const hasCompiledName = found.text.endsWith('.elc');
  const header = unitsToString(bytes, 0, Math.min(bytes.length, HEADER_SIZE));
  if (bytes.length === 0 || !(hasCompiledName || header.startsWith(';ELC'))) return hasCompiledName;
  if (header.includes('\n;;; in Emacs version')) return true;
  const pattern = variables.bytecompVersionRegexp.value;
  if (call(intern('string-match'), pattern, new LispString(header, false), nil, t) !== nil) return true;
  return hasCompiledName && error(`File ${quoted(found.text)} was not compiled in Emacs`);
}

function hasNewerSource(path: string): boolean {
  if (variables.loadPreferNewer.isSet || !path.endsWith('.elc')) return false;
  const sourcePath = path.slice(0, -1);
  if (host.files.kind(sourcePath) === undefined) return false;
  return (modificationTime(sourcePath) ?? 0n) > (modificationTime(path) ?? 0n);
}

function evaluateBytes({ file, found, recorded }: Request, bytes: Uint8Array): void {
  if (purifyFlag.isSet) variables.preloadedFileList.value = cons(file, variables.preloadedFileList.value);
  specbind(loadFileName.symbol, recorded);
  specbind(loadTrueFileName.symbol, found);
  specbind(intern('inhibit-file-name-operation'), nil);
  specbind(variables.loadInProgress.symbol, t);
  const start = unitsToString(bytes, 0, found.text.endsWith('.elc') ? 0 : Math.min(bytes.length, LONGEST_FIRST_LINES));
  if (asksForLexicalBinding(start)) variables.lexicalBinding.value = t;
  const source = bytesSource(bytes);
  if (found.text.endsWith('.elc') && isInLibrary(found.text) && !purifyFlag.isSet) source.deferringFile = recorded;
  bindFileSource(source);
  runScript({
    stream: fileStream,
    file: recorded,
    printsValues: false,
    next: () => (source.hasMore() ? readForLoading(fileStream) : undefined),
    isWhole: () => true,
  });
}

/** Says that the file is being loaded, and returns those words. */
function announce({ file, found, isQuiet }: Request, compiled: boolean): string {
  const isStale = compiled && hasNewerSource(plainPath(found));
  const note = isStale ? ' (compiled; note, source file is newer)' : '';
  const announcement = `Loading ${file.text}${compiled ? note : ' (source)'}...`;
  if (!isQuiet) {
    showMessage(announcement);
  } else if (isStale) {
    showMessage(`Source file ${quoted(found.text.slice(0, -1))} newer than byte-compiled file; using older file`);
  }
  return announcement;
}

/** `bytes` are missing for a file that only its handler can read. */
function loadFound(request: Request, bytes: Uint8Array | undefined): Value {
  const { file, found, recorded, isQuiet } = request;
  let announcement: string | undefined;
  const result = withUnwinding(() => {
    enterLoad(found);
    specbind(variables.lexicalBinding.symbol, nil);
    specbind(unescapedCharacterLiterals.symbol, nil);
    recordUnwind(() => {
      warnOfUnescapedCharacters(file);
    });
    const compiled = bytes !== undefined && isCompiled(found, bytes);
    const loadSource = variables.loadSourceFileFunction.value;
    if (!compiled && loadSource !== nil) {
      return call(loadSource, found, recorded, truth(request.noError !== nil), truth(isQuiet));
    }
    announcement = announce(request, compiled);
    evaluateBytes(request, bytes ?? contentsOf(found));
    return t;
  });
  if (announcement === undefined) return result;
  const afterLoad = intern('do-after-load-evaluation');
  if (afterLoad.definition !== nil) call1(afterLoad, recorded);
  if (!isQuiet && !noninteractive.isSet) showMessage(`${announcement}done`);
  return t;
}

function contentsOf(found: LispString): Uint8Array {
  return reporting('Cannot open load file', [found], () => host.files.readFile(plainPath(found)));
}

function substituted(file: Value, noError: Value): Value {
  const substitute = (): Value => call1(intern('substitute-in-file-name'), file);
  return noError === nil ? substitute() : handling(ANY_ERROR, substitute, () => nil);
}

defun('load', { min: 1, max: 5 }, (given, noError, noMessage, noSuffix, mustSuffix): Value => {
  const handled = delegate(checkString(given), loadOperation, given, noError, noMessage, noSuffix, mustSuffix);
  if (handled !== undefined) return handled;
  const file = substituted(given, noError);
  if (!(file instanceof LispString)) return nil;
  const search = new FileSearch(suffixesFor(file.text, noSuffix, mustSuffix), nil, variables.loadPreferNewer.isSet);
  const found = file.length === 0 ? null : search.find(file, variables.loadPath.value);
  if (found === null) return noError === nil ? signalFileError('Cannot open load file', search.failure, file) : nil;
  if (variables.userInitFile.value === t) variables.userInitFile.value = found;
  const result = search.isHandled ? delegate(found, loadOperation, found, noError, noMessage, t) : undefined;
  if (result !== undefined) return result;
  const isQuiet = noMessage !== nil && !variables.forceLoadMessages.isSet;
  const request = { file, found, recorded: recordedName(file, found), noError, isQuiet };
  return loadFound(request, search.isHandled ? undefined : contentsOf(found));
});
