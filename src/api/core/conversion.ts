/**
 * Values between JavaScript and Lisp. Containers are copied, with their sharing and their cycles, and
 * without recursion: each is made empty at first, and filled from a queue.
 */
import { maybeQuit } from '../../eval/poll.ts';
import { Cons } from '../../object/cons.ts';
import { Closure, Subr } from '../../object/function.ts';
import { HashTable, makeHashTable } from '../../object/hash-table.ts';
import { isCircular } from '../../object/list.ts';
import { LispFloat, normalizeInteger } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { Opaque } from '../../object/opaque.ts';
import { LispString, makeString } from '../../object/string.ts';
import { bare, LispSymbol, t } from '../../object/symbol.ts';
import { bytesToString } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';
import { typeOf } from '../../data/types.ts';
import type { HostFunction } from '../handles.ts';
import { makeHostFunction } from './host-functions.ts';
import { makeHandle, shared } from './setup.ts';
import { readDatum } from './source.ts';

/** A value that cannot be given to Lisp. It is the caller's mistake, so it is no Lisp error. */
export class Refusal extends TypeError {}

/** An object of the application's, which Lisp can only hold and hand back. */
class Foreign extends Opaque {
  readonly object: object;

  constructor(object: object) {
    super();
    this.object = object;
  }

  override get typeName(): string {
    return 'js-object';
  }
}

/** The objects that keep their identity on the other side, both ways. */
const lispTwins = new WeakMap<object, Value>();
const hostTwins = new WeakMap<object, object>();

function pair<Lisp extends Value & object>(outer: object, inner: Lisp): Lisp {
  lispTwins.set(outer, inner);
  hostTwins.set(inner, outer);
  return inner;
}

export function symbolNamed(name: string): Value {
  return name === 'nil' ? nil : intern(name);
}

class Import {
  private readonly made = new Map<object, Value>();
  private readonly work: (() => void)[] = [];
  private readonly tables: [HashTable, Value[]][] = [];

  run(value: object): Value {
    const result = this.convert(value);
    for (let task = this.work.pop(); task !== undefined; task = this.work.pop()) task();
    // A key is hashed by its contents, so it has to be complete.
    for (const [table, entries] of this.tables) {
      for (let at = 0; at < entries.length; at += 2) table.put(entries[at], entries[at + 1]);
    }
    return result;
  }

  private convert(value: unknown): Value {
    if (typeof value !== 'object' || value === null) return toLisp(value);
    const result = this.made.get(value) ?? this.begin(value);
    this.made.set(value, result);
    return result;
  }

  private list(items: readonly unknown[]): Value {
    if (items.length === 0) return nil;
    const head = new Cons(nil, nil);
    this.work.push(() => {
      head.car = this.convert(items[0]);
      for (let at = 1, last = head; at < items.length; at++) last = last.cdr = new Cons(this.convert(items[at]), nil);
    });
    return head;
  }

  private begin(value: object): Value {
    if (value instanceof shared.LispSymbol) return symbolNamed(value.name);
    if (value instanceof shared.LispSource) return readDatum(value);
    if (value instanceof Uint8Array) return bytesToString(value);
    if (Array.isArray(value)) {
      if (!shared.vectors.has(value)) return this.list(value);
      const items = filledArray(value.length, nil);
      this.work.push(() => value.forEach((item, at) => (items[at] = this.convert(item))));
      return new LispVector(items);
    }
    if (value instanceof shared.LispCons) {
      const cell = new Cons(nil, nil);
      this.work.push(() => Object.assign(cell, { car: this.convert(value.car), cdr: this.convert(value.cdr) }));
      return cell;
    }
    if (value instanceof Map) {
      const table = makeHashTable('equal');
      this.work.push(() =>
        this.tables.push([table, [...(value as Map<unknown, unknown>)].flat().map((item) => this.convert(item))]),
      );
      return table;
    }
    if (shared.isPlainObject(value)) {
      return this.list(Object.entries(value).flatMap(([key, item]) => [shared.sym(`:${key}`), item]));
    }
    const twin = lispTwins.get(value);
    if (twin !== undefined) return twin;
    if (value instanceof shared.LispHandle) throw new Refusal(`The ${value.type} belongs to another Emacs`);
    return pair(value, new Foreign(value));
  }
}

export function toLisp(value: unknown): Value {
  switch (typeof value) {
    case 'number':
      return Number.isSafeInteger(value) ? value + 0 : new LispFloat(value);
    case 'string':
      return makeString(value);
    case 'boolean':
      return value ? t : nil;
    case 'bigint':
      return normalizeInteger(value);
    case 'undefined':
      return nil;
    case 'symbol':
      throw new Refusal('A JavaScript symbol has no Lisp form: use sym(name)');
    case 'function':
      return lispTwins.get(value) ?? namedHostFunction('js-function', value as HostFunction);
    case 'object':
      return value === null ? nil : new Import().run(value);
  }
}

export function namedHostFunction(name: string, body: HostFunction): Subr {
  return pair(body, makeHostFunction(name, body));
}

function handleFor(value: Value & object): unknown {
  const known = hostTwins.get(value);
  if (known !== undefined) return known;
  const type = value instanceof Closure || value instanceof Subr ? undefined : typeOf(value);
  const name = type instanceof LispSymbol ? type.name : 'record';
  // A record can claim any type, and only a real buffer or function gets the methods of one.
  const isImpostor = !(value instanceof Opaque) && (name === 'buffer' || name === 'function');
  const handle = makeHandle(type === undefined ? 'function' : isImpostor ? 'record' : name);
  pair(handle, value);
  return handle;
}

class Export {
  private readonly made = new Map<Value, unknown>();
  private readonly work: (() => void)[] = [];

  run(value: Value): unknown {
    const result = this.convert(value);
    for (let task = this.work.pop(); task !== undefined; task = this.work.pop()) task();
    return result;
  }

  private convert(value: Value): unknown {
    maybeQuit(value instanceof LispString ? 1 + (value.length >> 8) : 1);
    if (!isContainer(value)) return fromLisp(value);
    return this.made.get(value) ?? this.begin(value);
  }

  private array(source: Value, items: readonly Value[]): unknown[] {
    const array: unknown[] = [];
    this.made.set(source, array);
    this.work.push(() => items.forEach((item) => array.push(this.convert(item))));
    return array;
  }

  private begin(value: Cons | LispVector | HashTable): unknown {
    if (value instanceof Cons) return this.list(value);
    if (value instanceof LispVector) {
      const array = this.array(value, value.items);
      shared.vectors.add(array);
      return array;
    }
    const map = new Map<unknown, unknown>();
    this.made.set(value, map);
    this.work.push(() => value.forEach((key, item) => map.set(this.convert(key), this.convert(item))));
    return map;
  }

  /** A list that is dotted or circular becomes a chain of pairs. */
  private list(head: Cons): unknown {
    if (!isCircular(head)) {
      const items: Value[] = [];
      let tail: Value = head;
      for (; tail instanceof Cons; tail = tail.cdr) items.push(tail.car);
      if (tail === nil) return this.array(head, items);
    }
    for (let tail: Value = head; tail instanceof Cons && !this.made.has(tail); tail = tail.cdr) {
      const { car, cdr } = tail;
      const cell = new shared.LispCons<unknown, unknown>(null, null);
      this.made.set(tail, cell);
      this.work.push(() => Object.assign(cell, { car: this.convert(car), cdr: this.convert(cdr) }));
      maybeQuit();
    }
    return this.made.get(head);
  }
}

function isContainer(value: Value): value is Cons | LispVector | HashTable {
  return value instanceof Cons || value instanceof LispVector || value instanceof HashTable;
}

export function fromLisp(given: Value): unknown {
  if (typeof given !== 'object' || given === nil) return given;
  const value = bare(given);
  if (typeof value !== 'object' || value === nil) return value;
  if (value instanceof LispString) return value.text;
  if (value instanceof LispFloat) return value.value;
  if (value === t) return true;
  if (value instanceof LispSymbol && value.home === 'initial') return shared.sym(value.name);
  if (value instanceof Foreign) return value.object;
  return isContainer(value) ? new Export().run(value) : handleFor(value);
}
