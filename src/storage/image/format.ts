/** The layout of an image. `docs/storage.md` describes it. All words are little-endian. */

export const MAGIC = 'ELANDIMG';
export const FORMAT_VERSION = 1;

/** The words of the header, which starts with the magic. Offsets count bytes from the start. */
export const enum Header {
  version = 2,
  length = 3,
  /** The CRC-32 of everything after it. */
  checksum = 4,
  symbols = 5,
  symbolCount = 6,
  /** An open-addressed table of symbol indices plus one, by `hashName`. Its size is a power of two. */
  buckets = 7,
  bucketCount = 8,
  /** The offset of each object that has a record of its own. */
  shared = 9,
  sharedCount = 10,
  /** A record: a map from the name of each root to its lazy value. */
  roots = 11,
  size = 12,
}

/** The words of a symbol: offsets of records, with 0 for a cell that was never filled. */
export const enum SymbolWord {
  name = 0,
  variable = 1,
  definition = 2,
  plist = 3,
  size = 4,
}

/** The bits of the byte that starts a variable's record. Its value or its base variable follows. */
export const enum VariableBit {
  special = 1,
  constant = 2,
  watched = 4,
  local = 8,
  automatic = 16,
  alias = 32,
}

/** The byte that starts a record. Counts and indices are unsigned LEB128. */
export const enum Tag {
  nil = 0,
  undefined = 1,
  true = 2,
  false = 3,
  natural = 4,
  double = 5,
  bigint = 6,
  text = 7,
  symbol = 8,
  shared = 9,
  primitive = 10,
  float = 11,
  list = 12,
  unibyteString = 13,
  multibyteString = 14,
  vector = 15,
  record = 16,
  closure = 17,
  code = 18,
  otherSymbol = 19,
  lazy = 20,
  array = 21,
  map = 22,
  set = 23,
  plainObject = 24,
  stored = 25,
  typedArray = 26,
  initialObarray = 27,
  /** A list's record follows. */
  coldList = 28,
}

export const TYPED_ARRAYS = [Uint8Array, Uint16Array, Uint32Array, Int8Array, Int16Array, Int32Array, Float64Array];

/** FNV-1a of the units of `name`. */
export function hashName(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash & 0x3fffffff;
}
