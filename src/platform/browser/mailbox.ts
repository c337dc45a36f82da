/**
 * Messages to a worker that is blocked, and so gets no events. They go as JSON through shared memory,
 * a piece at a time: the worker asks for each piece with an ordinary message, and sleeps until it is there.
 */
import { joinBytes } from '../../host/bytes.ts';

const Slot = { isFull: 0, length: 1, isLast: 2 } as const;
const SLOT_COUNT = 3;
const HEADER_SIZE = SLOT_COUNT * Int32Array.BYTES_PER_ELEMENT;
const PIECE_SIZE = 1 << 18;

export class MailSender {
  readonly memory = new SharedArrayBuffer(HEADER_SIZE + PIECE_SIZE);
  private readonly slots = new Int32Array(this.memory, 0, SLOT_COUNT);
  private readonly queue: Uint8Array[] = [];
  private isAsked = false;

  send(message: unknown): void {
    this.queue.push(new TextEncoder().encode(JSON.stringify(message)));
    this.deliver();
  }

  /** The worker has asked for a piece. */
  ask(): void {
    this.isAsked = true;
    this.deliver();
  }

  private deliver(): void {
    const bytes = this.isAsked ? this.queue.shift() : undefined;
    if (bytes === undefined) return;
    this.isAsked = false;
    const piece = bytes.subarray(0, PIECE_SIZE);
    const isLast = piece.length === bytes.length;
    if (!isLast) this.queue.unshift(bytes.subarray(PIECE_SIZE));
    new Uint8Array(this.memory, HEADER_SIZE).set(piece);
    this.slots[Slot.length] = piece.length;
    this.slots[Slot.isLast] = Number(isLast);
    Atomics.store(this.slots, Slot.isFull, 1);
    Atomics.notify(this.slots, Slot.isFull);
  }
}

/** Blocks until a whole message has come. `ask` has the sender's `ask` called. */
export function receiveMail(memory: SharedArrayBuffer, ask: () => void): unknown {
  const slots = new Int32Array(memory, 0, SLOT_COUNT);
  const pieces: Uint8Array[] = [];
  do {
    Atomics.store(slots, Slot.isFull, 0);
    ask();
    while (Atomics.load(slots, Slot.isFull) === 0) Atomics.wait(slots, Slot.isFull, 0);
    pieces.push(new Uint8Array(memory, HEADER_SIZE, slots[Slot.length]).slice());
  } while (slots[Slot.isLast] === 0);
  return JSON.parse(new TextDecoder().decode(joinBytes(pieces)));
}
