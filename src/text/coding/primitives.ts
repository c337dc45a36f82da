/** Decoding, encoding and detecting the text of strings and regions. */
import { defun } from '../../eval/define.ts';
import type { CharArray } from '../../object/character.ts';
import { checkString } from '../../object/check.ts';
import { listFrom } from '../../object/list.ts';
import { LispString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { bytesToString, encodeUtf8, stringToUtf8 } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { checkBuffer, checkLive, checkRegion, currentBuffer, withCurrentBuffer } from '../buffer/current.ts';
import { insertString, replaceRange } from '../edit/index.ts';
import { decodedToString, decodeElements } from './decode.ts';
import { candidateCodings } from './detection.ts';
import { elementsOf, encodeRegion, encodeString } from './encode.ts';
import { detectLineEnds } from './line-ends.ts';
import { checkCodingSystem, type Coding, codingOf, withEol } from './registry.ts';
import { decodeShortUtf8, encodeShortUtf8, LONGEST_SHORT } from './short-utf8.ts';
import { Survey } from './survey.ts';
import { translationTables } from './translation.ts';
import { inhibitEolConversion, lastCodingSystemUsed } from './variables.ts';

/** `text` as `buffer` is to receive it: a unibyte buffer gets the bytes of multibyte text. */
function suitedTo(buffer: LispBuffer, text: LispString): LispString {
  return buffer.multibyte || !text.multibyte || text.isAscii() ? text : bytesToString(stringToUtf8(text, 'external'));
}

/** Inserts `text` after point in `destination`, and returns its length. */
function deliver(text: LispString, destination: LispBuffer): number {
  withCurrentBuffer(checkLive(destination), () => {
    const inserted = suitedTo(destination, text);
    insertString(inserted);
    destination.point = destination.clip(destination.point - inserted.length);
  });
  return text.length;
}

function decodeText(elements: CharArray, multibyte: boolean, coding: Value): LispString {
  const decoded = decodeElements(elements, multibyte, coding);
  lastCodingSystemUsed.value = decoded.used;
  return decodedToString(decoded);
}

/** The narrow form of `string` if it is ASCII that `coding` leaves as it is, where `lineEnd` is what it would convert. */
function unchangedAscii(string: LispString, { system, eol }: Coding, lineEnd: string): string | null {
  const units = system.isAsciiCompatible && string.isAscii() ? string.narrow() : null;
  return units !== null && (eol === 'unix' || !units.includes(lineEnd) || inhibitEolConversion.isSet) ? units : null;
}

/** The result for a short string in plain UTF-8, or `null` if anything calls for the general way. */
function convertShort(isDecoding: boolean, string: LispString, coding: Coding): LispString | null {
  const { system, eol } = coding;
  const units = string.length <= LONGEST_SHORT && string.multibyte !== isDecoding ? string.narrow() : null;
  if (units === null || system.category !== 'utf-8' || system.postRead !== nil || system.preWrite !== nil) return null;
  if (inhibitEolConversion.isSet || translationTables(system, isDecoding ? 'decode' : 'encode').length > 0) return null;
  if (eol !== 'unix' && (isDecoding ? units.includes('\r') : eol !== null)) return null;
  const converted = isDecoding ? decodeShortUtf8(units) : encodeShortUtf8(units);
  if (converted === null) return null;
  lastCodingSystemUsed.value = isDecoding && units.includes('\n') ? withEol(coding, 'unix').name : coding.name;
  return new LispString(converted, isDecoding);
}

function convertWhole(isDecoding: boolean, string: LispString, { name }: Coding): LispString {
  if (isDecoding) return decodeText(elementsOf(string), string.multibyte, name);
  const bytes = encodeString(string, name);
  lastCodingSystemUsed.value = name;
  return bytesToString(bytes);
}

function convertString(isDecoding: boolean, value: Value, name: Value, noCopy: Value, buffer: Value): Value {
  const string = checkString(value);
  const coding = codingOf(name);
  const destination = buffer === nil || buffer === t ? null : checkBuffer(buffer);
  const units = unchangedAscii(string, coding, isDecoding ? '\r' : '\n');
  if (destination === null && (name === nil || units !== null)) {
    lastCodingSystemUsed.value = coding.name;
    if (noCopy !== nil) return string;
    if (name !== nil && units !== null) return new LispString(units, isDecoding);
    const copy = string.slice(0, string.length);
    copy.intervals = string.intervals?.copy() ?? null;
    return copy;
  }
  const text = convertShort(isDecoding, string, coding) ?? convertWhole(isDecoding, string, coding);
  return destination === null ? text : deliver(text, destination);
}

defun('decode-coding-string', { min: 2, max: 4 }, (string, coding, noCopy, buffer) =>
  convertString(true, string, coding, noCopy, buffer),
);

defun('encode-coding-string', { min: 2, max: 4 }, (string, coding, noCopy, buffer) =>
  convertString(false, string, coding, noCopy, buffer),
);

function convertRegion(isDecoding: boolean, start: Value, end: Value, name: Value, destination: Value): Value {
  checkCodingSystem(name);
  if (destination !== nil && destination !== t) checkBuffer(destination);
  const [from, to] = checkRegion(start, end);
  const buffer = currentBuffer;
  const text = isDecoding
    ? decodeText(buffer.text.view(from - 1, to - 1), buffer.multibyte, name)
    : bytesToString(encodeRegion(from, to, name));
  if (!isDecoding) lastCodingSystemUsed.value = codingOf(name).name;
  if (destination !== nil) return destination === t ? text : deliver(text, checkBuffer(destination));
  if (buffer.point > from && buffer.point < to) buffer.point = from;
  replaceRange(from, to, suitedTo(buffer, text));
  return text.length;
}

const ON_REGION = { min: 3, max: 4, interactive: 'r\nzCoding system: ' };

defun('decode-coding-region', ON_REGION, (start, end, coding, to) => convertRegion(true, start, end, coding, to));
defun('encode-coding-region', ON_REGION, (start, end, coding, to) => convertRegion(false, start, end, coding, to));

/** Detection by itself goes by this many line ends, where decoding looks at all. */
const LINES_TO_DETECT = 3;

function detect(elements: CharArray, multibyte: boolean, highest: Value): Value {
  const bytes = multibyte ? encodeUtf8(elements, 'external') : new Uint8Array(elements);
  const eol = detectLineEnds(bytes, LINES_TO_DETECT);
  const names = candidateCodings(bytes, new Survey(bytes)).map((coding) => withEol(coding, eol).name);
  return highest === nil ? listFrom(names) : (names[0] ?? nil);
}

defun('detect-coding-string', { min: 1, max: 2 }, (value, highest) => {
  const string = checkString(value);
  return detect(elementsOf(string), string.multibyte, highest);
});

defun('detect-coding-region', { min: 2, max: 3 }, (start, end, highest) => {
  const [from, to] = checkRegion(start, end);
  return detect(currentBuffer.text.view(from - 1, to - 1), currentBuffer.multibyte, highest);
});
