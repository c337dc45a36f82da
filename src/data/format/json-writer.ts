/** Writing JSON, as Unicode text. */
import { checkCons, checkString, checkSymbol } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { HashTable } from '../../object/hash-table.ts';
import { checkAcyclic, LONG_WALK } from '../../object/list.ts';
import { isInteger, LispFloat } from '../../object/number.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { eq, type LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { floatToText } from '../number/text.ts';
import type { JsonOptions } from './json-options.ts';

const GREATEST_DEPTH = 50;
const NEEDS_CARE = /[^ !#-[\]-\x7f]/;
const ESCAPE = /\\(?:u00..|.)/g;

/** `start` leaves out a keyword's colon. */
function quote(string: LispString, start = 0): string {
  const units = string.narrow();
  if (units !== null && !NEEDS_CARE.test(units)) return `"${units.slice(start)}"`;
  const { text } = string;
  if (!text.isWellFormed()) wrongType('json-value-p', string);
  const quoted = JSON.stringify(text.slice(start));
  if (!quoted.includes('\\u')) return quoted;
  return quoted.replace(ESCAPE, (escape) => escape.slice(0, 2) + escape.slice(2).toUpperCase());
}

function writeTable(table: HashTable, options: JsonOptions, depth: number): string {
  let members = '';
  table.forEach((key, value) => {
    members += `${members === '' ? '' : ','}${quote(checkString(key))}:${write(value, options, depth)}`;
  });
  return `{${members}}`;
}

/** An alist or a plist. Of a key that is there twice, the first counts. */
function writePairs(pairs: Cons, options: JsonOptions, depth: number): string {
  const isAlist = pairs.car instanceof Cons;
  const seen = new Set<LispSymbol>();
  let members = '';
  let tail: Value = pairs;
  for (let steps = 1; tail instanceof Cons; steps++) {
    const cell: Cons = checkCons(isAlist ? tail.car : tail.cdr);
    const key = checkSymbol(isAlist ? cell.car : tail.car);
    if (!seen.has(key)) {
      seen.add(key);
      const name = quote(key.nameString, !isAlist && key.name.length > 1 && key.name.startsWith(':') ? 1 : 0);
      members += `${members === '' ? '' : ','}${name}:${write(isAlist ? cell.cdr : cell.car, options, depth)}`;
    }
    tail = isAlist ? tail.cdr : cell.cdr;
    if (steps === LONG_WALK) checkAcyclic(pairs);
  }
  return tail === nil ? `{${members}}` : wrongType('listp', pairs);
}

function writeItems(items: readonly Value[], options: JsonOptions, depth: number): string {
  let text = '[';
  for (let at = 0; at < items.length; at++) text += (at === 0 ? '' : ',') + write(items[at], options, depth);
  return `${text}]`;
}

function deeper(depth: number): number {
  return depth < GREATEST_DEPTH ? depth + 1 : error('Maximum JSON serialization depth exceeded');
}

function write(value: Value, options: JsonOptions, depth: number): string {
  if (eq(value, options.nullObject)) return 'null';
  if (eq(value, options.falseObject)) return 'false';
  if (value instanceof LispString) return quote(value);
  if (isInteger(value)) return String(value);
  if (eq(value, t)) return 'true';
  if (value === nil) return '{}';
  if (value instanceof Cons) return writePairs(value, options, deeper(depth));
  if (value instanceof LispVector) return writeItems(value.items, options, deeper(depth));
  if (value instanceof HashTable) return writeTable(value, options, deeper(depth));
  if (!(value instanceof LispFloat)) return wrongType('json-value-p', value);
  return Number.isFinite(value.value) ? floatToText(value.value) : error('JSON does not allow Inf or NaN', value);
}

export function jsonText(value: Value, options: JsonOptions): string {
  return write(value, options, 0);
}
