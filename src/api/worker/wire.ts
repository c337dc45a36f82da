/**
 * Values as a flat table that is plain JSON, so that neither depth nor cycles matter to whatever
 * carries it. Only data is copied: any other object is left to the caller to give a row.
 */
import { isPlainObject, LispCons, LispSource, LispSymbol, sym, vectors } from '../values.ts';

/** A value as itself, or the index of its row. */
type Cell = null | boolean | number | string | [row: number];
export type Row = [tag: string, ...cells: Cell[]];

export interface Table<Entry = Row> {
  readonly root: Cell;
  readonly rows: readonly Entry[];
}

/** A copy of a value as it was when this was made. */
export type Snapshot = Table<Row | { readonly object: object }>;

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
  if (typeof value === 'bigint' || typeof value === 'number') return [typeof value, [String(value)]];
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) return [vectors.has(value) ? 'vector' : 'list', value];
  if (value instanceof LispSymbol) return ['symbol', [value.name]];
  if (value instanceof LispCons) return ['cons', [value.car, value.cdr]];
  if (value instanceof Map) return ['map', [...(value as Map<unknown, unknown>)].flat()];
  if (value instanceof Uint8Array) return ['bytes', [bytesToText(value)]];
  if (value instanceof LispSource) return ['source', [value.texts, value.values]];
  return isPlainObject(value) ? ['object', Object.entries(value).flat()] : undefined;
}

export function flatten(value: unknown): Snapshot {
  const indexes = new Map<unknown, number>();
  const cellOf = (item: unknown): Cell => {
    if (item === undefined || item === null) return null;
    if (typeof item === 'string' || typeof item === 'boolean') return item;
    if (typeof item === 'number' && Number.isFinite(item)) return item;
    if (typeof item === 'symbol') throw new TypeError('A JavaScript symbol has no Lisp form: use sym(name)');
    if (!indexes.has(item)) indexes.set(item, indexes.size);
    return [indexes.get(item) ?? 0];
  };
  const root = cellOf(value);
  const rows: Snapshot['rows'][number][] = [];
  // The loop also meets the items that are added while it runs.
  for (const item of indexes.keys()) {
    const parts = takeApart(item);
    rows.push(parts === undefined ? { object: item as object } : [parts[0], ...Array.from(parts[1], cellOf)]);
  }
  return { root, rows };
}

/** A value without its parts, or `undefined` for a tag that is not one of data. */
function begin([tag, first]: Row): unknown {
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
    default:
      return tag === 'list' || tag === 'vector' ? [] : undefined;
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

/** `objectOf` gives what the caller's own rows stand for. */
export function rebuild({ root, rows }: Table, objectOf: (row: Row) => unknown): unknown {
  const made = rows.map((row) => begin(row) ?? objectOf(row));
  const valueOf = (cell: Cell): unknown => (Array.isArray(cell) ? made[cell[0]] : cell);
  rows.forEach(([tag, ...cells], index) => fill(tag, made[index] as object, cells.map(valueOf)));
  return valueOf(root);
}
