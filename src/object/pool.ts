/**
 * Typed arrays that share their memory. One with memory of its own costs a microsecond to make, which is more than
 * most work on a short string. The arrays are zeroed and never handed out twice, but their `buffer` is not theirs alone.
 */

/** V8 makes a typed array of up to this many bytes on its own heap, which is cheap until a view of it is taken. */
export const SMALL_BYTES = 64;
const SLAB_BYTES = 1 << 14;
const LARGEST_PIECE = SLAB_BYTES / 4;

class Pool {
  private slab = new ArrayBuffer(0);
  private used = SLAB_BYTES;
  private readonly largestUnshared: number;

  constructor(largestUnshared: number) {
    this.largestUnshared = largestUnshared;
  }

  private isShared(bytes: number): boolean {
    return bytes > this.largestUnshared && bytes <= LARGEST_PIECE;
  }

  /** The offset of so many bytes in what is then the slab. */
  private take(bytes: number): number {
    if (this.used + bytes > SLAB_BYTES) {
      this.slab = new ArrayBuffer(SLAB_BYTES);
      this.used = 0;
    }
    const offset = this.used;
    this.used += (bytes + 3) & ~3;
    return offset;
  }

  bytes(length: number): Uint8Array {
    if (!this.isShared(length)) return new Uint8Array(length);
    const offset = this.take(length);
    return new Uint8Array(this.slab, offset, length);
  }

  units(length: number): Uint16Array {
    if (!this.isShared(2 * length)) return new Uint16Array(length);
    const offset = this.take(2 * length);
    return new Uint16Array(this.slab, offset, length);
  }

  codes(length: number): Uint32Array {
    if (!this.isShared(4 * length)) return new Uint32Array(length);
    const offset = this.take(4 * length);
    return new Uint32Array(this.slab, offset, length);
  }

  integers(length: number): Int32Array {
    if (!this.isShared(4 * length)) return new Int32Array(length);
    const offset = this.take(4 * length);
    return new Int32Array(this.slab, offset, length);
  }

  /** An array with elements of `size` bytes. */
  elements(size: number, length: number): Uint8Array | Uint16Array | Uint32Array {
    if (size === 1) return this.bytes(length);
    return size === 2 ? this.units(length) : this.codes(length);
  }
}

/** For arrays that are dropped when the primitive at hand returns. */
export const passing = new Pool(0);
/** For arrays that may be kept. Any one keeps its whole slab alive, so they are not mixed with the many that pass. */
export const lasting = new Pool(SMALL_BYTES);
