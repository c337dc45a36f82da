/** Telling a file's coding from its byte-order mark, its `coding:` setting or its bytes. */
import { asciiEnd } from '../../object/stretches.ts';
import { sequenceAt, sequenceLength } from '../../object/utf8.ts';

export interface Coding {
  /** How many bytes the byte-order mark takes. */
  readonly mark: number;
  /** With `offsets`, also notes where in `bytes` each unit of the text starts. */
  decode(bytes: Uint8Array, offsets?: number[]): string;
  /** Text that this gets wrong is caught by decoding it again. */
  encode(text: string): Uint8Array;
}

/** Emacs's UTF-8 also has characters beyond Unicode, each of which becomes one replacement character. */
function decodeUtf8(bytes: Uint8Array, offsets?: number[]): string {
  const plain = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  if (offsets === undefined && !plain.includes('\ufffd')) return plain;
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const char = bytes[at] < 0x80 ? bytes[at] : sequenceAt(bytes, at, bytes.length, 'internal');
    const units = char < 0 || char > 0x10ffff ? '\ufffd' : String.fromCodePoint(char);
    text += units;
    offsets?.push(at);
    if (units.length > 1) offsets?.push(at);
    at += char < 0x80 ? 1 : sequenceLength(bytes[at]);
  }
  return text;
}

/** Text in a code page seldom spells a UTF-8 character, so a few stray bytes do not outweigh many of those. */
function isUtf8(bytes: Uint8Array): boolean {
  let balance = 0;
  for (let at = asciiEnd(bytes); at < bytes.length; at = asciiEnd(bytes, at + 1)) {
    const isValid = sequenceAt(bytes, at, bytes.length, 'internal') >= 0;
    balance += isValid ? 1 : -1;
    if (isValid) at += sequenceLength(bytes[at]) - 1;
  }
  return balance >= 0;
}

function utf8(mark: number): Coding {
  return { mark, decode: decodeUtf8, encode: (text) => new TextEncoder().encode(text) };
}

/** A coding that the platform decodes, by its label. */
function labelled(label: string, mark = 0): Coding {
  const decode = (bytes: Uint8Array, offsets?: number[]): string => {
    const decoder = new TextDecoder(label, { ignoreBOM: true });
    if (offsets === undefined) return decoder.decode(bytes, { stream: true });
    let text = '';
    for (let at = 0, start = 0; at < bytes.length; at++) {
      text += decoder.decode(bytes.subarray(at, at + 1), { stream: true });
      if (offsets.length === text.length) continue;
      while (offsets.length < text.length) offsets.push(start);
      start = at + 1;
    }
    return text;
  };
  const encode = (text: string): Uint8Array => {
    const units = Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
    if (label === 'utf-16le') return Uint8Array.from(units.flatMap((unit) => [unit, unit >> 8]));
    return Uint8Array.from(label === 'utf-16be' ? units.flatMap((unit) => [unit >> 8, unit]) : units);
  };
  return { mark, decode, encode };
}

/** Emacs's names of codings, where the platform has another. */
const LABELS: readonly (readonly [RegExp, string])[] = [
  [/^(?:iso-)?latin-([1-6])$/, 'latin$1'],
  [/^(?:iso-)?latin-[09]$/, 'iso-8859-15'],
  [/^(?:japanese-shift-jis|shift-jis|(?:japanese-)?cp932)$/, 'shift_jis'],
  [/^(?:japanese-iso-8bit|euc-japan)$/, 'euc-jp'],
  [/^(?:iso-2022-7bit|junet)$/, 'iso-2022-jp'],
  [/^(?:chinese-big5|cn-big5|cp950)$/, 'big5'],
  [/^(?:chinese-(?:iso-8bit|gbk|gb18030)|euc-cn|cn-gb-2312|cp936)$/, 'gb18030'],
  [/^(?:korean-iso-8bit|euc-korea|cp949)$/, 'euc-kr'],
  [/^cyrillic-koi8$/, 'koi8-r'],
];

function declaredLabel(bytes: Uint8Array): string | undefined {
  const ascii = new TextDecoder();
  const head = ascii.decode(bytes.subarray(0, 1024)).split(/[\r\n]+/, 2);
  const tail = ascii.decode(bytes.subarray(-3000));
  const setting =
    /-\*-(?:.*?[; \t])?coding:[ \t]*([\w-]+)/.exec(head.join('\n')) ??
    /Local Variables:[^]*?[; \t]coding:[ \t]*([\w-]+)/i.exec(tail);
  const name = setting?.[1].toLowerCase().replace(/-(?:unix|dos|mac)$/, '');
  if (name === undefined) return undefined;
  if (name.startsWith('utf-8')) return 'utf-8';
  const label = LABELS.reduce((spelling, [pattern, other]) => spelling.replace(pattern, other), name);
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export function detectCoding(bytes: Uint8Array): Coding {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return utf8(3);
  if (first === 0xff && second === 0xfe) return labelled('utf-16le', 2);
  if (first === 0xfe && second === 0xff) return labelled('utf-16be', 2);
  // Lisp starts with an ASCII character, half of which is a zero byte in UTF-16.
  if (bytes.length > 1 && (first === 0) !== (second === 0)) return labelled(first === 0 ? 'utf-16be' : 'utf-16le');
  const label = declaredLabel(bytes);
  if (label !== undefined && !label.startsWith('utf-')) return labelled(label);
  // An editor that saves in a code page leaves a `coding: utf-8` behind.
  return isUtf8(bytes) ? utf8(0) : labelled('windows-1252');
}
