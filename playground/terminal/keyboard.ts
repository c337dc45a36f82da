/**
 * Keys and the screen's size, on their way from the page to the worker. Emacs never returns to the
 * worker's event loop, so they go through shared memory. Each counter has one writer.
 */

const Slot = { changes: 0, written: 1, read: 2, columns: 3, lines: 4 } as const;
const HEADER_SIZE = 32;
/** A power of two, so that the counters may wrap around. */
const CAPACITY = 1 << 16;

export class Keyboard {
  readonly memory: SharedArrayBuffer;
  private readonly slots: Int32Array;
  private readonly ring: Uint8Array;
  private changesSeen = 0;

  constructor(memory = new SharedArrayBuffer(HEADER_SIZE + CAPACITY)) {
    this.memory = memory;
    this.slots = new Int32Array(memory, 0, HEADER_SIZE / Int32Array.BYTES_PER_ELEMENT);
    this.ring = new Uint8Array(memory, HEADER_SIZE);
  }

  private get unread(): number {
    return (Atomics.load(this.slots, Slot.written) - Atomics.load(this.slots, Slot.read)) | 0;
  }

  private announce(): void {
    Atomics.add(this.slots, Slot.changes, 1);
    Atomics.notify(this.slots, Slot.changes);
  }

  /** Queues as many of `bytes` as fit, and returns the rest. */
  type(bytes: Uint8Array): Uint8Array {
    const start = Atomics.load(this.slots, Slot.written);
    const count = Math.min(bytes.length, CAPACITY - this.unread);
    for (let index = 0; index < count; index++) this.ring[(start + index) & (CAPACITY - 1)] = bytes[index];
    Atomics.add(this.slots, Slot.written, count);
    this.announce();
    return bytes.subarray(count);
  }

  resize(columns: number, lines: number): void {
    Atomics.store(this.slots, Slot.columns, columns);
    Atomics.store(this.slots, Slot.lines, lines);
    this.announce();
  }

  size(): { columns: number; lines: number } {
    return { columns: Atomics.load(this.slots, Slot.columns), lines: Atomics.load(this.slots, Slot.lines) };
  }

  read(): Uint8Array | undefined {
    const length = this.unread;
    if (length === 0) return undefined;
    const start = Atomics.load(this.slots, Slot.read);
    const bytes = Uint8Array.from({ length }, (_, index) => this.ring[(start + index) & (CAPACITY - 1)]);
    Atomics.add(this.slots, Slot.read, length);
    return bytes;
  }

  /** Sleeps until a key or a new size comes. */
  wait(milliseconds: number): void {
    if (this.unread === 0) Atomics.wait(this.slots, Slot.changes, this.changesSeen, milliseconds);
    this.changesSeen = Atomics.load(this.slots, Slot.changes);
  }
}
