/** The printed form of objects that contain no others. */
import type { BoolVector } from '../../object/bool-vector.ts';
import { charToText, isRawByte, MAX_UNICODE_CHAR } from '../../object/character.ts';
import { LispString } from '../../object/string.ts';
import type { LispSymbol } from '../../object/symbol.ts';
import { floatToText } from '../number/text.ts';
import { Char, digitValue, endsToken, isNumberToken, isOctalDigit } from '../reader/lexical.ts';
import type { Sink } from '../streams.ts';
import { formatMagnitude } from '../string/format-float.ts';
import {
  floatOutputFormat,
  printEscapeControlCharacters,
  printEscapeMultibyte,
  printEscapeNewlines,
  printEscapeNonascii,
  printGensym,
} from './settings.ts';

const FORM_FEED = 12;
const FLOAT_FORMAT = /^%\.(\d*)([efg])$/;
const LARGEST_FLOAT_PRECISION = 15;

export function floatText(value: number): string {
  const format = floatOutputFormat.value;
  const match = format instanceof LispString && Number.isFinite(value) ? FLOAT_FORMAT.exec(format.text) : null;
  if (match === null) return floatToText(value);
  const [, digits, conversion] = match;
  const precision = Number(digits);
  if (precision > LARGEST_FLOAT_PRECISION || (digits !== '' && precision === 0 && conversion !== 'f')) {
    return floatToText(value);
  }
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const text = sign + formatMagnitude(Math.abs(value), conversion, precision, false);
  return /[.e]/.test(text) || (digits !== '' && precision === 0) ? text : `${text}.0`;
}

const NAMED_CHARACTERS = new Map([
  [8, 'b'],
  [9, 't'],
  [10, 'n'],
  [12, 'f'],
  [13, 'r'],
  [32, 's'],
]);

/** `integer` as a character literal, if it has a name or is visible on its own. */
export function characterText(integer: number, escape: boolean): string | undefined {
  const name = NAMED_CHARACTERS.get(integer);
  if (name !== undefined) return `?\\${name}`;
  if (integer < 0 || integer > MAX_UNICODE_CHAR) return undefined;
  const text = String.fromCodePoint(integer);
  if (/[\p{M}\p{Z}\p{Cc}\p{Cf}\p{Cs}\p{Cn}]/u.test(text)) return undefined;
  return escape && ';"\'\\(){}[]'.includes(text) ? `?\\${text}` : `?${text}`;
}

const DELIMITERS = /[\0- "#'(),;[\\\]`\xa0]/g;

function hasDelimiter(name: string): boolean {
  for (let at = 0; at < name.length; at++) {
    const char = name.charCodeAt(at);
    if (endsToken(char) || char === Char.backslash) return true;
  }
  return false;
}

export function symbolText(symbol: LispSymbol, escape: boolean): string {
  const { name } = symbol;
  const prefix = symbol.home !== 'initial' && printGensym.isSet ? '#:' : '';
  if (name === '') return prefix || '##';
  if (!escape) return prefix + name;
  const escaped = hasDelimiter(name) ? name.replace(DELIMITERS, '\\$&') : name;
  const first = name.charCodeAt(0);
  const isMisleading = first === Char.question || first === Char.dot || isNumberToken(name);
  return isMisleading ? `${prefix}\\${escaped}` : prefix + escaped;
}

/** Three digits keep a following digit from being read as part of the escape. */
function octalEscape(byte: number, following: number): string {
  return `\\${byte.toString(8).padStart(isOctalDigit(following) ? 3 : 1, '0')}`;
}

/** The spelling of an ASCII character between double quotes. */
function quotedAscii(char: number, following: number): string {
  if (char === Char.doubleQuote || char === Char.backslash) return `\\${String.fromCharCode(char)}`;
  if (char >= Char.space && char !== Char.delete) return String.fromCharCode(char);
  if (char === Char.newline && printEscapeNewlines.isSet) return '\\n';
  if (char === FORM_FEED && printEscapeNewlines.isSet) return '\\f';
  return printEscapeControlCharacters.isSet ? octalEscape(char, following) : String.fromCharCode(char);
}

const NEEDS_ATTENTION = /[^ !#-[\]-~]/;

function escapesBytes(holds: Sink['holds']): boolean {
  return holds === 'characters' || printEscapeNonascii.isSet;
}

/** `string` between double quotes, without its properties. */
export function quotedString(string: LispString, holds: Sink['holds']): string {
  const units = string.narrow();
  if (units !== null && !NEEDS_ATTENTION.test(units)) return `"${units}"`;
  const escapesMultibyte = holds === 'bytes' || printEscapeMultibyte.isSet;
  let text = '"';
  for (let at = 0; at < string.length; at++) {
    const char = string.charAt(at);
    const following = at + 1 < string.length ? string.at(at + 1) : 0;
    if (char < 0x80) {
      text += quotedAscii(char, following);
    } else if (isRawByte(char)) {
      text += string.multibyte || escapesBytes(holds) ? octalEscape(char & 0xff, following) : charToText(char);
    } else if (escapesMultibyte) {
      const isAmbiguous = digitValue(following) >= 0 && digitValue(following) < 16;
      text += `\\x${char.toString(16).padStart(4, '0')}${isAmbiguous ? '\\ ' : ''}`;
    } else {
      text += charToText(char);
    }
  }
  return `${text}"`;
}

const RAW_BYTES = /(?<![\ud800-\udbff])[\udc80-\udcff]/g;

/** The characters of `string` as `princ` gives them. */
export function plainString(string: LispString, holds: Sink['holds']): string {
  const { text } = string;
  if (text === string.narrow() || !escapesBytes(holds)) return text;
  return text.replace(RAW_BYTES, (byte) => octalEscape(byte.charCodeAt(0) & 0xff, 0));
}

/** `vector`, cut to `limit` bytes. */
export function boolVectorText(vector: BoolVector, limit: number): string {
  const bytes = vector.bytes.subarray(0, limit);
  let text = `#&${vector.length}"`;
  bytes.forEach((byte, at) => {
    text += byte < 0x80 ? quotedAscii(byte, bytes[at + 1]) : octalEscape(byte, 0);
  });
  return bytes.length < vector.bytes.length ? `${text} ..."` : `${text}"`;
}
