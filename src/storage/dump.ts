/** Dumping the running Emacs to an image file. */
import { setUpInitialFaces } from '../display/frame/initial.ts';
import { withBinding, withUnwinding } from '../eval/bindings.ts';
import { call } from '../eval/call.ts';
import { scopeHost } from '../eval/locals.ts';
import { defun } from '../eval/define.ts';
import { defvar } from '../eval/defvar.ts';
import { noninteractive } from '../eval/mode.ts';
import { unlessFailing } from '../host/failure.ts';
import { host } from '../host/host.ts';
import { checkString } from '../object/check.ts';
import { carSafe, cdrSafe, cons } from '../object/cons.ts';
import { assq, list, listToArray } from '../object/list.ts';
import { LispFloat } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { error } from '../object/signal.ts';
import { makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil } from '../object/value.ts';
import { reporting } from '../system/file/errors.ts';
import { expandFileName, plainPath } from '../system/file/expand.ts';
import { symbolValue } from '../eval/variables.ts';
import { globalMap } from '../input/keymap/active.ts';
import { markCold } from './image/cold-list.ts';
import { FORMAT_VERSION } from './image/format.ts';
import { writeImage } from './image/writer.ts';

defvar('pdumper-fingerprint', () => makeString(`eland-image-${FORMAT_VERSION}`));

let opened: { readonly file: string; readonly seconds: number } | undefined;

export function recordOpenedImage(file: string, seconds: number): void {
  opened = { file, seconds };
}

/** Nobody sees the file half written: it gets its name once it is whole. */
function writeAtomically(path: string, bytes: Uint8Array): void {
  const temporary = `${path}.${host.environment.pid}.tmp`;
  try {
    const file = host.files.open(temporary, 'replace');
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
  for (const entry of listToArray(symbolValue(intern('load-history')))) markCold(cdrSafe(entry));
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

defun('dump-emacs-portable', { min: 1, max: 2 }, (name) => {
  if (!noninteractive.isSet) error('Dumping Emacs currently works only in batch mode');
  const file = checkString(expandFileName(name, nil));
  if (opened === undefined) finishBoot();
  const bytes = withBinding(intern('command-line-processed'), nil, writeImage);
  reporting('Opening dump output', [file], () => {
    writeAtomically(plainPath(file), bytes);
  });
  return nil;
});

defun('pdumper-stats', { min: 0, max: 0 }, () => {
  if (opened === undefined) return nil;
  return list(
    cons(intern('dumped-with-pdumper'), t),
    cons(intern('load-time'), new LispFloat(opened.seconds)),
    cons(intern('dump-file-name'), makeString(opened.file)),
  );
});
