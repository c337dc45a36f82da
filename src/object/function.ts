/**
 * Function objects. Every one is called the same way: the caller pushes a frame (`eval/frames.ts`)
 * and calls `run` with the number of arguments and the first six. Any others are in the frame.
 */
import type { Value } from './value.ts';

/**
 * What a call gives: its value, or `undefined` if it was left by a `throw` or an error. The caller then has to
 * leave in turn, unless the exit is for a handler of its own: see `eval/handlers.ts`.
 */
export type Outcome = Value | undefined;

export type Entry<Callee> = (
  this: Callee,
  count: number,
  a?: Value,
  b?: Value,
  c?: Value,
  d?: Value,
  e?: Value,
  f?: Value,
) => Outcome;

export interface Callable {
  run(count: number, a?: Value, b?: Value, c?: Value, d?: Value, e?: Value, f?: Value): Outcome;
}

export interface Signature {
  readonly min: number;
  readonly max: number | 'many' | 'unevalled';
  /** What `interactive` would be given: code letters, or the source of a form if it starts with `(`. */
  readonly interactive?: string;
}

/** The body of a primitive takes `max` values, or one array, or a special form's arguments and scope. */
export type SubrBody = (...args: never[]) => Outcome;

export class Subr implements Callable {
  run: Entry<Subr>;
  readonly name: string;
  readonly min: number;
  readonly max: Signature['max'];
  readonly interactive: string | undefined;
  readonly body: SubrBody;

  constructor(name: string, signature: Signature, body: SubrBody, run: Entry<Subr>) {
    this.run = run;
    this.name = name;
    this.min = signature.min;
    this.max = signature.max;
    this.interactive = signature.interactive;
    this.body = body;
  }

  get callee(): Callable {
    return this;
  }
}

/** Where each part of a closure is, as `aref` counts. */
export const ClosureSlot = { arguments: 0, code: 1, environment: 2, depth: 3, doc: 4, interactive: 5 } as const;

/** Byte code as it is kept for running. */
export interface Program {
  readonly bytes: Uint8Array;
  /** An empty value stack of the right size, to be copied. */
  readonly blankStack: readonly Value[];
  /** The packed argument counts, or -1 for a list of dynamically bound parameters. */
  readonly arity: number;
}

/** What all closures that were made from one lambda share: everything but their environment. */
export class Code {
  /** The slots, or how to read them when they are first needed. */
  private content: Value[] | (() => Value[]);
  /** The entry that a new closure gets. */
  entry: Entry<Closure>;
  /** How much the interpreter has run this, for deciding when to compile it. */
  heat = 0;
  /** How many leading constants of byte code differ from closure to closure. */
  captured = 0;
  /** The code of the closures that `make-closure` makes from this one. */
  instance: Code | null = null;
  program: Program | null = null;

  constructor(slots: Value[] | (() => Value[]), entry: Entry<Closure>) {
    this.content = slots;
    this.entry = entry;
  }

  get isRead(): boolean {
    return typeof this.content !== 'function';
  }

  /** Has `read` give the slots when they are next needed. */
  defer(read: () => Value[]): void {
    this.content = read;
  }

  get slots(): Value[] {
    return typeof this.content === 'function' ? (this.content = this.content()) : this.content;
  }
}

/** An interpreted or byte-code function. `makeClosure` in `eval/closure.ts` makes one from slots. */
export class Closure implements Callable {
  run: Entry<Closure>;
  /** Only the image's decoder changes this. */
  code: Code;
  private scope: Value | undefined;

  /** Without `environment`, the closure has the one in the slots of its code. */
  constructor(code: Code, environment: Value | undefined) {
    this.run = code.entry;
    this.code = code;
    this.scope = environment;
  }

  get callee(): Callable {
    return this;
  }

  /** The constants vector of byte code, or the lexical environment of source. */
  get environment(): Value {
    return this.scope !== undefined ? this.scope : (this.scope = this.code.slots[ClosureSlot.environment]);
  }

  set environment(environment: Value | undefined) {
    this.scope = environment;
  }

  get size(): number {
    return this.code.slots.length;
  }

  /** The slot at `index`, or nil beyond the last. */
  slot(index: number): Value {
    return index === ClosureSlot.environment ? this.environment : (this.code.slots[index] ?? null);
  }

  /** Only for completing a closure that has not run yet, as the reader does for `#1#`. */
  setSlot(index: number, value: Value): void {
    if (index === ClosureSlot.environment) this.environment = value;
    else this.code.slots[index] = value;
  }

  /** A copy of all slots. */
  slots(): Value[] {
    return this.code.slots.with(ClosureSlot.environment, this.environment);
  }
}
