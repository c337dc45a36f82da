/**
 * The entries of a large table as an image holds them: in shards by their hashes, so that a look-up decodes
 * a few entries and not all. Libraries keep large caches in such tables, and consult them as Emacs starts.
 */
import { HASH_VERSION } from './hashing.ts';
import { defineStoredType, Lazy } from './persistence.ts';
import type { Value } from './value.ts';

const ENTRIES_IN_A_SHARD = 4;
/** Look-ups are slower until all shards are taken, so a table that gets this many for each shard takes them. */
const LOOK_UPS_A_SHARD = 32;

export type EntryVisitor = (slot: number, key: Value, value: Value) => void;

export class TableShards {
  /** Each has a slot, a key and a value in turn. The last has the keys whose hash is another in each run. */
  private shards: (Lazy<Value[]> | null)[] = [];
  private version = HASH_VERSION;
  private lookUps = 0;

  /** `entries` are keys and values in turn. `lastingHash` gives `undefined` for a key that has none. */
  static of(entries: readonly Value[], lastingHash: (key: Value) => number | undefined): TableShards {
    const count = Math.ceil(entries.length / 2 / ENTRIES_IN_A_SHARD);
    const shards = Array.from({ length: count + 1 }, (): Value[] => []);
    for (let at = 0; at < entries.length; at += 2) {
      const hash = lastingHash(entries[at]);
      shards[hash === undefined ? count : hash % count].push(at / 2, entries[at], entries[at + 1]);
    }
    const result = new TableShards();
    result.shards = shards.map((shard) => Lazy.of(shard));
    return result;
  }

  /** Hands over the entries that may have `hash`, which is negative for a key without one. Says if that was all. */
  take(hash: number | undefined, visit: EntryVisitor): boolean {
    const last = this.shards.length - 1;
    const takesAll = hash === undefined || this.version !== HASH_VERSION || ++this.lookUps > LOOK_UPS_A_SHARD * last;
    this.takeShard(last, visit);
    if (takesAll) for (let index = 0; index < last; index++) this.takeShard(index, visit);
    else if (hash >= 0) this.takeShard(hash % last, visit);
    return takesAll;
  }

  private takeShard(index: number, visit: EntryVisitor): void {
    const items = this.shards[index]?.value;
    if (items === undefined) return;
    this.shards[index] = null;
    for (let at = 0; at < items.length; at += 3) visit(items[at] as number, items[at + 1], items[at + 2]);
  }
}

defineStoredType('table-shards', TableShards, { blank: () => new TableShards(), fields: ['shards', 'version'] });
