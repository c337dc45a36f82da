/**
 * The stored format of working memories, which docs/cast.md describes. Users keep these streams across
 * upgrades: a change needs a new `FORMAT`, and the reader must go on accepting the old ones.
 */
import { CastError } from '../errors.ts';
import type { EntryState, Notice } from '../memory/store.ts';

const FORMAT = 1;

/** Everything but an entry's data is in this header, so that following the log moves no data. */
export const RECORD_HEADER = 'Cast-Record';

export type LogRecord = { readonly entry: EntryState } | { readonly notice: Notice };

export function encodeRecord(record: LogRecord): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify({ format: FORMAT, ...record }).replace(/[^ -~]/g, escape);
}

export function decodeRecord(header: string | undefined): LogRecord {
  let record: (LogRecord & { format?: unknown }) | null = null;
  try {
    record = JSON.parse(header ?? '') as LogRecord;
  } catch {
    // Reported below.
  }
  if (record?.format === FORMAT) return record;
  if (typeof record?.format !== 'number')
    throw new CastError('storage', 'the stream holds a message that is not a record');
  throw new CastError('storage', `the stream is in format ${record.format}, which needs a newer Eland`);
}
