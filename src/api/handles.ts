/** Lisp objects that stay in their Emacs. The garbage collector frees them. */
import { lisp, LispSource, type LispSymbol, type LispValue, sym } from './values.ts';

/** A function for Lisp to call. Its arguments arrive converted. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Its author says what the arguments are.
export type HostFunction = (...args: any[]) => unknown;

/** A function by its name, or as a value. */
export type Callee = string | LispSymbol | LispSource | HostFunction;

/** A result, which from a worker comes as a promise. */
export type Outcome<Value, InWorker extends boolean> = InWorker extends true ? Promise<Value> : Value;

/** @internal The instance that a handle came from. */
export interface Owner {
  eval(source: LispSource): unknown;
  call(callee: Callee, ...args: unknown[]): unknown;
}

/** A Lisp object with no JavaScript form, such as a marker or a record. Pass it back to use it. */
export class LispHandle {
  /** What `type-of` gives. */
  readonly type: string;

  /** @internal */
  constructor(type: string) {
    this.type = type;
  }

  toString(): string {
    return `#<${this.type}>`;
  }
}

/** A buffer. Positions count characters from 1, as in Lisp. */
export class LispBuffer<InWorker extends boolean = false> extends LispHandle {
  readonly #owner: Owner;

  /** @internal */
  constructor(owner: Owner) {
    super('buffer');
    this.#owner = owner;
  }

  /** The name, or `null` once the buffer has been killed. */
  name(): Outcome<string | null, InWorker> {
    return this.#owner.call('buffer-name', this) as Outcome<string | null, InWorker>;
  }

  /** The text between two positions, by default all that is accessible. */
  text(start?: number, end?: number): Outcome<string, InWorker> {
    return this.eval(lisp`(buffer-substring-no-properties (or ${start} (point-min)) (or ${end} (point-max)))`);
  }

  /** Replaces all the text, and leaves point at its start. */
  setText(text: string): Outcome<null, InWorker> {
    return this.eval(lisp`(let ((text (concat ${text}))) (erase-buffer) (save-excursion (insert text)))`);
  }

  /** Inserts before point. */
  insert(text: string): Outcome<null, InWorker> {
    return this.call('insert', text);
  }

  point(): Outcome<number, InWorker> {
    return this.call('point');
  }

  /** Moves point, and gives where it has landed. */
  goto(position: number): Outcome<number, InWorker> {
    return this.eval(lisp`(goto-char ${position}) (point)`);
  }

  /** Evaluates `source` with this buffer current. */
  eval<Result = LispValue>(source: string | LispSource): Outcome<Result, InWorker> {
    const body = source instanceof LispSource ? source : new LispSource([source], []);
    return this.#owner.eval(lisp`(save-current-buffer (set-buffer ${this}) (progn ${body}))`) as Outcome<
      Result,
      InWorker
    >;
  }

  /** Calls a function with this buffer current. */
  call<Result = LispValue>(callee: Callee, ...args: unknown[]): Outcome<Result, InWorker> {
    const [fn, ...rest] = [typeof callee === 'string' ? sym(callee) : callee, ...args];
    return this.eval(lisp`(apply #'funcall ${[fn, ...rest]})`);
  }

  /** Kills the buffer, even if it has changes that are not saved. */
  kill(): Outcome<true | null, InWorker> {
    const unmodify = lisp`(with-current-buffer ${this} (restore-buffer-modified-p nil))`;
    return this.#owner.eval(lisp`(when (buffer-live-p ${this}) ${unmodify} (kill-buffer ${this}))`) as Outcome<
      true | null,
      InWorker
    >;
  }
}

/** @internal What stands for a Lisp object of `type`, which is "function" for anything callable. */
export function makeHandle(type: string, owner: Owner): object {
  if (type === 'buffer') return new LispBuffer(owner);
  if (type !== 'function') return new LispHandle(type);
  const lispFunction = (...args: unknown[]): unknown => owner.call(lispFunction, ...args);
  return lispFunction;
}
