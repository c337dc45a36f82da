/** Primitives that ask about charsets, and convert between their code points and characters. */
import { call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { quoted } from '../../eval/quoting.ts';
import { CharTable } from '../../object/char-table.ts';
import { type CharArray, charToText, isCharacter } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkPosition, checkString, checkWholeNumber } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { error, outOfRange } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { checkRegion, currentBuffer } from '../buffer/current.ts';
import { codingOf } from '../coding/registry.ts';
import { charsetById, CharsetId, forgetTables } from './charset.ts';
import { checkCode } from './definition.ts';
import {
  charsetAmong,
  charsetOfChar,
  charsetOrder,
  checkCharset,
  checkCharsetId,
  findCharsetId,
  isoCharsets,
  isoKey,
  preferCharsets,
} from './registry.ts';

function nameOf(id: number): Value {
  return charsetById(id).name;
}

function orNil(number: number): Value {
  return number < 0 ? nil : number;
}

defun('charsetp', { min: 1, max: 1 }, (object) => truth(findCharsetId(object) !== undefined));
defun('charset-id-internal', { min: 0, max: 1 }, (charset) => checkCharsetId(charset));
defun('charset-plist', { min: 1, max: 1 }, (charset) => checkCharset(charset).plist);
defun('set-charset-plist', { min: 2, max: 2 }, (charset, plist) => (checkCharset(charset).plist = plist));

defun('decode-char', { min: 2, max: 2 }, (charset, code) => orNil(checkCharset(charset).decode(checkCode(code))));
defun('encode-char', { min: 2, max: 2 }, (char, charset) => orNil(checkCharset(charset).encode(checkCharacter(char))));

defun('make-char', { min: 1, max: 5 }, (name, code1, code2, code3, code4) => {
  const charset = checkCharset(name);
  let code = 0;
  if (code1 === nil) {
    code = charset.isAsciiCompatible ? 0 : charset.space.minCode;
  } else {
    [code1, code2, code3, code4].slice(0, charset.dimension).forEach((given, at) => {
      const byte = given === nil ? charset.bounds[2 * (charset.dimension - 1 - at)] : checkWholeNumber(given);
      code = byte <= 0xff ? code * 256 + byte : outOfRange(0xff, given);
    });
  }
  const char = charset.decode(charset.isoFinal >= 0 ? code & 0x7f7f7f7f : code);
  return char >= 0 ? char : error('Invalid code(s)');
});

defun('split-char', { min: 1, max: 1 }, (value) => {
  const char = checkCharacter(value);
  const charset = charsetOfChar(char);
  const code = charset.encode(char);
  let bytes: Value = nil;
  for (let place = 0; place < charset.dimension; place++) bytes = cons((code >>> (8 * place)) & 0xff, bytes);
  return cons(charset.name, bytes);
});

defun('char-charset', { min: 1, max: 2 }, (value, restriction) => {
  const char = checkCharacter(value);
  if (restriction === nil) return charsetOfChar(char).name;
  if (!(restriction instanceof Cons)) return charsetAmong(char, codingOf(restriction).system.charsets)?.name ?? nil;
  return listToArray(restriction).find((name) => checkCharset(name).encode(char) >= 0) ?? nil;
});

defun('charset-after', { min: 0, max: 1 }, (position) => {
  const at = position === nil ? currentBuffer.point : checkPosition(position);
  return at >= currentBuffer.begin && at < currentBuffer.end ? charsetOfChar(currentBuffer.charAt(at)).name : nil;
});

function charsetsIn(elements: CharArray, multibyte: boolean, table: Value): Value {
  const ids = new Set<number>();
  for (const element of new Set(elements)) {
    const translated = table instanceof CharTable ? table.get(element) : nil;
    const char = isCharacter(translated) ? translated : element;
    ids.add(multibyte || char < 0x80 ? charsetOfChar(char).id : CharsetId.eightBit);
  }
  return listFrom([...ids].sort((a, b) => a - b).map(nameOf));
}

defun('find-charset-string', { min: 1, max: 2 }, (value, table) => {
  const string = checkString(value);
  return charsetsIn(string.elements(), string.multibyte, table);
});

defun('find-charset-region', { min: 2, max: 3 }, (start, end, table) => {
  const [from, to] = checkRegion(start, end);
  return charsetsIn(currentBuffer.text.view(from - 1, to - 1), currentBuffer.multibyte, table);
});

defun('map-charset-chars', { min: 2, max: 5 }, (fn, charset, argument, fromCode, toCode) => {
  checkCharset(charset).forEachRange(
    (from, to) => call2(fn, cons(from, to), argument),
    fromCode === nil ? 0 : checkFixnum(fromCode),
    toCode === nil ? Infinity : checkFixnum(toCode),
  );
  return nil;
});

defun('clear-charset-maps', { min: 0, max: 0 }, () => {
  forgetTables();
  return nil;
});

defun('charset-priority-list', { min: 0, max: 1 }, (highest) =>
  highest === nil ? listFrom(charsetOrder().map(nameOf)) : nameOf(charsetOrder()[0]),
);

defun('set-charset-priority', { min: 1, max: 'many' }, (names) => {
  preferCharsets(names.map(checkCharsetId));
  return nil;
});

defun('sort-charsets', { min: 1, max: 1 }, (names) => {
  const ranked = listToArray(names).map((name) => ({ name, rank: charsetOrder().indexOf(checkCharsetId(name)) }));
  ranked.sort((a, b) => a.rank - b.rank);
  for (let tail = names, at = 0; tail instanceof Cons; tail = tail.cdr) tail.car = ranked[at++].name;
  return names;
});

function checkIsoKey(dimensionValue: Value, charsValue: Value, finalValue: Value): number {
  const dimension = checkFixnum(dimensionValue);
  const chars = checkFixnum(charsValue);
  const final = checkCharacter(finalValue);
  if (dimension < 1 || dimension > 3) error(`Invalid DIMENSION ${dimension}, it should be 1, 2, or 3`);
  if (chars !== 94 && chars !== 96) error(`Invalid CHARS ${chars}, it should be 94 or 96`);
  if (final < 0x30 || final > 0x7e) {
    error(`Invalid FINAL-CHAR ${quoted(charToText(final))}, it should be ${quoted('0')}..${quoted('~')}`);
  }
  return isoKey(dimension, chars === 96, final);
}

defun('iso-charset', { min: 3, max: 3 }, (dimension, chars, final) => {
  const id = isoCharsets.value.get(checkIsoKey(dimension, chars, final));
  return id === undefined ? nil : nameOf(id);
});

defun('get-unused-iso-final-char', { min: 2, max: 2 }, (dimension, chars) => {
  for (let final = 0x30; final <= 0x3f; final++) {
    if (!isoCharsets.value.has(checkIsoKey(dimension, chars, final))) return final;
  }
  return nil;
});

defun('declare-equiv-charset', { min: 4, max: 4 }, (dimension, chars, final, charset) => {
  const id = checkCharsetId(charset);
  isoCharsets.value.set(checkIsoKey(dimension, chars, final), id);
  return nil;
});
