/**
 * Hash tables. Entries sit in numbered slots, which gives the order of `maphash`: a new entry takes
 * the slot that was freed last, or else the next unused one.
 *
 * A key that is compared by identity is found through a `Map`, since only the engine can hash an
 * object cheaply. Any other key is found through chains of slots by its hash code.
 */
import { Cons } from './cons.ts';
import { eql, equal, sameString } from './equality.ts';
import { Subr } from './function.ts';
import { hashEqual, hashInteger, hashString, ifLasting } from './hashing.ts';
import { LispFloat } from './number.ts';
import { intern } from './obarray.ts';
import { Opaque } from './opaque.ts';
import { defineStoredType, Lazy } from './persistence.ts';
import { error } from './signal.ts';
import { LispString } from './string.ts';
import { bare, LispSymbol, PositionedSymbol, symbolPositions } from './symbol.ts';
import { TableShards } from './table-shards.ts';
import { nil, type Value } from './value.ts';

export type StandardTest = 'eq' | 'eql' | 'equal';
export type Weakness = 'key' | 'value' | 'key-or-value' | 'key-and-value';

/** A test of `define-hash-table-test`: its name and two Lisp functions. */
export interface UserTest {
  readonly name: Value;
  readonly compare: Value;
  readonly hash: Value;
}

type TestCaller = (table: HashTable, fn: Value, args: Value[]) => Value;

let callTest: TestCaller = () => error('No evaluator runs the test of this hash table');

/** The evaluator's way to call a user-defined test, during which it sets the table's `isLocked`. */
export function setHashTestCaller(caller: TestCaller): void {
  callTest = caller;
}

/** Every weak table that may still be in use. `weak-tables.ts` prunes it. */
export const weakTables = new Set<WeakRef<HashTable>>();

const NONE = -1;
/** The hash of a key that goes by identity. */
const BY_IDENTITY = -1;
/** Hashes are cut to what the engine stores unboxed. */
const HASH_MASK = 0x3fffffff;
const NO_BUCKETS = [NONE];
const FIRST_BUCKET_COUNT = 8;
const WORTH_SHARDING = 32;

/** Keeps neighbouring integers in neighbouring buckets, yet spreads multiples of a power of two. */
function spread(hash: number): number {
  return (hash + (Math.imul(hash >>> 6, 0x9e3779b1) >>> 7)) & HASH_MASK;
}

/** A symbol is found by identity, but its name tells which shard has it. */
function shardingHash(key: Value, hash: number): number {
  const isNamed = hash === BY_IDENTITY && (key instanceof LispSymbol || key instanceof PositionedSymbol);
  return isNamed ? hashEqual(key) & HASH_MASK : hash;
}

function isSameNumber(key: number, other: Value): boolean {
  return typeof other === 'number' && other === key;
}

function grownSize(size: number): number {
  if (size === 0) return 6;
  return size <= 64 ? 4 * Math.max(size, 6) : 2 * size;
}

export class HashTable extends Opaque {
  readonly test: StandardTest | 'user';
  readonly userTest: UserTest | null;
  readonly weakness: Weakness | null;
  count = 0;
  /** What `hash-table-size` reports. Memory is taken only as entries come. */
  size = 0;
  purecopy = false;
  isLocked = false;
  /** A key and a value for each slot. The key of a free slot is `undefined`. */
  private pairs: (Value | undefined)[] = [];
  /** For each slot, its key's hash and the next slot of its chain, or of the free list. */
  private links: number[] = [];
  private buckets = NO_BUCKETS;
  private identities: Map<Value, number> | null = null;
  private firstFree = NONE;
  /** Keys and values that are still in the image. */
  private pending: Lazy<Value[]> | TableShards | null = null;

  constructor(test: StandardTest | UserTest, weakness: Weakness | null = null) {
    super();
    this.test = typeof test === 'string' ? test : 'user';
    this.userTest = typeof test === 'string' ? null : test;
    this.weakness = weakness;
    if (weakness !== null) weakTables.add(new WeakRef(this));
  }

  override get typeName(): string {
    return 'hash-table';
  }

  /** What `hash-table-test` returns. */
  get testName(): Value {
    return this.userTest === null ? intern(this.test) : this.userTest.name;
  }

  get(key: Value): Value | undefined {
    const slot = this.find(key, this.hashOf(key));
    return slot === NONE ? undefined : this.pairs[2 * slot + 1];
  }

  put(key: Value, value: Value): void {
    if (this.isLocked) this.refuseChange();
    const hash = this.hashOf(key);
    const slot = this.find(key, hash);
    if (slot === NONE) this.add(key, value, hash);
    else this.pairs[2 * slot + 1] = value;
  }

  /** Returns whether there was an entry. */
  remove(key: Value): boolean {
    if (this.isLocked) this.refuseChange();
    const slot = this.find(key, this.hashOf(key));
    if (slot === NONE) return false;
    if (this.links[2 * slot] === BY_IDENTITY) this.identities?.delete(bare(key));
    this.release(slot);
    return true;
  }

  clear(): void {
    if (this.isLocked) this.refuseChange();
    this.pairs = [];
    this.links = [];
    this.buckets = NO_BUCKETS;
    this.identities = null;
    this.pending = null;
    this.firstFree = NONE;
    this.count = 0;
  }

  /** Visits the entries in the order of their slots. `visit` may change the table. */
  forEach(visit: (key: Value, value: Value) => void): void {
    if (this.pending !== null) this.load();
    for (let at = 0; at < this.pairs.length; at += 2) {
      const key = this.pairs[at];
      if (key !== undefined) visit(key, this.pairs[at + 1] ?? nil);
    }
  }

  /** Keys and values in turn, in a new array. */
  entries(): Value[] {
    const entries: Value[] = [];
    this.forEach((key, value) => entries.push(key, value));
    return entries;
  }

  /** Makes the table hold just `entries`, which are keys and values in turn. */
  setEntries(entries: readonly Value[]): void {
    this.clear();
    for (let at = 0; at < entries.length; at += 2) this.put(entries[at], entries[at + 1]);
  }

  copy(): HashTable {
    if (this.pending !== null) this.load();
    const copy = new HashTable(this.userTest ?? (this.test as StandardTest), this.weakness);
    copy.count = this.count;
    copy.size = this.size;
    copy.purecopy = this.purecopy;
    copy.pairs = this.pairs.slice();
    copy.links = this.links.slice();
    copy.buckets = this.buckets === NO_BUCKETS ? NO_BUCKETS : this.buckets.slice();
    copy.identities = this.identities === null ? null : new Map(this.identities);
    copy.firstFree = this.firstFree;
    return copy;
  }

  /** The chains of keys that share a bucket, each key with its hash. A key by identity is alone. */
  chains(): [Value, number][][] {
    if (this.pending !== null) this.load();
    const entryAt = (slot: number): [Value, number] => [this.pairs[2 * slot] ?? nil, this.links[2 * slot]];
    const chains = Array.from(this.identities?.values() ?? [], (slot) => [entryAt(slot)]);
    for (const first of this.buckets) {
      const chain: [Value, number][] = [];
      for (let slot = first; slot !== NONE; slot = this.links[2 * slot + 1]) chain.push(entryAt(slot));
      if (chain.length > 0) chains.push(chain);
    }
    return chains;
  }

  /** How many entries are not still in the image. */
  get decodedCount(): number {
    return this.pending === null ? this.count : this.decodedEntries().length / 2;
  }

  get bucketCount(): number {
    return this.buckets.length + (this.identities?.size ?? 0);
  }

  /** Hands the slots' contents to the collector. The table is unusable until `restoreSlots`. */
  surrenderSlots(): (Value | undefined)[] {
    if (this.pending !== null) this.load();
    const { pairs } = this;
    this.pairs = [];
    this.identities = null;
    return pairs;
  }

  /** Takes back the slots' contents, and frees the slots in `dead`. */
  restoreSlots(pairs: (Value | undefined)[], dead: readonly number[]): void {
    this.pairs = pairs;
    for (const slot of dead) this.release(slot);
    for (let at = 0; at < pairs.length; at += 2) {
      const key = pairs[at];
      if (key !== undefined && this.links[at] === BY_IDENTITY) (this.identities ??= new Map()).set(bare(key), at / 2);
    }
  }

  /** The saved form, from which the table is rebuilt as it is used. */
  get stored(): Lazy<Value[]> | TableShards {
    if (this.pending instanceof Lazy) return this.pending;
    return Lazy.of(this.decodedEntries());
  }

  set stored(entries: Lazy<Value[]> | TableShards) {
    this.pending = entries;
  }

  /** `stored` for an image, which has all entries, and those of a large table in shards. */
  storedInImage(): Lazy<Value[]> | TableShards {
    const entries = this.entries();
    if (this.userTest !== null || this.count < WORTH_SHARDING) return Lazy.of(entries);
    return TableShards.of(entries, (key) => {
      const hash = ifLasting(() => shardingHash(key, this.hashOf(key)));
      return hash === BY_IDENTITY || key instanceof PositionedSymbol ? undefined : hash;
    });
  }

  private decodedEntries(): Value[] {
    return this.pairs.filter((item): item is Value => item !== undefined);
  }

  /** Takes the entries from the image that may have `hash`, or else all. */
  private load(hash?: number): void {
    const { pending } = this;
    if (!(pending instanceof TableShards)) {
      if (pending !== null) this.setEntries(pending.value);
      return;
    }
    if (this.pairs.length === 0) {
      this.pairs = Array.from({ length: 2 * this.count }, () => undefined);
      this.links = Array.from({ length: 2 * this.count }, () => NONE);
      this.rebuildChains();
    }
    const isComplete = pending.take(hash, (slot, key, value) => {
      const own = (this.links[2 * slot] = this.hashOf(key));
      this.pairs[2 * slot] = key;
      this.pairs[2 * slot + 1] = value;
      if (own === BY_IDENTITY) (this.identities ??= new Map()).set(bare(key), slot);
      else this.chain(slot, own);
    });
    if (isComplete) this.pending = null;
  }

  private refuseChange(): never {
    return error('hash table test modifies table', this);
  }

  private hashOf(key: Value): number {
    if (this.userTest !== null) return spread(hashEqual(callTest(this, this.userTest.hash, [key])));
    if (typeof key === 'number') return spread(hashInteger(key));
    if (this.test !== 'equal') {
      return this.test === 'eql' && key instanceof LispFloat ? spread(hashEqual(key)) : BY_IDENTITY;
    }
    if (key instanceof LispString) return hashString(key) & HASH_MASK;
    if (key instanceof Cons) return spread(hashEqual(key));
    const isAtom =
      key instanceof LispSymbol ||
      key === nil ||
      key instanceof Subr ||
      (key instanceof PositionedSymbol && symbolPositions.enabled);
    return isAtom ? BY_IDENTITY : spread(hashEqual(key));
  }

  private find(key: Value, hash: number): number {
    if (this.pending !== null) this.load(shardingHash(key, hash));
    if (hash === BY_IDENTITY) return this.identities?.get(bare(key)) ?? NONE;
    const { pairs, links, buckets } = this;
    let slot = buckets[hash & (buckets.length - 1)];
    for (; slot !== NONE; slot = links[2 * slot + 1]) {
      if (links[2 * slot] !== hash) continue;
      const other = pairs[2 * slot] ?? nil;
      if (typeof key === 'number' && this.userTest === null ? isSameNumber(key, other) : this.matches(key, other))
        break;
    }
    return slot;
  }

  private matches(key: Value, other: Value): boolean {
    if (this.userTest !== null) return other === key || callTest(this, this.userTest.compare, [key, other]) !== nil;
    if (this.test !== 'equal') return eql(key, other);
    return key instanceof LispString ? other instanceof LispString && sameString(key, other) : equal(key, other);
  }

  private add(key: Value, value: Value, hash: number): void {
    const { pairs, links } = this;
    let slot = this.firstFree;
    if (slot === NONE) {
      slot = pairs.length >> 1;
      if (slot >= this.size) this.size = grownSize(this.size);
      pairs.push(key, value);
      links.push(hash, NONE);
    } else {
      this.firstFree = links[2 * slot + 1];
      pairs[2 * slot] = key;
      pairs[2 * slot + 1] = value;
      links[2 * slot] = hash;
    }
    this.count++;
    if (hash === BY_IDENTITY) (this.identities ??= new Map()).set(bare(key), slot);
    else if (this.count >= this.buckets.length) this.rebuildChains();
    else this.chain(slot, hash);
  }

  private chain(slot: number, hash: number): void {
    const bucket = hash & (this.buckets.length - 1);
    this.links[2 * slot + 1] = this.buckets[bucket];
    this.buckets[bucket] = slot;
  }

  private rebuildChains(): void {
    const { pairs, links } = this;
    let bucketCount = FIRST_BUCKET_COUNT;
    while (bucketCount < (this.count < 1 << 16 ? 4 : 2) * this.count) bucketCount *= 2;
    this.buckets = new Array<number>(bucketCount).fill(NONE);
    for (let at = 0; at < pairs.length; at += 2) {
      if (pairs[at] !== undefined && links[at] !== BY_IDENTITY) this.chain(at >> 1, links[at]);
    }
  }

  private release(slot: number): void {
    const { links, buckets } = this;
    const hash = links[2 * slot];
    if (hash !== BY_IDENTITY) {
      const bucket = hash & (buckets.length - 1);
      let before = buckets[bucket];
      if (before === slot) {
        buckets[bucket] = links[2 * slot + 1];
      } else {
        while (links[2 * before + 1] !== slot) before = links[2 * before + 1];
        links[2 * before + 1] = links[2 * slot + 1];
      }
    }
    this.pairs[2 * slot] = this.pairs[2 * slot + 1] = undefined;
    links[2 * slot + 1] = this.firstFree;
    this.firstFree = slot;
    this.count--;
  }
}

defineStoredType('hash-table', HashTable, {
  blank: () => new HashTable('eql'),
  fields: ['test', 'userTest', 'weakness', 'count', 'size', 'purecopy', 'stored'],
  revive(table) {
    if (table.weakness !== null) weakTables.add(new WeakRef(table));
  },
});

export function makeHashTable(test: StandardTest = 'eql', weakness: Weakness | null = null): HashTable {
  return new HashTable(test, weakness);
}
