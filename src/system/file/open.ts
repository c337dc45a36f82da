/** Files that stay open while Lisp may run. */
import { recordUnwind } from '../../eval/bindings.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { unlessFailing } from '../../host/failure.ts';
import type { OpenFile } from '../../host/files.ts';
import type { LispString } from '../../object/string.ts';
import { reporting } from './errors.ts';

const CHUNK_SIZE = 1 << 20;

/** Has `file` closed when the binding stack unwinds, unless the returned function has closed it. */
export function closeOnUnwind(file: OpenFile): () => void {
  let isOpen = true;
  const close = (): void => {
    if (!isOpen) return;
    isOpen = false;
    file.close();
  };
  recordUnwind(() => unlessFailing(close));
  return close;
}

/** Passes the rest of `file` to `consume`, in pieces that are valid only during the call. */
export function readInPieces(file: OpenFile, name: LispString, consume: (bytes: Uint8Array) => void): void {
  const chunk = new Uint8Array(CHUNK_SIZE);
  for (;;) {
    const count = reporting('Read error', [name], () => file.read(chunk, null));
    if (count === 0) return;
    consume(chunk.subarray(0, count));
    maybeQuit(count);
  }
}

/**
 * Reads at most `limit` bytes from `start` on, or with `null` from where the file stands. `expected`
 * is only a first guess, since files grow, and those of /proc claim to be empty.
 */
export function readBytes(
  file: OpenFile,
  name: LispString,
  start: number | null,
  limit: number,
  expected: number,
): Uint8Array {
  // What is left over can serve a buffer as its gap.
  let bytes = new Uint8Array(Math.min(limit, expected + Math.floor(expected / 128) + 1));
  let length = 0;
  while (length < limit) {
    if (length === bytes.length) {
      const larger = new Uint8Array(Math.min(limit, Math.max(2 * length, 1 << 16)));
      larger.set(bytes);
      bytes = larger;
    }
    const into = bytes.subarray(length);
    const position = start === null ? null : start + length;
    const count = reporting('Read error', [name], () => file.read(into, position));
    if (count === 0) break;
    length += count;
    maybeQuit(count);
  }
  return bytes.subarray(0, length);
}
