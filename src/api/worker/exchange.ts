/**
 * Values between a caller and its worker. What is not data stays where it is and is lent by number,
 * until the other side has collected its stand-in.
 */
import { ExitError, LimitError, LispError } from '../errors.ts';
import { LispHandle } from '../handles.ts';
import { flatten, rebuild, type Row, type Snapshot, type Table } from './wire.ts';

export interface Packet extends Table {
  /** The loans that the sender no longer needs, each with how often it got it. */
  readonly returned: readonly (readonly [id: number, count: number])[];
}

export interface Side {
  /** `type` is that of a handle, "function", or "" for any other object. */
  makeStandIn(type: string): object;
  /** Throws if `object` cannot be lent. */
  checkLoan?(object: object): void;
}

interface Loan {
  readonly id: number;
  readonly object: object;
  count: number;
}

interface Borrowing {
  readonly id: number;
  readonly standIn: WeakRef<object>;
  count: number;
}

function describeError(error: unknown): unknown[] {
  if (error instanceof LispError) return ['lisp', error.message, error.symbol, error.data, error.backtrace];
  if (error instanceof LimitError) return ['limit', error.limit, error.stateLost];
  if (error instanceof ExitError) return ['exit', error.status];
  if (!(error instanceof Error)) return ['other', String(error), null];
  return [error instanceof TypeError ? 'type' : 'other', error.message, 'code' in error ? String(error.code) : null];
}

function rebuildError([kind, first, ...rest]: unknown[], cause: unknown): Error {
  if (kind === 'limit') return new LimitError(first as 'time' | 'memory', rest[0] === true);
  if (kind === 'exit') return new ExitError(first as number);
  const message = first as string;
  if (kind === 'lisp') {
    const [symbol, data, backtrace] = rest as [string, unknown, string[]];
    return new LispError(symbol, data, { message, backtrace, cause });
  }
  const error = kind === 'type' ? new TypeError(message) : new Error(message);
  return rest[0] === null ? error : Object.assign(error, { code: rest[0] });
}

export class Exchange {
  private readonly side: Side;
  private readonly loans = new Map<number, Loan>();
  private readonly loansByObject = new Map<object, Loan>();
  private readonly borrowings = new Map<number, Borrowing>();
  private readonly borrowedIds = new WeakMap<object, number>();
  /** For each copy of an exception of the caller's, the stand-in of the original. */
  private readonly originals = new WeakMap<object, unknown>();
  private returned: [number, number][] = [];
  private lastId = 0;
  private readonly collector = new FinalizationRegistry<Borrowing>((borrowing) => {
    if (this.borrowings.get(borrowing.id) === borrowing) this.borrowings.delete(borrowing.id);
    this.returned.push([borrowing.id, borrowing.count]);
  });

  constructor(side: Side) {
    this.side = side;
  }

  private lend(object: object): Row {
    const borrowed = this.borrowedIds.get(object);
    if (borrowed !== undefined) return ['yours', borrowed];
    const loan = this.loansByObject.get(object) ?? { id: ++this.lastId, object, count: 0 };
    this.loans.set(loan.id, loan);
    this.loansByObject.set(object, loan);
    loan.count++;
    const type = typeof object === 'function' ? 'function' : '';
    return ['mine', loan.id, object instanceof LispHandle ? object.type : type];
  }

  private borrow(id: number, type: string): object {
    let borrowing = this.borrowings.get(id);
    let standIn = borrowing?.standIn.deref();
    if (borrowing === undefined || standIn === undefined) {
      standIn = this.side.makeStandIn(type);
      borrowing = { id, standIn: new WeakRef(standIn), count: 0 };
      this.borrowings.set(id, borrowing);
      this.borrowedIds.set(standIn, id);
      this.collector.register(standIn, borrowing);
    }
    borrowing.count++;
    return standIn;
  }

  packSnapshot({ root, rows }: Snapshot): Packet {
    for (const row of rows)
      if (!Array.isArray(row) && !this.borrowedIds.has(row.object)) this.side.checkLoan?.(row.object);
    const { returned } = this;
    this.returned = [];
    return { root, rows: rows.map((row) => (Array.isArray(row) ? row : this.lend(row.object))), returned };
  }

  pack(value: unknown): Packet {
    return this.packSnapshot(flatten(value));
  }

  unpack(packet: Packet): unknown {
    const value = rebuild(packet, ([tag, id, type]) =>
      tag === 'yours' ? this.loans.get(id as number)?.object : this.borrow(id as number, type as string),
    );
    for (const [id, count] of packet.returned) {
      const loan = this.loans.get(id);
      if (loan === undefined || (loan.count -= count) > 0) continue;
      this.loans.delete(id);
      this.loansByObject.delete(loan.object);
    }
    return value;
  }

  /** For a host function's exception. It is lent too, to come back as the cause of a Lisp error. */
  packThrown(thrown: unknown): Packet {
    return this.pack([describeError(thrown), thrown instanceof Error ? thrown : null]);
  }

  unpackThrown(packet: Packet): Error {
    const [parts, original] = this.unpack(packet) as [unknown[], unknown];
    const error = rebuildError(parts, undefined);
    this.originals.set(error, original);
    return error;
  }

  /** For the failure of a request. */
  packFailure(thrown: unknown): Packet {
    const cause =
      thrown instanceof LispError && thrown.cause instanceof Error ? this.originals.get(thrown.cause) : null;
    return this.pack([describeError(thrown), cause]);
  }

  unpackFailure(packet: Packet): Error {
    const [parts, cause] = this.unpack(packet) as [unknown[], unknown];
    return rebuildError(parts, cause ?? undefined);
  }
}
