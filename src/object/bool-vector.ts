/** Bool-vectors. Bit `i` is bit `i % 8` of byte `i / 8`, and the bits beyond the length are zero. */
import { allocated } from './allocation.ts';
import { mixHash } from './hashing.ts';
import { Opaque } from './opaque.ts';
import { defineStoredType } from './persistence.ts';
import { lasting } from './pool.ts';

export class BoolVector extends Opaque {
  readonly length: number;
  readonly bytes: Uint8Array;

  /** `bytes` becomes the vector's own, and must have room for just `length` bits. */
  constructor(length: number, bytes: Uint8Array = lasting.bytes(Math.ceil(length / 8))) {
    super();
    this.length = length;
    this.bytes = bytes;
    this.clearPadding();
    allocated.vectorCells += 1 + Math.ceil(length / 64);
  }

  override get typeName(): string {
    return 'bool-vector';
  }

  get(index: number): boolean {
    return (this.bytes[index >>> 3] & (1 << (index & 7))) !== 0;
  }

  set(index: number, bit: boolean): void {
    if (bit) this.bytes[index >>> 3] |= 1 << (index & 7);
    else this.bytes[index >>> 3] &= ~(1 << (index & 7));
  }

  fill(bit: boolean): this {
    this.bytes.fill(bit ? 0xff : 0);
    this.clearPadding();
    return this;
  }

  copy(): BoolVector {
    return new BoolVector(this.length, this.bytes.slice());
  }

  /** Restores the invariant after whole bytes have been written. */
  clearPadding(): void {
    const bits = this.length & 7;
    if (bits !== 0) this.bytes[this.bytes.length - 1] &= (1 << bits) - 1;
  }

  override equals(other: Opaque): boolean {
    if (!(other instanceof BoolVector) || other.length !== this.length) return false;
    return this.bytes.every((byte, at) => byte === other.bytes[at]);
  }

  override hash(): number {
    return this.bytes.subarray(0, 256).reduce(mixHash, this.length);
  }

  override compare(other: this): number {
    const shared = Math.min(this.length, other.length);
    for (let at = 0; at < shared; at++) {
      if (this.get(at) !== other.get(at)) return this.get(at) ? 1 : -1;
    }
    return this.length - other.length;
  }
}

defineStoredType('bool-vector', BoolVector, { blank: () => new BoolVector(0), fields: ['length', 'bytes'] });
