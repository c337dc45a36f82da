/** Temporary files. Creation is exclusive, so a name that somebody has guessed is only passed over. */
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { failureOf, hostFailure, unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { decodeFileName, nameString } from './encoding.ts';
import { signalFileError } from './errors.ts';
import { plainPath } from './expand.ts';

defvar('temporary-file-directory', nil);

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const RANDOM_LETTERS = 6;
const MOST_TRIES = 10_000;

function randomLetters(): string {
  return Array.from({ length: RANDOM_LETTERS }, () => LETTERS[Math.floor(Math.random() * LETTERS.length)]).join('');
}

function claim(path: string, directoryFlag: Value): void {
  if (directoryFlag === nil) host.files.open(path, 'create', 0o600).close();
  else if (directoryFlag !== 0) host.files.makeDirectory(path, 0o700);
  else if (unlessFailing(() => host.files.status(path, false)) !== undefined) throw hostFailure('EEXIST');
}

const makeTempFile = defun('make-temp-file-internal', { min: 4, max: 4 }, (start, directoryFlag, end, text) => {
  const prefix = checkString(start);
  const suffix = checkString(end);
  for (let tries = 1; ; tries++) {
    const name = nameString(prefix.text + randomLetters() + suffix.text, prefix.multibyte || suffix.multibyte);
    const path = plainPath(name);
    const failure = failureOf(() => claim(path, directoryFlag));
    if (failure === undefined) {
      if (directoryFlag === nil && text instanceof LispString && text.length > 0) {
        call(intern('write-region'), text, nil, decodeFileName(path), nil, 0);
      }
      return name;
    }
    if (failure !== 'EEXIST' || tries === MOST_TRIES) {
      signalFileError(`Creating ${directoryFlag === nil ? 'file' : 'directory'} with prefix`, failure, prefix);
    }
  }
});

defun('make-temp-name', { min: 1, max: 1 }, (prefix) => makeTempFile(prefix, 0, makeString(''), nil));
