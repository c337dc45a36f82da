/** The JavaScript forms of Lisp values that have no built-in one. They belong to no instance. */
import type { LispHandle } from './handles.ts';

/** What a Lisp value becomes. An object of the application's own comes back as itself. */
export type LispValue =
  | null
  | true
  | number
  | bigint
  | string
  | LispSymbol
  | LispCons
  | LispHandle
  | LispValue[]
  | Map<LispValue, LispValue>
  | ((...args: unknown[]) => unknown);

/** An interned symbol. There is one for each name, so `===` compares them. */
export class LispSymbol {
  readonly name: string;

  /** @internal */
  constructor(name: string) {
    this.name = name;
    Object.freeze(this);
  }

  toString(): string {
    return this.name;
  }
}

const symbols = new Map<string, WeakRef<LispSymbol>>();
const unusedSymbols = new FinalizationRegistry<string>((name) => {
  if (symbols.get(name)?.deref() === undefined) symbols.delete(name);
});

/** The symbol called `name`. */
export function sym(name: string): LispSymbol {
  if (typeof name !== 'string') throw new TypeError("A symbol's name must be a string");
  let symbol = symbols.get(name)?.deref();
  if (symbol === undefined) {
    symbol = new LispSymbol(name);
    symbols.set(name, new WeakRef(symbol));
    unusedSymbols.register(symbol, name);
  }
  return symbol;
}

/** A cons cell that is not part of a proper list, such as `(key . 1)`. */
export class LispCons<Car = unknown, Cdr = unknown> {
  car: Car;
  cdr: Cdr;

  constructor(car: Car, cdr: Cdr) {
    this.car = car;
    this.cdr = cdr;
  }
}

/** The pair `(car . cdr)`. */
export function cons<Car, Cdr>(car: Car, cdr: Cdr): LispCons<Car, Cdr> {
  return new LispCons(car, cdr);
}

/** @internal The arrays that stand for vectors. All others stand for lists. */
export const vectors = new WeakSet<readonly unknown[]>();

/** An array of `items` that Lisp gets as a vector. */
export function vector<Item>(items: Iterable<Item>): Item[] {
  const array = [...items];
  vectors.add(array);
  return array;
}

/** Lisp source with values in it, as the `lisp` tag makes it. */
export class LispSource {
  /** @internal The text before, between and after the values. */
  readonly texts: readonly string[];
  /** @internal */
  readonly values: readonly unknown[];

  /** @internal */
  constructor(texts: readonly string[], values: readonly unknown[]) {
    this.texts = texts;
    this.values = values;
  }

  get [Symbol.toStringTag](): 'LispSource' {
    return 'LispSource';
  }
}

/**
 * Lisp source in which each `${…}` is a value, never source, unless it is itself made by `lisp`.
 * A backslash means what it does in a Lisp file.
 */
export function lisp(template: TemplateStringsArray, ...values: unknown[]): LispSource {
  if (typeof template.raw !== 'object') throw new TypeError('lisp is a tag for template literals: write lisp`(…)`');
  // A backslash is the only way to have a backquote or "${" in a template.
  const unescaped = (raw: string): string =>
    raw.replace(/\\(?:(`|\$(?=\{))|[^])/g, (all, char?: string) => char ?? all);
  const texts = [unescaped(template.raw[0])];
  const flat: unknown[] = [];
  values.forEach((value, index) => {
    const inner = value instanceof LispSource ? value : new LispSource(['', ''], [value]);
    texts[texts.length - 1] += inner.texts[0];
    texts.push(...inner.texts.slice(1));
    flat.push(...inner.values);
    // Inner source may end in a comment.
    texts[texts.length - 1] += (inner === value ? '\n' : '') + unescaped(template.raw[index + 1]);
  });
  return new LispSource(texts, flat);
}

/** @internal */
export function isPlainObject(value: object): value is Record<string, unknown> {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
