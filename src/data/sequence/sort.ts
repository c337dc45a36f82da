/** `sort`. It works on a copy, so a predicate that exits non-locally leaves the sequence as it was. */
import { call1, call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { indirectFunction } from '../../eval/definitions.ts';
import { Cons, isList } from '../../object/cons.ts';
import { vectorOf } from '../../object/empty.ts';
import { Subr } from '../../object/function.ts';
import { listFrom, listToArray } from '../../object/list.ts';
import { error, wrongType } from '../../object/signal.ts';
import { asSymbol } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { isGreater, isLess } from '../number/comparison.ts';
import { isStringLess } from '../string/comparison.ts';
import { type Less, mergeSort } from './merge-sort.ts';
import { isValueLess } from './order.ts';

interface SortOptions {
  key: Value;
  predicate: Value;
  isReversed: boolean;
  isInPlace: boolean;
}

/** Below this length a typed array costs more than it saves. */
const LEAST_FOR_TYPED_SORT = 100;

/** The common predicates are called directly, which saves a frame for each comparison. */
const DIRECT_PREDICATES = new Map<string, Less<Value>>([
  ['<', isLess],
  ['>', isGreater],
  ['value<', isValueLess],
  ['string-lessp', isStringLess],
]);

function lessBy(predicate: Value): Less<Value> {
  if (predicate === nil) return isValueLess;
  const definition = indirectFunction(predicate);
  const direct = definition instanceof Subr ? DIRECT_PREDICATES.get(definition.name) : undefined;
  return direct ?? ((a, b) => call2(predicate, a, b) !== nil);
}

function isSmallInteger(value: Value): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

function sortItems(items: Value[], less: Less<Value>): Value[] {
  const isNumeric = less === isLess || less === isGreater || less === isValueLess;
  if (!isNumeric || items.length < LEAST_FOR_TYPED_SORT || !items.every(isSmallInteger)) return mergeSort(items, less);
  const sorted = new Int32Array(items).sort();
  if (less === isGreater) sorted.reverse();
  for (let at = 0; at < sorted.length; at++) items[at] = sorted[at];
  return items;
}

function sortByKey(items: Value[], key: Value, less: Less<Value>): Value[] {
  const keyed = items.map((item) => ({ item, key: call1(key, item) }));
  return mergeSort(keyed, (a, b) => less(a.key, b.key)).map(({ item }) => item);
}

/** Reversing before and after keeps equal elements in their order. */
function sorted(items: Value[], { key, predicate, isReversed }: SortOptions): Value[] {
  if (items.length < 2) return items;
  if (isReversed) items.reverse();
  const result = key === nil ? sortItems(items, lessBy(predicate)) : sortByKey(items, key, lessBy(predicate));
  return isReversed ? result.reverse() : result;
}

function parseOptions(args: Value[]): SortOptions {
  if (args.length === 2) return { key: nil, predicate: args[1], isReversed: false, isInPlace: true };
  if (args.length % 2 === 0) error('Invalid argument list');
  const options: SortOptions = { key: nil, predicate: nil, isReversed: false, isInPlace: false };
  for (let at = 1; at < args.length; at += 2) {
    const name = asSymbol(args[at])?.name;
    const value = args[at + 1];
    if (name === ':key') options.key = value;
    else if (name === ':lessp') options.predicate = value;
    else if (name === ':reverse') options.isReversed = value !== nil;
    else if (name === ':in-place') options.isInPlace = value !== nil;
    else error('Invalid keyword argument', args[at]);
  }
  return options;
}

defun('sort', { min: 1, max: 'many' }, (args): Value => {
  const [sequence] = args;
  const options = parseOptions(args);
  if (sequence instanceof LispVector) {
    const items = sorted(sequence.items.slice(), options);
    if (!options.isInPlace) return vectorOf(items);
    for (let at = 0; at < items.length; at++) sequence.items[at] = items[at];
    return sequence;
  }
  if (!isList(sequence)) return wrongType('list-or-vector-p', sequence);
  const items = sorted(listToArray(sequence), options);
  if (!options.isInPlace) return listFrom(items);
  let tail: Value = sequence;
  for (let at = 0; at < items.length && tail instanceof Cons; at++, tail = tail.cdr) tail.car = items[at];
  return sequence;
});
