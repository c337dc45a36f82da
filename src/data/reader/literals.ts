/** The objects that `#` syntax describes, made from their parts. */
import { makeClosure } from '../../eval/closure.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { charTableFromSlots, subCharTableFromSlots } from '../../object/char-table.ts';
import { checkPosition } from '../../object/check.ts';
import { Cons, isList } from '../../object/cons.ts';
import { setStringProperties } from '../../object/interval/string.ts';
import { listFrom, listToArray, plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { bytesToString, stringToUtf8 } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { makeHashTableFromArguments } from '../table/hash-table.ts';
import { Char, isDigit } from './lexical.ts';
import type { Source } from './source.ts';
import { readString } from './strings.ts';

const hashTableSymbol = intern('hash-table');
const SMALLEST_CHAR_TABLE = 68;

function isFunctionLayout(slots: Value[]): boolean {
  if (slots.length < 3 || slots.length > 6) return false;
  const [parameters, code, environment, depth] = slots;
  if (typeof parameters !== 'number' && !isList(parameters)) return false;
  if (code instanceof Cons) return isList(environment);
  return code instanceof LispString && environment instanceof LispVector && typeof depth === 'number' && depth >= 0;
}

export function makeFunction(slots: Value[], source: Source): Value {
  if (!isFunctionLayout(slots)) source.invalid('Invalid byte-code object');
  const code = slots[1];
  if (code instanceof LispString && code.multibyte) slots[1] = bytesToString(stringToUtf8(code, 'external'));
  return makeClosure(slots);
}

function makeTable(settings: Value): Value {
  const options = ['test', 'weakness', 'purecopy'].flatMap((name) => {
    const value = plistGet(settings, intern(name));
    return value === nil ? [] : [intern(`:${name}`), value];
  });
  const data = plistGet(settings, intern('data'));
  if (!isList(data)) error('Hash table data is not a list');
  const entries = listToArray(data);
  if (entries.length % 2 !== 0) error('Hash table data length is odd');
  const table = makeHashTableFromArguments([intern(':size'), entries.length / 2, ...options]);
  for (let at = 0; at < entries.length; at += 2) table.put(entries[at], entries[at + 1]);
  return table;
}

export function makeRecordOrTable(slots: Value[], source: Source): Value {
  if (slots.length === 0) source.invalid('#s');
  return slots[0] === hashTableSymbol ? makeTable(listFrom(slots, 1)) : new LispRecord(slots);
}

export function makePropertizedString(items: Value[], source: Source): Value {
  const [string] = items;
  if (!(string instanceof LispString)) return source.invalid('#');
  for (let at = 1; at < items.length; at += 3) {
    if (at + 3 > items.length) source.invalid('Invalid string property list');
    setStringProperties(string, checkPosition(items[at]), checkPosition(items[at + 1]), items[at + 2]);
  }
  return string;
}

export function makeCharTable(slots: Value[], source: Source): Value {
  return slots.length < SMALLEST_CHAR_TABLE ? source.invalid('Invalid size char-table') : charTableFromSlots(slots);
}

export function makeSubCharTable(slots: Value[]): Value {
  return subCharTableFromSlots(slots);
}

/** Reads what follows `#&`. */
export function readBoolVector(source: Source): Value {
  let length = 0;
  let char = source.next();
  for (; isDigit(char); char = source.next()) length = length * 10 + char - Char.zero;
  if (char !== Char.doubleQuote) source.invalid('#&');
  const bits = readString(source);
  const size = Math.ceil(length / 8);
  // Old versions printed one byte too many when the length was a multiple of eight.
  if (bits.multibyte || (bits.length !== size && length !== (bits.length - 1) * 8)) source.invalid('#&...');
  const vector = new BoolVector(length, stringToUtf8(bits, 'external').slice(0, size));
  vector.clearPadding();
  return vector;
}
