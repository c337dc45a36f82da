/** Running totals of what has been allocated. Constructors add to them, and nothing subtracts. */
export const allocated = {
  conses: 0,
  floats: 0,
  vectorCells: 0,
  symbols: 0,
  stringChars: 0,
  intervals: 0,
  strings: 0,
};

export const WORD = 8;
/** What a cons takes in V8: a header of three words, and its two fields. */
export const CONS_BYTES = 5 * WORD;
/** An allocation of more elements than this at once is announced. A few such fill the heap between two polls. */
export const BULK = 512;

/** `isFixed` is for typed arrays, which lie outside the engine's heap. */
type BulkListener = (bytes: number, isFixed: boolean) => void;

const listeners: BulkListener[] = [];

/**
 * Has `listener` hear of each large allocation before it is made. It may signal or throw to refuse it.
 * The latest listener hears first, so that an application's limit comes before the engine's.
 */
export function onBulkAllocation(listener: BulkListener): void {
  listeners.unshift(listener);
}

/** Announces a large allocation. With 0, it is one whose size is not known, or that has been made already. */
export function reserveBulk(bytes: number, isFixed = false): void {
  for (const listener of listeners) listener(bytes, isFixed);
}
