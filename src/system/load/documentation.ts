/**
 * Docstrings that stay in files until they are asked for. A reference to one is its position in
 * `etc/DOC`, or a pair of a compiled file's name and a position in that.
 */
import { decodeLazyText } from '../../data/reader/lazy-text.ts';
import { Char } from '../../data/reader/lexical.ts';
import { call, call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { indirectFunction, isMacro } from '../../eval/definitions.ts';
import { defvar } from '../../eval/defvar.ts';
import { evaluate } from '../../eval/interpreter.ts';
import { findValue, resolveVariable } from '../../eval/variables.ts';
import { unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { unitsToString } from '../../object/character.ts';
import { checkString, checkSymbol } from '../../object/check.ts';
import { cdrSafe, Cons } from '../../object/cons.ts';
import { Subr } from '../../object/function.ts';
import { getProperty, listFrom, memq, putProperty } from '../../object/list.ts';
import { initialObarray, intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { signal } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { docDirectory } from '../environment/places.ts';
import { reporting } from '../file/errors.ts';
import { expandFileName, plainPath } from '../file/expand.ts';

const docFileName = defvar('internal-doc-file-name', nil);
const buildFiles = defvar('build-files', nil);

const functionDocumentation = intern('function-documentation');
const variableDocumentation = intern('variable-documentation');

const SKIP = 'SKIP';
const ASTERISK = 42;
const LONGEST_HEADING = 256;

/** The position in `etc/DOC` of each primitive's docstring, by name. */
const primitivePositions = defineRoot('primitive-documentation', () => new Map<string, number>());

let docFile: { readonly path: string; readonly bytes: Uint8Array } | undefined;

function docFileBytes(name: LispString): Uint8Array {
  const path = plainPath(name);
  if (docFile?.path !== path) docFile = { path, bytes: host.files.readFile(path) };
  return docFile.bytes;
}

function isReference(value: Value): boolean {
  return (
    typeof value === 'number' ||
    (value instanceof Cons && value.car instanceof LispString && typeof value.cdr === 'number')
  );
}

/** Whether a docstring starts at `position`, as it may not if the file has changed since it was loaded. */
function startsDocstring(bytes: Uint8Array, position: number, isCompiled: boolean): boolean {
  if (position > bytes.length) return false;
  const before = unitsToString(bytes, Math.max(0, position - LONGEST_HEADING), position);
  const separator = before.lastIndexOf(String.fromCharCode(Char.unitSeparator));
  if (isCompiled) return /#@\d+ $/.test(before) || separator === before.length - 1;
  return separator >= 0 && /^\S+\n$/.test(before.slice(separator + 1));
}

/** The docstring that `reference` stands for, or nil if it is no longer there. */
function fetchDocstring(reference: Value): Value {
  const isCompiled = reference instanceof Cons;
  const [file, position] = isCompiled ? [reference.car, reference.cdr] : [docFileName.value, reference];
  if (!(file instanceof LispString) || typeof position !== 'number') return nil;
  const directory = isCompiled ? (findValue(intern('lisp-directory')) ?? nil) : docDirectory.value;
  const name = checkString(expandFileName(file, directory));
  const bytes = unlessFailing(() => (isCompiled ? host.files.readFile(plainPath(name)) : docFileBytes(name)));
  if (bytes === undefined) return makeString(`Cannot open doc string file "${name.text}"\n`);
  return startsDocstring(bytes, Math.abs(position), isCompiled) ? decodeLazyText(bytes, Math.abs(position)) : nil;
}

/** The docstring that `lookUp` gives or refers to. If its compiled file has changed, that is loaded anew. */
function resolve(lookUp: () => Value, otherwise: (value: Value) => Value, mayReload = true): Value {
  const value = lookUp();
  if (!isReference(value)) return otherwise(value);
  const docstring = value === 0 ? nil : fetchDocstring(value);
  if (docstring !== nil || !mayReload || !(value instanceof Cons)) return docstring;
  call(intern('load'), value.car, t, t, t);
  return resolve(lookUp, otherwise, false);
}

function forDisplay(docstring: Value, raw: Value): Value {
  const substitute = intern('substitute-command-keys');
  const isRaw = raw !== nil || !(docstring instanceof LispString) || substitute.definition === nil;
  return isRaw ? docstring : call1(substitute, docstring);
}

const documentationProperty = defun('documentation-property', { min: 2, max: 3 }, (name, property, raw) => {
  const symbol = checkSymbol(name);
  const lookUp = (): Value => {
    const own = getProperty(symbol, property);
    return own === nil && property === variableDocumentation ? getProperty(resolveVariable(symbol), property) : own;
  };
  const docstring = resolve(lookUp, (form) => evaluate(form, nil));
  return forDisplay(docstring, raw);
});

defun('documentation', { min: 1, max: 2 }, (fn, raw) => {
  const symbol = asSymbol(fn);
  if (symbol !== undefined && getProperty(symbol, functionDocumentation) !== nil) {
    return documentationProperty(fn, functionDocumentation, raw);
  }
  const lookUp = (): Value => {
    const definition = indirectFunction(fn) ?? signal('void-function', fn);
    return call1(functionDocumentation, isMacro(definition) ? cdrSafe(definition) : definition);
  };
  const docstring = resolve(lookUp, (value) => value);
  return forDisplay(docstring, raw);
});

defun('documentation-stringp', { min: 1, max: 1 }, (object) =>
  truth(object instanceof LispString || isReference(object)),
);

defun('internal-subr-documentation', { min: 1, max: 1 }, (fn) =>
  fn instanceof Subr ? (primitivePositions.value.get(fn.name) ?? 0) : t,
);

function noteVariable(name: string, position: number): void {
  const symbol = initialObarray.find(name);
  if (symbol === undefined) return;
  const delayed = findValue(intern('custom-delayed-init-variables')) ?? nil;
  const isDefined = findValue(symbol) !== undefined || (delayed instanceof Cons && memq(symbol, delayed) !== nil);
  if (isDefined) putProperty(symbol, variableDocumentation, position);
}

defun('Snarf-documentation', { min: 1, max: 1 }, (file) => {
  const name = checkString(expandFileName(checkString(file), docDirectory.value));
  const bytes = reporting('Opening doc string file', [name], () => docFileBytes(name));
  const sources: LispString[] = [];
  for (let at = bytes.indexOf(Char.unitSeparator); at >= 0; at = bytes.indexOf(Char.unitSeparator, at + 1)) {
    const position = bytes.indexOf(Char.newline, at) + 1;
    const heading = unitsToString(bytes, at + 1, position - 1);
    const subject = heading.slice(1);
    if (heading.startsWith('S')) sources.push(makeString(subject));
    // A name that several platforms define has its text once, and this word in the other places.
    if (unitsToString(bytes, position, Math.min(bytes.length, position + SKIP.length)) === SKIP) continue;
    if (heading.startsWith('F')) primitivePositions.value.set(subject, position);
    if (heading.startsWith('V')) noteVariable(subject, bytes[position] === ASTERISK ? -position : position);
  }
  if (!buildFiles.isSet) buildFiles.value = listFrom(sources);
  docFileName.value = file;
  return nil;
});
