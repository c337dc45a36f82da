/** Cryptographic hashes of strings and buffers. Multibyte text is encoded first. */
import { checkStringLength, checkSubrange } from '../../data/string/concat.ts';
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { isFunction } from '../../eval/definitions.ts';
import { requote } from '../../eval/quoting.ts';
import { findValue } from '../../eval/variables.ts';
import { host } from '../../host/host.ts';
import { library } from '../../host/libraries.ts';
import { checkPosition, checkSymbol } from '../../object/check.ts';
import { cdrSafe } from '../../object/cons.ts';
import { listFrom } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { passing } from '../../object/pool.ts';
import { error, outOfRange, signal } from '../../object/signal.ts';
import { LispString, makeString, stringFromElements } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { internalBytes } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../buffer/buffer.ts';
import { checkLive, currentBuffer, withCurrentBuffer } from '../buffer/current.ts';
import { existingBuffer } from '../buffer/registry.ts';
import { encodeString } from '../coding/convert.ts';
import { findOperationCodingSystem } from '../coding/operation.ts';
import { isCodingSystem, rawText } from '../coding/registry.ts';
import { codingSystemForWrite, selectSafeCodingSystemFunction } from '../coding/variables.ts';
import { bufferSubstring } from '../edit/substring.ts';

type Algorithm = (bytes: Uint8Array) => Uint8Array;

/** The platform's own is quicker to load and to run, where there is one. */
function algorithmOf(name: string, portable: () => Algorithm): Algorithm {
  return (bytes) => host.cryptography?.digest(name, bytes) ?? portable()(bytes);
}

const md5 = algorithmOf('md5', () => library('@noble/hashes/legacy.js').md5);
const sha1 = algorithmOf('sha1', () => library('@noble/hashes/legacy.js').sha1);

const ALGORITHMS = new Map<string, Algorithm>([
  ['md5', md5],
  ['sha1', sha1],
  ...(['sha224', 'sha256', 'sha384', 'sha512'] as const).map(
    (name) => [name, algorithmOf(name, () => library('@noble/hashes/sha2.js')[name])] as const,
  ),
]);

const fileCodingSystem = intern('buffer-file-coding-system');

function encoded(text: LispString, coding: Value, noError: Value): Uint8Array {
  const isKnown = isCodingSystem(coding);
  if (!isKnown && noError === nil) signal('coding-system-error', coding);
  return text.multibyte ? encodeString(text, isKnown ? coding : rawText) : internalBytes(text);
}

/** The bounds count bytes of the encoded string. */
function stringBytes(string: LispString, start: Value, end: Value, coding: Value, noError: Value): Uint8Array {
  const chosen = coding ?? (string.multibyte ? call(intern('coding-system-priority-list'), t) : rawText);
  const bytes = encoded(string, chosen, noError);
  const range = checkSubrange(string, bytes.length, start, end);
  return bytes.subarray(range.start, range.end);
}

/** The coding system in which a region of the current buffer would be saved. */
function codingForSaving(from: number, to: number): Value {
  if (codingSystemForWrite.isSet) return codingSystemForWrite.value;
  if (!currentBuffer.multibyte) return rawText;
  const own = findValue(fileCodingSystem) ?? nil;
  const file = findValue(intern('buffer-file-name')) ?? nil;
  const goesByFile = file !== nil && (own === nil || !currentBuffer.locals.has(fileCodingSystem));
  const byFile = goesByFile ? cdrSafe(findOperationCodingSystem([intern('write-region'), from, to, file])) : nil;
  const select = selectSafeCodingSystemFunction.value;
  return isFunction(select) ? call(select, from, to, byFile ?? own, nil) : (byFile ?? own);
}

function regionBytes(start: Value, end: Value, coding: Value, noError: Value): Uint8Array {
  const bounds = [checkPosition(start ?? currentBuffer.begin), checkPosition(end ?? currentBuffer.end)];
  const [from, to] = bounds.sort((a, b) => a - b);
  if (from < currentBuffer.begin || to > currentBuffer.end) outOfRange(start, end);
  return encoded(bufferSubstring(from, to, false), coding ?? codingForSaving(from, to), noError);
}

/** The most that the engine's source of randomness gives at a time. */
const RANDOM_CHUNK = 65_536;

function randomBytes(length: Value): Uint8Array {
  if (typeof length !== 'number' || length < 0)
    error(requote("Without a length, `iv-auto' can't be used; see ELisp manual"));
  checkStringLength(length);
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += RANDOM_CHUNK) crypto.getRandomValues(bytes.subarray(at, at + RANDOM_CHUNK));
  return bytes;
}

/** The bytes of part of a string or a buffer. The symbol `iv-auto` stands for `start` random bytes. */
export function bytesToHash(
  object: Value,
  start: Value,
  end: Value,
  coding: Value = nil,
  noError: Value = nil,
): Uint8Array {
  if (object instanceof LispString) return stringBytes(object, start, end, coding, noError);
  if (object === intern('iv-auto')) return randomBytes(start);
  if (!(object instanceof LispBuffer)) return error('Invalid object argument', object ?? makeString('nil'));
  return withCurrentBuffer(checkLive(object), () => regionBytes(start, end, coding, noError));
}

const HEXADECIMAL_DIGITS = '0123456789abcdef';

function hexadecimal(digest: Uint8Array): LispString {
  const digits = passing.bytes(2 * digest.length);
  for (let at = 0; at < digest.length; at++) {
    digits[2 * at] = HEXADECIMAL_DIGITS.charCodeAt(digest[at] >> 4);
    digits[2 * at + 1] = HEXADECIMAL_DIGITS.charCodeAt(digest[at] & 0xf);
  }
  return stringFromElements(digits, false);
}

defun('md5', { min: 1, max: 5 }, (object, start, end, coding, noError) =>
  hexadecimal(md5(bytesToHash(object, start, end, coding, noError))),
);

defun('secure-hash', { min: 2, max: 5 }, (algorithmName, object, start, end, isBinary) => {
  const { name } = checkSymbol(algorithmName);
  const bytes = bytesToHash(object, start, end);
  const algorithm = ALGORITHMS.get(name) ?? error(`Invalid algorithm arg: ${name}`);
  return isBinary === nil ? hexadecimal(algorithm(bytes)) : stringFromElements(algorithm(bytes), false);
});

defun('secure-hash-algorithms', { min: 0, max: 0 }, () => listFrom([...ALGORITHMS.keys()].map(intern)));

defun('buffer-hash', { min: 0, max: 1 }, (bufferOrName) => {
  const buffer = checkLive(existingBuffer(bufferOrName ?? currentBuffer));
  const text = withCurrentBuffer(buffer, () => bufferSubstring(1, buffer.limit, false));
  return hexadecimal(sha1(internalBytes(text)));
});
