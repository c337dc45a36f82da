/** Standard output and standard error, which stand in for the echo area in batch mode. */
import type { Sink } from '../../data/streams.ts';
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { findValue } from '../../eval/variables.ts';
import type { OpenFile } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { charToText, textToChars } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkString } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { encodeUtf8, stringToUtf8, textToUtf8 } from '../../object/utf8.ts';
import { nil } from '../../object/value.ts';
import { reporting } from '../file/errors.ts';
import { expandAsFile, plainPath } from '../file/expand.ts';

const NON_ASCII = /[^\0-\x7f]/;

/** Whether there has been output since the last message, which then starts with a newline. */
let hasPrinted = false;
let isAtLineStart = false;
let debuggingFile: OpenFile | null = null;

/** Printed text is not encoded: it goes out as Emacs holds it. */
export const standardOutputSink: Sink = {
  holds: 'anything',
  write(text) {
    host.stdio.write('stdout', text.isWellFormed() ? text : encodeUtf8(textToChars(text), 'internal'));
    hasPrinted = true;
    if (text !== '') isAtLineStart = text.endsWith('\n');
  },
  isAtLineStart: () => isAtLineStart,
};

function encodeForConsole(text: string): string | Uint8Array {
  if (!NON_ASCII.test(text)) return text;
  const coding = findValue(intern('coding-system-for-write')) ?? findValue(intern('locale-coding-system')) ?? nil;
  if (!(coding instanceof LispSymbol) || /^utf-8(-unix)?$/.test(coding.name)) return textToUtf8(text);
  return stringToUtf8(checkString(call(intern('encode-coding-string'), makeString(text), coding, t)), 'external');
}

export function writeStandardError(text: string): void {
  if (debuggingFile === null) {
    host.stdio.write('stderr', encodeForConsole(text));
    return;
  }
  const file = debuggingFile;
  const data = encodeForConsole(text);
  reporting('Write error', [], () => {
    file.write(typeof data === 'string' ? textToUtf8(data) : data, null);
  });
}

export function writeConsoleMessage(text: string): void {
  writeStandardError(hasPrinted ? `\n${text}` : text);
  hasPrinted = false;
}

export const debuggingOutputSink: Sink = { holds: 'anything', write: writeStandardError, isAtLineStart: () => false };

defun('external-debugging-output', { min: 1, max: 1 }, (char) => {
  writeStandardError(charToText(checkCharacter(checkFixnum(char))));
  return char;
});

defun('flush-standard-output', { min: 0, max: 0 }, () => {
  host.stdio.flush();
  return nil;
});

defun('redirect-debugging-output', { min: 1, max: 2, interactive: 'FDebug output file: \nP' }, (file, append) => {
  const name = file === nil ? nil : expandAsFile(file);
  const mode = append === nil ? 'replace' : 'append';
  const opened =
    name && reporting('Cannot open debugging output stream', [name], () => host.files.open(plainPath(name), mode));
  debuggingFile?.close();
  debuggingFile = opened;
  return nil;
});
