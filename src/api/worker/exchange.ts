/**
 * Values between a caller and its worker. Data is copied through a flat table that is plain JSON, so
 * neither depth nor cycles matter. Anything else stays where it is and is lent by number, until the
 * other side has collected its stand-in.
 */
import { ExitError, LimitError, LispError } from '../errors.ts';
import { LispHandle } from '../handles.ts';
import { isPlainObject, LispCons, LispSource, LispSymbol, sym, vectors } from '../values.ts';

/** A value as itself, or the index of its row. */
type Cell = null | boolean | number | string | [row: number];
type Row = [tag: string, ...cells: Cell[]];

export interface Packet {
  readonly root: Cell;
  readonly rows: readonly Row[];
  /** The loans that the sender no longer needs, each with how often it got it. */
  readonly returned: readonly (readonly [id: number, count: number])[];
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

const CHUNK = 8192;

function bytesToText(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK) text += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return text;
}

function textToBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** The tag and the parts of a value that is copied. */
function takeApart(value: unknown): [string, readonly unknown[]] | undefined {
  if (typeof value === 'bigint') return ['bigint', [value.toString()]];
  if (typeof value === 'number') return ['number', [Object.is(value, -0) ? '-0' : String(value)]];
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) return [vectors.has(value) ? 'vector' : 'list', value];
  if (value instanceof LispSymbol) return ['symbol', [value.name]];
  if (value instanceof LispCons) return ['cons', [value.car, value.cdr]];
  if (value instanceof Map) return ['map', [...(value as Map<unknown, unknown>)].flat()];
  if (value instanceof Uint8Array) return ['bytes', [bytesToText(value)]];
  if (value instanceof LispSource) return ['source', [value.texts, value.values]];
  return isPlainObject(value) ? ['object', Object.entries(value).flat()] : undefined;
}

/** What an exception is made of. One that is not Eland's own goes as a loan too, to come back as itself. */
function describeError(error: unknown): unknown[] {
  if (error instanceof LispError) return ['lisp', error.message, error.symbol, error.data, error.backtrace, error.cause];
  if (error instanceof LimitError) return ['limit', error.limit, error.stateLost];
  if (error instanceof ExitError) return ['exit', error.status];
  if (!(error instanceof Error)) return ['other', String(error)];
  return [error instanceof TypeError ? 'type' : 'other', error.message, 'code' in error ? error.code : undefined];
}

function rebuildError([kind, first, ...rest]: unknown[]): Error {
  if (kind === 'limit') return new LimitError(first as 'time' | 'memory', rest[0] === true);
  if (kind === 'exit') return new ExitError(first as number);
  const message = first as string;
  if (kind === 'lisp') {
    const [symbol, data, backtrace, cause] = rest as [string, unknown, string[], unknown];
    return new LispError(symbol, data, { message, backtrace, cause: cause ?? undefined });
  }
  const error = kind === 'type' ? new TypeError(message) : new Error(message);
  return rest[0] === null || rest.length === 0 ? error : Object.assign(error, { code: rest[0] });
}

export class Exchange {
  private readonly loans = new Map<number, Loan>();
  private readonly loansByObject = new Map<object, Loan>();
  private readonly borrowings = new Map<number, Borrowing>();
  private readonly borrowedIds = new WeakMap<object, number>();
  private returned: [number, number][] = [];
  private lastId = 0;
  private readonly collector = new FinalizationRegistry<Borrowing>((borrowing) => {
    if (this.borrowings.get(borrowing.id) === borrowing) this.borrowings.delete(borrowing.id);
    this.returned.push([borrowing.id, borrowing.count]);
  });
  private readonly makeStandIn: (type: string) => object;
  private readonly lendsHandles: boolean;

  /** `makeStandIn` gets a handle's type, "function", or "" for any other object. */
  constructor(makeStandIn: (type: string) => object, lendsHandles: boolean) {
    this.makeStandIn = makeStandIn;
    this.lendsHandles = lendsHandles;
  }

  private lend(object: object): Row {
    const borrowed = this.borrowedIds.get(object);
    if (borrowed !== undefined) return ['yours', borrowed];
    if (object instanceof LispHandle && !this.lendsHandles) {
      throw new TypeError(`The ${object.type} belongs to another Emacs, or to this worker before it started afresh`);
    }
    const loan = this.loansByObject.get(object) ?? { id: ++this.lastId, object, count: 0 };
    this.loans.set(loan.id, loan);
    this.loansByObject.set(object, loan);
    loan.count++;
    return ['mine', loan.id, object instanceof LispHandle ? object.type : typeof object === 'function' ? 'function' : ''];
  }

  private borrow(id: number, make: () => object): object {
    let borrowing = this.borrowings.get(id);
    let standIn = borrowing?.standIn.deref();
    if (borrowing === undefined || standIn === undefined) {
      standIn = make();
      borrowing = { id, standIn: new WeakRef(standIn), count: 0 };
      this.borrowings.set(id, borrowing);
      this.borrowedIds.set(standIn, id);
      this.collector.register(standIn, borrowing);
    }
    borrowing.count++;
    return standIn;
  }

  pack(value: unknown): Packet {
    const indexes = new Map<unknown, number>();
    const cellOf = (item: unknown): Cell => {
      if (item === undefined || item === null) return null;
      if (typeof item === 'string' || typeof item === 'boolean') return item;
      if (typeof item === 'number' && Number.isFinite(item)) return item + 0;
      if (typeof item === 'symbol') throw new TypeError('A JavaScript symbol cannot go to a worker: use sym(name)');
      if (!indexes.has(item)) indexes.set(item, indexes.size);
      return [indexes.get(item) ?? 0];
    };
    const root = cellOf(value);
    const rows: Row[] = [];
    // The loop also meets the items that are added while it runs.
    for (const item of indexes.keys()) {
      const parts = takeApart(item);
      rows.push(parts === undefined ? this.lend(item as object) : [parts[0], ...Array.from(parts[1], cellOf)]);
    }
    const { returned } = this;
    this.returned = [];
    return { root, rows, returned };
  }

  private begin([tag, first, second]: Row): unknown {
    switch (tag) {
      case 'bigint':
        return BigInt(first as string);
      case 'number':
        return Number(first);
      case 'symbol':
        return sym(first as string);
      case 'bytes':
        return textToBytes(first as string);
      case 'cons':
        return new LispCons(null, null);
      case 'source':
        return new LispSource([], []);
      case 'map':
        return new Map();
      case 'object':
        return Object.create(null);
      case 'yours':
        return this.loans.get(first as number)?.object;
      case 'mine':
        return this.borrow(first as number, () => this.makeStandIn(second as string));
      default:
        return [];
    }
  }

  unpack({ root, rows, returned }: Packet): unknown {
    const made = rows.map((row) => this.begin(row));
    const valueOf = (cell: Cell): unknown => (Array.isArray(cell) ? made[cell[0]] : cell);
    rows.forEach(([tag, ...cells], index) => fill(tag, made[index] as object, cells.map(valueOf)));
    for (const [id, count] of returned) {
      const loan = this.loans.get(id);
      if (loan === undefined || (loan.count -= count) > 0) continue;
      this.loans.delete(id);
      this.loansByObject.delete(loan.object);
    }
    return valueOf(root);
  }

  packError(error: unknown): Packet {
    return this.pack([describeError(error), this.lendsHandles || !(error instanceof Error) ? null : error]);
  }

  unpackError(packet: Packet): Error {
    const [parts, original] = this.unpack(packet) as [unknown[], object | null];
    const error = rebuildError(parts);
    const id = original === null ? undefined : this.borrowedIds.get(original);
    if (id !== undefined) {
      this.borrowedIds.set(error, id);
      // The loan lasts for as long as the error does.
      Object.defineProperty(error, 'original', { value: original });
    }
    return error;
  }
}

function fill(tag: string, target: object, parts: unknown[]): void {
  if (tag === 'cons') Object.assign(target, { car: parts[0], cdr: parts[1] });
  if (tag === 'source') Object.assign(target, { texts: parts[0], values: parts[1] });
  if (tag === 'vector') vectors.add(target as unknown[]);
  if (tag === 'list' || tag === 'vector') for (const part of parts) (target as unknown[]).push(part);
  if (tag !== 'map' && tag !== 'object') return;
  for (let at = 0; at < parts.length; at += 2) {
    if (target instanceof Map) target.set(parts[at], parts[at + 1]);
    else Reflect.set(target, parts[at] as string, parts[at + 1]);
  }
}
