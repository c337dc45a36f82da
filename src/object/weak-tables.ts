/**
 * Weakness of hash tables. A weak table holds its entries as any other does, and lets go of them
 * only while a collection is under way. So it is as fast, and entries vanish only at a collection.
 */
import { type HashTable, type Weakness, weakTables } from './hash-table.ts';
import type { Value } from './value.ts';

/** A key or a value that is held weakly, unless it is no object. `undefined` marks a free slot. */
type Loose = WeakRef<Value & object> | Exclude<Value, object> | undefined;

interface LooseEntries {
  readonly pairs: Loose[];
  /** What each object keeps alive for as long as it lives itself. */
  readonly dependents: WeakMap<object, Value[]>;
  /** What an integer or nil keeps alive. */
  readonly kept: Value[];
}

function keepAlive(loose: LooseEntries, holder: Value, dependent: Value): void {
  if (typeof holder !== 'object' || holder === null) {
    loose.kept.push(dependent);
    return;
  }
  const dependents = loose.dependents.get(holder);
  if (dependents === undefined) loose.dependents.set(holder, [dependent]);
  else dependents.push(dependent);
}

function loosen(table: HashTable, weakness: Weakness | null): LooseEntries {
  const pairs = table.surrenderSlots();
  const loose: LooseEntries = {
    pairs: pairs.map((part) => (typeof part === 'object' && part !== null ? new WeakRef(part) : part)),
    dependents: new WeakMap(),
    kept: [],
  };
  for (let at = 0; at < pairs.length; at += 2) {
    const key = pairs[at];
    const value = pairs[at + 1];
    if (key === undefined || value === undefined) continue;
    if (weakness === 'key' || weakness === 'key-or-value') keepAlive(loose, key, value);
    if (weakness === 'value' || weakness === 'key-or-value') keepAlive(loose, value, key);
  }
  return loose;
}

function tighten(table: HashTable, loose: LooseEntries): void {
  const pairs = loose.pairs.map((part) => (part instanceof WeakRef ? part.deref() : part));
  const dead: number[] = [];
  for (let at = 0; at < pairs.length; at += 2) {
    const isLost = pairs[at] === undefined || pairs[at + 1] === undefined;
    if (isLost && loose.pairs[at] !== undefined) dead.push(at / 2);
  }
  table.restoreSlots(pairs, dead);
}

/** A function of its own, so that no table stays in the frame that is live during the collection. */
function loosenAll(): WeakMap<HashTable, LooseEntries> {
  const loosened = new WeakMap<HashTable, LooseEntries>();
  for (const reference of [...weakTables]) {
    const table = reference.deref();
    if (table !== undefined && !table.isLocked) loosened.set(table, loosen(table, table.weakness));
  }
  return loosened;
}

/**
 * Runs `collect` while weak tables hold their entries weakly, and then removes the entries that it
 * has freed. `collect` must end the engine's current job, collect in full, and run no Lisp.
 */
export function sweepWeakTables(collect: () => void): void {
  const loosened = loosenAll();
  try {
    collect();
  } finally {
    for (const reference of weakTables) {
      const table = reference.deref();
      const loose = table === undefined ? undefined : loosened.get(table);
      if (table === undefined) weakTables.delete(reference);
      else if (loose !== undefined) tighten(table, loose);
    }
  }
}
