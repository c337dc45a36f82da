/** Completing a string from a list, an obarray or a hash table. Any other collection is a function. */
import { substring } from '../../data/string/concat.ts';
import { call1, call2, call3 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { isFunction } from '../../eval/definitions.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { checkString } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { equal } from '../../object/equality.ts';
import { HashTable } from '../../object/hash-table.ts';
import { checkProgress, list, listFrom, LONG_WALK } from '../../object/list.ts';
import { intern, Obarray } from '../../object/obarray.ts';
import { LispString } from '../../object/string.ts';
import { asSymbol, type LispSymbol, symbolAsValue, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import { liveBuffers } from '../../text/buffer/registry.ts';
import { upcaseChar } from '../../text/case/table.ts';
import { stringMatches } from '../../text/search/index.ts';
import { completionIgnoreCase, completionRegexpList } from './variables.ts';

const lambda = intern('lambda');
const SPACE = 32;

function nameOf(value: Value): LispString | undefined {
  return value instanceof LispString ? value : asSymbol(value)?.nameString;
}

/** How many of the first `limit` characters agree. */
function commonLength(a: LispString, b: LispString, limit: number, foldsCase: boolean): number {
  const end = Math.min(limit, a.length, b.length);
  let at = 0;
  for (; at < end; at++) {
    const first = a.charAt(at);
    const second = b.charAt(at);
    if (first !== second && !(foldsCase && upcaseChar(first) === upcaseChar(second))) break;
  }
  return at;
}

function startsWith(string: LispString, prefix: LispString, foldsCase: boolean): boolean {
  const units = string.narrow();
  const start = prefix.narrow();
  if (!foldsCase && units !== null && start !== null && string.multibyte === prefix.multibyte)
    return units.startsWith(start);
  return string.length >= prefix.length && commonLength(string, prefix, prefix.length, foldsCase) === prefix.length;
}

function isSameName(a: LispString, b: LispString, foldsCase: boolean): boolean {
  return a.length === b.length && startsWith(a, b, foldsCase);
}

function isProgrammed(collection: Value): boolean {
  if (collection instanceof Cons) return isFunction(collection);
  return !(
    collection === nil ||
    collection instanceof Obarray ||
    collection instanceof HashTable ||
    collection instanceof LispVector
  );
}

/** Takes the name of an entry, and what a predicate is to be called with. Returns true to stop. */
type EntryVisitor = (name: LispString, entry: Value, value?: Value) => boolean;

/** It may pass over symbols that do not start with `hint`, which saves making strings of their names. */
function someEntry(collection: Value, hint: string, visit: EntryVisitor): boolean {
  const table = collection instanceof LispVector ? collection.items[0] : collection;
  if (table instanceof Obarray) {
    const symbols: LispSymbol[] = [];
    for (const symbol of table.all().values()) if (symbol.name.startsWith(hint)) symbols.push(symbol);
    return symbols.some((symbol) => visit(symbol.nameString, symbolAsValue(symbol)));
  }
  if (table instanceof HashTable) {
    const entries = table.entries();
    for (let at = 0; at < entries.length; at += 2) {
      const name = nameOf(entries[at]);
      if (name !== undefined && visit(name, entries[at], entries[at + 1])) return true;
    }
    return false;
  }
  for (let tail = collection; tail instanceof Cons; tail = tail.cdr) {
    maybeQuit();
    const name = nameOf(tail.car instanceof Cons ? tail.car.car : tail.car);
    if (name !== undefined && visit(name, tail.car)) return true;
  }
  return false;
}

function matchesRegexps(name: LispString): boolean {
  for (let tail = completionRegexpList.value; tail instanceof Cons; tail = tail.cdr) {
    if (!stringMatches(checkString(tail.car), name, completionIgnoreCase.isSet)) return false;
  }
  return true;
}

function verdictOn(predicate: Value, entry: Value, value: Value | undefined): Value {
  if (predicate === nil) return t;
  return value === undefined || predicate === intern('commandp')
    ? call1(predicate, entry)
    : call2(predicate, entry, value);
}

/** Visits the names that complete `prefix`, until `visit` returns true. */
function someCompletion(prefix: LispString, collection: Value, predicate: Value, visit: EntryVisitor): void {
  const foldsCase = completionIgnoreCase.isSet;
  someEntry(collection, foldsCase ? '' : prefix.text, (name, entry, value) => {
    const completes = startsWith(name, prefix, foldsCase) && matchesRegexps(name);
    return completes && verdictOn(predicate, entry, value) !== nil && visit(name, entry);
  });
}

/** The longest start that all names seen so far share, and the name to take its spelling from. */
class CommonStart {
  model: LispString | null = null;
  length = 0;
  isUnique = true;

  add(name: LispString, typed: LispString, foldsCase: boolean): void {
    const { model } = this;
    if (model === null) {
      this.model = name;
      this.length = name.length;
      return;
    }
    const shared = commonLength(model, name, this.length, foldsCase);
    const isRepeat = name.length === this.length && commonLength(model, name, this.length, false) === name.length;
    if (!isRepeat) this.isUnique = false;
    this.length = shared;
    if (!foldsCase) return;
    // A name that is complete has the best spelling, and after that one that keeps what was typed.
    const rank = (other: LispString): number =>
      (other.length === shared ? 2 : 0) + Number(startsWith(other, typed, false));
    if (rank(name) > rank(model)) this.model = name;
  }
}

export const tryCompletion = defun('try-completion', { min: 2, max: 3 }, (text, collection, predicate): Value => {
  const typed = checkString(text);
  if (isProgrammed(collection)) return call3(collection, typed, predicate, nil);
  const foldsCase = completionIgnoreCase.isSet;
  const common = new CommonStart();
  someCompletion(typed, collection, predicate, (name) => {
    common.add(name, typed, foldsCase);
    return !foldsCase && !common.isUnique && common.length <= typed.length;
  });
  const { model, length } = common;
  if (model === null) return nil;
  if (foldsCase && length === typed.length && model.length > length) return typed;
  return common.isUnique && equal(model, typed) ? t : substring(model, 0, length);
});

const allCompletions = defun(
  'all-completions',
  { min: 2, max: 4 },
  (text, collection, predicate, hideSpaces): Value => {
    const typed = checkString(text);
    if (isProgrammed(collection)) return call3(collection, typed, predicate, t);
    const names: LispString[] = [];
    someCompletion(typed, collection, predicate, (name) => {
      const isHidden = hideSpaces !== nil && typed.length === 0 && name.length > 0 && name.at(0) === SPACE;
      if (!isHidden) names.push(name);
      return false;
    });
    return listFrom(names);
  },
);

const testCompletion = defun('test-completion', { min: 2, max: 3 }, (text, collection, predicate): Value => {
  const typed = checkString(text);
  if (isProgrammed(collection)) return call3(collection, typed, predicate, lambda);
  const foldsCase = completionIgnoreCase.isSet;
  const judge = (entry: Value, value?: Value): Value =>
    matchesRegexps(typed) ? verdictOn(predicate, entry, value) : nil;
  if (collection instanceof Obarray) {
    const symbol = collection.find(typed.text);
    if (symbol !== undefined) return judge(symbolAsValue(symbol));
    if (!foldsCase) return nil;
  }
  const value = collection instanceof HashTable ? collection.get(typed) : undefined;
  if (value !== undefined) return judge(typed, value);
  let verdict: Value = nil;
  someEntry(collection, '', (name, entry, entryValue) => {
    if (!isSameName(name, typed, foldsCase)) return false;
    verdict = judge(entry, entryValue);
    return true;
  });
  return verdict;
});

defun('assoc-string', { min: 2, max: 3 }, (key, items, foldCase) => {
  let steps = 0;
  for (let tail = items; tail instanceof Cons; tail = tail.cdr) {
    const name = nameOf(tail.car instanceof Cons ? tail.car.car : tail.car);
    if (name !== undefined && isSameName(name, nameOf(key) ?? checkString(key), foldCase !== nil)) return tail.car;
    if (++steps >= LONG_WALK) checkProgress(items, steps);
  }
  return nil;
});

function bufferAlist(): Value {
  return listFrom(liveBuffers().map((buffer) => cons(buffer.name, buffer)));
}

defun('internal-complete-buffer', { min: 3, max: 3 }, (text, predicate, action) => {
  if (action === nil) return tryCompletion(text, bufferAlist(), predicate);
  if (action === lambda) return testCompletion(text, bufferAlist(), predicate);
  if (action === intern('metadata')) {
    return list(
      action,
      cons(intern('category'), intern('buffer')),
      cons(intern('cycle-sort-function'), intern('identity')),
    );
  }
  if (action !== t) return nil;
  return allCompletions(text, bufferAlist(), predicate, truth(checkString(text).length === 0));
});
