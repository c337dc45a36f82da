/** Between Lisp's file names and the host's paths. */
import { defvar } from '../../eval/defvar.ts';
import { bytesToHostText, hostTextToBytes } from '../../host/bytes.ts';
import { wrongType } from '../../object/signal.ts';
import { type LispString, makeMultibyteString, makeString, stringFromElements } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { decodeToString, encodeString } from '../../text/coding/convert.ts';

const fileNameCodingSystem = defvar('file-name-coding-system', nil);
const defaultFileNameCodingSystem = defvar('default-file-name-coding-system', nil);

function fileNameCoding(): Value {
  return fileNameCodingSystem.value ?? defaultFileNameCodingSystem.value;
}

/** A string of `text`. A unibyte one has the bytes that `text` stands for as host text. */
export function nameString(text: string, multibyte: boolean): LispString {
  if (multibyte) return makeMultibyteString(text);
  const string = makeString(text);
  return string.multibyte ? stringFromElements(hostTextToBytes(text), false) : string;
}

/** `string` as host text, after encoding it with `coding` if it is multibyte. */
export function encodeForHost(string: LispString, coding: Value): string {
  if (string.isAscii()) return string.text;
  const isEncoded = !string.multibyte || coding === nil;
  return bytesToHostText(isEncoded ? hostTextToBytes(string.text) : encodeString(string, coding));
}

/** The host's path for `name`. */
export function encodeFileName(name: LispString): string {
  const path = encodeForHost(name, fileNameCoding());
  return path.includes('\0') ? wrongType('filenamep', name) : path;
}

/** Without a coding system for file names, as during start-up, the name stays in bytes. */
export function decodeFileName(path: string): LispString {
  const bytes = nameString(path, false);
  const coding = fileNameCoding();
  return coding === nil || bytes.isAscii() ? bytes : decodeToString(hostTextToBytes(path), coding);
}
