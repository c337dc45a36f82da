/** Hash table primitives. */
import { bindingMark, recordUnwind, unbindTo } from '../../eval/bindings.ts';
import { call2, callWithArray } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { checkFixnum, checkSymbol } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import {
  HashTable,
  setHashTestCaller,
  type StandardTest,
  type UserTest,
  type Weakness,
} from '../../object/hash-table.ts';
import { hashEq, hashEql, hashEqual } from '../../object/hashing.ts';
import { list, listFrom } from '../../object/list.ts';
import { isFixnum, LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { asSymbol, bare, eq, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { get, put } from '../symbol/symbol.ts';

const ONE = { min: 1, max: 1 };
const STANDARD_TESTS: readonly StandardTest[] = ['eq', 'eql', 'equal'];
const WEAKNESSES: readonly Weakness[] = ['key', 'value', 'key-or-value', 'key-and-value'];
const testProperty = intern('hash-table-test');

export function checkHashTable(value: Value): HashTable {
  return value instanceof HashTable ? value : wrongType('hash-table-p', value);
}

setHashTestCaller((table, fn, args) => {
  if (table.isLocked) return callWithArray(fn, args);
  const mark = bindingMark();
  table.isLocked = true;
  recordUnwind(() => (table.isLocked = false));
  const result = callWithArray(fn, args);
  unbindTo(mark);
  return result;
});

function invalid(message: string, value: Value): never {
  return value === nil ? error(message) : error(message, value);
}

function testNamed(name: Value): StandardTest | UserTest {
  const symbol = checkSymbol(name);
  const standard = STANDARD_TESTS.find((test) => test === symbol.name);
  if (standard !== undefined && symbol.home === 'initial') return standard;
  const functions = get(name, testProperty);
  if (!(functions instanceof Cons && functions.cdr instanceof Cons)) return invalid('Invalid hash table test', name);
  return { name: bare(name), compare: functions.car, hash: functions.cdr.car };
}

function weaknessNamed(name: Value): Weakness | null {
  if (name === nil) return null;
  if (eq(name, t)) return 'key-and-value';
  return WEAKNESSES.find((weakness) => eq(name, intern(weakness))) ?? error('Invalid hash table weakness', name);
}

const KEYWORDS = [':test', ':size', ':weakness', ':purecopy'];
/** These are accepted, and have no effect. */
const OBSOLETE_KEYWORDS = [':rehash-size', ':rehash-threshold'];

/** The values of `KEYWORDS`, in their order. */
function keywordValues(args: readonly Value[]): (Value | undefined)[] {
  const values: (Value | undefined)[] = [undefined, undefined, undefined, undefined];
  for (let at = 0; at < args.length; at += 2) {
    const name = asSymbol(args[at])?.name ?? '';
    const index = KEYWORDS.indexOf(name);
    if (index >= 0 && values[index] === undefined && at + 1 < args.length) values[index] = args[at + 1];
    else if (!OBSOLETE_KEYWORDS.includes(name)) invalid('Invalid argument list', args[at]);
  }
  return values;
}

export const makeHashTableFromArguments = defun('make-hash-table', { min: 0, max: 'many' }, (args): HashTable => {
  const [testName, size = nil, weakness = nil, purecopy = nil] = keywordValues(args);
  const test = testName === undefined ? 'eql' : testNamed(testName);
  if (size !== nil && !(isFixnum(size) && size >= 0)) error('Invalid hash table size', size);
  const table = new HashTable(test, weaknessNamed(weakness));
  table.size = checkFixnum(size ?? 0);
  table.purecopy = purecopy !== nil;
  return table;
});

defun('define-hash-table-test', { min: 3, max: 3 }, (name, test, hash) => put(name, testProperty, list(test, hash)));

defun('gethash', { min: 2, max: 3 }, (key, table, otherwise) => {
  const value = checkHashTable(table).get(key);
  return value === undefined ? otherwise : value;
});

defun('puthash', { min: 3, max: 3 }, (key, value, table) => {
  checkHashTable(table).put(key, value);
  return value;
});

defun('remhash', { min: 2, max: 2 }, (key, table) => {
  checkHashTable(table).remove(key);
  return nil;
});

defun('clrhash', ONE, (table) => {
  checkHashTable(table).clear();
  return table;
});

defun('maphash', { min: 2, max: 2 }, (fn, table) => {
  checkHashTable(table).forEach((key, value) => call2(fn, key, value));
  return nil;
});

defun('copy-hash-table', ONE, (table) => checkHashTable(table).copy());
defun('hash-table-p', ONE, (value) => truth(value instanceof HashTable));
defun('hash-table-count', ONE, (table) => checkHashTable(table).count);
defun('hash-table-size', ONE, (table) => checkHashTable(table).size);
defun('hash-table-test', ONE, (table) => checkHashTable(table).testName);

defun('hash-table-weakness', ONE, (table) => {
  const { weakness } = checkHashTable(table);
  return weakness === null ? nil : intern(weakness);
});

/** Since Emacs 30 these two are nominal values, the same for every table. */
for (const [name, value] of [
  ['hash-table-rehash-size', 1.5],
  ['hash-table-rehash-threshold', 0.8125],
] as const) {
  defun(name, ONE, (table) => {
    checkHashTable(table);
    return new LispFloat(value);
  });
}

defun('sxhash-eq', ONE, hashEq);
defun('sxhash-eql', ONE, hashEql);
defun('sxhash-equal', ONE, hashEqual);
/** Strings that differ only in their properties may share a hash. */
defun('sxhash-equal-including-properties', ONE, hashEqual);

defun('internal--hash-table-index-size', ONE, (table) => checkHashTable(table).bucketCount);

defun('internal--hash-table-buckets', ONE, (table) => {
  const chains = checkHashTable(table).chains();
  return listFrom(chains.map((chain) => listFrom(chain.map(([key, hash]) => cons(key, hash)))));
});

defun('internal--hash-table-histogram', ONE, (table) => {
  const counts = new Map<number, number>();
  for (const { length } of checkHashTable(table).chains()) counts.set(length, (counts.get(length) ?? 0) + 1);
  return listFrom([...counts].sort(([a], [b]) => a - b).map(([length, count]) => cons(length, count)));
});
