/** What a call into Lisp throws. */

/** A Lisp error that no Lisp code handled. Throw one from a host function to signal it in Lisp. */
export class LispError extends Error {
  override readonly name = 'LispError';
  /** The name of the error symbol, such as "wrong-type-argument". */
  readonly symbol: string;
  /** The error's data, which is almost always an array or `null`. */
  readonly data: unknown;
  /** The Lisp calls that were in progress, innermost first. */
  readonly backtrace: readonly string[];

  constructor(
    symbol: string,
    data: unknown = null,
    details: { message?: string; backtrace?: readonly string[]; cause?: unknown } = {},
  ) {
    super(details.message ?? symbol, details.cause === undefined ? undefined : { cause: details.cause });
    this.symbol = symbol;
    this.data = data;
    this.backtrace = details.backtrace ?? [];
  }
}

/** A call went over a limit and was stopped. Lisp cannot catch this. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
  readonly limit: 'time' | 'memory';
  /** Whether the Emacs had to be ended. A worker then starts afresh, and any other is disposed. */
  readonly stateLost: boolean;

  constructor(limit: 'time' | 'memory', stateLost = false) {
    super(`Lisp went over its ${limit} limit${stateLost ? ', and the Emacs was ended' : ''}`);
    this.limit = limit;
    this.stateLost = stateLost;
  }
}

/** Lisp called `kill-emacs`, which disposes of its instance. */
export class ExitError extends Error {
  override readonly name = 'ExitError';
  readonly status: number;

  constructor(status: number) {
    super(`Emacs has exited with status ${status}`);
    this.status = status;
  }
}
