/** Dumping the running Emacs to an image file. */
import { setUpInitialFaces } from '../display/frame/initial.ts';
import { recordUnwind, specbind, withUnwinding } from '../eval/bindings.ts';
import { call } from '../eval/call.ts';
import { scopeHost } from '../eval/locals.ts';
import { defun } from '../eval/define.ts';
import { defvar } from '../eval/defvar.ts';
import { noninteractive } from '../eval/mode.ts';
import { unlessFailing } from '../host/failure.ts';
import { host } from '../host/host.ts';
import { checkInteger, checkString, checkSymbol } from '../object/check.ts';
import { car, carSafe, cdr, cdrSafe, cons } from '../object/cons.ts';
import { Subr } from '../object/function.ts';
import { HashTable } from '../object/hash-table.ts';
import { assq, list, listToArray, putProperty } from '../object/list.ts';
import { LispFloat } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { error } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { t, truth } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { reporting } from '../system/file/errors.ts';
import { expandFileName, plainPath } from '../system/file/expand.ts';
import { findValue, symbolValue } from '../eval/variables.ts';
import { globalMap } from '../input/keymap/active.ts';
import { allProcesses } from '../system/process/table.ts';
import { makeExecutable } from './executable.ts';
import { markCold } from './image/cold-list.ts';
import { FORMAT_VERSION } from './image/format.ts';
import { writeImage } from './image/writer.ts';

defvar('pdumper-fingerprint', () => makeString(`eland-image-${FORMAT_VERSION}`));

let opened: { readonly file: string; readonly seconds: number } | undefined;

export function recordOpenedImage(file: string, seconds: number): void {
  opened = { file, seconds };
}

/** Nobody sees the file half written: it gets its name once it is whole. */
function writeAtomically(path: string, bytes: Uint8Array, mode: number): void {
  const temporary = `${path}.${host.environment.pid}.tmp`;
  try {
    const file = host.files.open(temporary, 'replace', mode);
    try {
      file.write(bytes, null);
    } finally {
      file.close();
    }
    host.files.rename(temporary, path);
  } catch (thrown) {
    unlessFailing(() => {
      host.files.remove(temporary);
    });
    throw thrown;
  }
}

/** What the reference does at every start is done once here, and the image keeps the outcome. */
function finishBoot(): void {
  setUpInitialFaces();
  // Start-up consumes this list, and `eland dump` needs it afterwards.
  const delayed = intern('custom-delayed-init-variables');
  putProperty(delayed, intern('preloaded-value'), findValue(delayed) ?? nil);
  for (const entry of listToArray(symbolValue(intern('language-info-alist')))) {
    if (!['English', 'UTF-8'].includes(checkString(carSafe(entry)).text)) markCold(cdrSafe(entry));
  }
  markCold(cdrSafe(cdrSafe(assq(intern('menu-bar'), globalMap.value))));
  withUnwinding(() => {
    scopeHost.saveCurrentBuffer();
    call(intern('set-buffer'), call(intern('get-buffer-create'), makeString('*Messages*')));
    call(intern('erase-buffer'));
  });
}

/** What belongs to the system cannot outlive the run. */
function refuseLiveResources(): void {
  const live = allProcesses().filter((process) => !process.hasEnded);
  if (live.length > 0) error(`An image cannot hold the live ${live.map((process) => process.describe()).join(', ')}`);
  const watches = findValue(intern('file-notify-descriptors'));
  if (watches instanceof HashTable && watches.count > 0)
    error('An image cannot hold a watch on a file', watches.entries()[1]);
}

/** Each run sets these anew, and the environment may hold secrets. */
const UNSAVED_VARIABLES = ['process-environment', 'initial-environment', 'command-line-args'];

function imageOfRun(): Uint8Array {
  if (!noninteractive.isSet) error('Dumping Emacs currently works only in batch mode');
  refuseLiveResources();
  if (opened === undefined) finishBoot();
  for (const entry of listToArray(symbolValue(intern('load-history')))) markCold(cdrSafe(entry));
  return withUnwinding(() => {
    specbind(intern('command-line-processed'), nil);
    // The image has the top-level values of built-in variables, so `specbind` would not do.
    for (const variable of UNSAVED_VARIABLES.map(intern)) {
      const value = call(intern('default-toplevel-value'), variable);
      recordUnwind(() => call(intern('set-default-toplevel-value'), variable, value));
      call(intern('set-default-toplevel-value'), variable, nil);
    }
    return writeImage();
  });
}

function dumpTo(name: Value, mode: number, contents: () => Uint8Array): Value {
  const file = checkString(expandFileName(name, nil));
  const bytes = contents();
  reporting('Opening dump output', [file], () => {
    writeAtomically(plainPath(file), bytes, mode);
  });
  return nil;
}

defun('dump-emacs-portable', { min: 1, max: 2 }, (name) => dumpTo(name, 0o666, imageOfRun));

/** The second argument names the program to take symbols from, which an image has no use for. */
defun('dump-emacs', { min: 2, max: 2 }, (name, symbolFile) => {
  if (symbolFile !== nil) checkString(symbolFile);
  const program = expandFileName(symbolValue(intern('invocation-name')), symbolValue(intern('invocation-directory')));
  return dumpTo(name, 0o777, () => makeExecutable(plainPath(checkString(program)), imageOfRun()));
});

/** A relocation is a list of its kind, its offset and more. */
defun('dump-emacs-portable--sort-predicate', { min: 2, max: 2 }, (a, b) =>
  truth(checkInteger(car(cdr(a))) < checkInteger(car(cdr(b)))),
);

/** GNU Emacs orders its built-in symbols and primitives by address. An image knows them by name. */
function builtInName(object: Value): string {
  return (object instanceof Subr ? object : checkSymbol(object)).name;
}

defun('dump-emacs-portable--sort-predicate-copied', { min: 2, max: 2 }, (a, b) =>
  truth(builtInName(a) < builtInName(b)),
);

defun('pdumper-stats', { min: 0, max: 0 }, () => {
  if (opened === undefined) return nil;
  return list(
    cons(intern('dumped-with-pdumper'), t),
    cons(intern('load-time'), new LispFloat(opened.seconds)),
    cons(intern('dump-file-name'), makeString(opened.file)),
  );
});
