/** Defining charsets: the core's own five, and those of `define-charset`. */
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { MAX_CHAR, RAW_BYTE_BASE } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkSymbol, checkVector, checkWholeNumber } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { list, listToArray } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange, signal } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { Charset, forgetTables, type Part } from './charset.ts';
import { charsetClock, checkCharset, checkCharsetId, nameCharset, registerCharset } from './registry.ts';

const MAX_CODE = 0xffffffff;

function codeOf(value: Value): number {
  if (typeof value === 'number') return value;
  if (value instanceof LispFloat) return value.value;
  if (!(value instanceof Cons)) return -1;
  const low = value.cdr instanceof Cons ? value.cdr.car : value.cdr;
  const isPair = typeof value.car === 'number' && typeof low === 'number' && low >= 0 && low <= 0xffff;
  return isPair ? Number(value.car) * 0x10000 + low : -1;
}

/** A code point, given as a number or as a cons of its upper and lower sixteen bits. */
export function checkCode(value: Value): number {
  const code = codeOf(value);
  const isValid = Number.isInteger(code) && code >= 0 && code <= MAX_CODE;
  return isValid ? code : error('Not an in-range integer, integral float, or cons of integers');
}

function checkWithin(value: Value, least: number, greatest: number): number {
  const number = checkFixnum(value, 'integerp');
  return number >= least && number <= greatest ? number : outOfRange(value, least, greatest);
}

function checkBounds(codeSpace: Value): number[] {
  const { items } = checkVector(codeSpace);
  const bounds: number[] = [];
  for (let at = 0; at < 8; at++) bounds.push(checkWithin(items[at] ?? nil, at % 2 === 0 ? 0 : bounds[at - 1], 0xff));
  return bounds;
}

function checkAttribute(value: Value, name: string, isValid: (number: number) => boolean): number {
  if (value === nil) return -1;
  const number = checkFixnum(value);
  return isValid(number) ? number : error(`Invalid ${name}: ${number}`);
}

function subsetPart(subset: Value): Part {
  const [parent = nil, min = nil, max = nil, offset = nil] = listToArray(subset);
  return {
    parent: checkCharsetId(parent),
    min: checkWholeNumber(min),
    max: checkWholeNumber(max),
    offset: checkFixnum(offset),
  };
}

function supersetPart(member: Value): Part {
  const [parent, offset] = member instanceof Cons ? [member.car, member.cdr] : [member, 0];
  return { parent: checkCharsetId(parent), min: 0, max: MAX_CODE, offset: checkFixnum(offset) };
}

function checkMapSource(source: Value): Value {
  return source instanceof LispString || source instanceof LispVector
    ? source
    : signal('error', 'Bad unify-map', source);
}

const ARGUMENT_COUNT = 17;

defun('define-charset-internal', { min: ARGUMENT_COUNT, max: 'many' }, (args) => {
  if (args.length !== ARGUMENT_COUNT)
    signal('wrong-number-of-arguments', intern('define-charset-internal'), args.length);
  const [name, dimension, codeSpace, minCode, maxCode, isoFinal, isoRevision, emacsMuleId] = args;
  const [isAsciiCompatible, isSupplementary, , codeOffset, map, subset, superset, unifyMap, plist] = args.slice(8);
  const charset = new Charset();
  charset.name = checkSymbol(name);
  charset.bounds = checkBounds(codeSpace);
  const bytesUsed = Math.max(1, (charset.bounds.findLastIndex((bound) => bound > 0) >> 1) + 1);
  charset.dimension = dimension === nil ? bytesUsed : checkWithin(dimension, 1, 4);
  charset.minCode = minCode === nil ? null : checkCode(minCode);
  charset.maxCode = maxCode === nil ? null : checkCode(maxCode);
  charset.isoFinal = checkAttribute(isoFinal, 'iso-final-char', (final) => final >= 0x30 && final <= 0x7f);
  charset.isoRevision = isoRevision === nil ? -1 : checkWithin(isoRevision, -1, 63);
  charset.emacsMuleId = checkAttribute(emacsMuleId, 'emacs-mule-id', (id) => id === 0 || (id > 0x80 && id <= 0xff));
  charset.isAsciiCompatible = isAsciiCompatible !== nil;
  charset.unifyMap = unifyMap;
  charset.plist = plist;
  if (codeOffset !== nil) {
    charset.codeOffset = checkCharacter(codeOffset);
    const lastChar = charset.codeOffset + charset.space.size - 1;
    if (lastChar > MAX_CHAR) error(`Unsupported max char: ${lastChar}`);
  } else if (map !== nil) {
    charset.map = map;
  } else if (subset !== nil || superset !== nil) {
    charset.parts = subset !== nil ? [subsetPart(subset)] : listToArray(superset).map(supersetPart);
  } else {
    error('None of :code-offset, :map, :parents are specified');
  }
  registerCharset(charset, isSupplementary !== nil);
  return nil;
});

defun('define-charset-alias', { min: 2, max: 2 }, (alias, charset) => {
  nameCharset(checkSymbol(alias), checkCharsetId(charset));
  return nil;
});

/** Only characters beyond Unicode can give way to Unicode's. */
const FIRST_UNIFIABLE_CHAR = 0x110000;

defun('unify-charset', { min: 1, max: 3 }, (name, unifyMap, deunify) => {
  const charset = checkCharset(name);
  if (charset.isUnified === (deunify === nil) && (unifyMap === nil || deunify !== nil)) return nil;
  if (deunify === nil) {
    if (charset.codeOffset < FIRST_UNIFIABLE_CHAR) error(requote("Can't unify charset: ") + charset.name.name);
    charset.unifyMap = checkMapSource(unifyMap ?? charset.unifyMap);
  }
  charset.isUnified = deunify === nil;
  forgetTables();
  charsetClock.now++;
  return nil;
});

function defineCoreCharset(name: string, ranges: number[], traits: Partial<Charset>, isSupplementary = false): void {
  const bounds = [...ranges, ...new Array<number>(8 - ranges.length).fill(0)];
  const dimension = ranges.length / 2;
  const defaults = { name: intern(name), dimension, bounds, codeOffset: 0, isAsciiCompatible: true };
  const charset = Object.assign(new Charset(), defaults, traits);
  const properties: [string, Value][] = [
    [':name', charset.name],
    [':dimension', dimension],
    [':code-space', new LispVector([...bounds])],
    [':iso-final-char', charset.isoFinal < 0 ? nil : charset.isoFinal],
    [':emacs-mule-id', charset.emacsMuleId < 0 ? nil : charset.emacsMuleId],
    [':ascii-compatible-p', truth(charset.isAsciiCompatible)],
    [':code-offset', charset.codeOffset],
  ];
  charset.plist = list(...properties.flatMap(([key, value]) => [intern(key), value]));
  registerCharset(charset, isSupplementary);
}

onBoot(() => {
  defineCoreCharset('ascii', [0, 0x7f], { isoFinal: 0x42, emacsMuleId: 0 });
  defineCoreCharset('iso-8859-1', [0, 0xff], {});
  defineCoreCharset('unicode', [0, 0xff, 0, 0xff, 0, 0x10], {});
  defineCoreCharset('emacs', [0, 0xff, 0, 0xff, 0, 0x3f], { maxCode: RAW_BYTE_BASE + 0x7f }, true);
  defineCoreCharset('eight-bit', [0x80, 0xff], { codeOffset: RAW_BYTE_BASE + 0x80, isAsciiCompatible: false }, true);
});
