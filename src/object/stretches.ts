/**
 * Finding where plain text ends. Most text is ASCII, and the stretches between its other characters can be copied
 * natively. All passes over long text share these loops, since V8 runs each new loop slowly for its first megabyte.
 */
import { type CharArray, isNarrowChar } from './character.ts';

/** Fewer elements than this do not repay a view of them as words. */
const LONG = 128;
const WORD_BYTES = 4;

/** A word with the bits beyond ASCII of each element, by the size of the elements. */
const HIGH_BITS = [0, 0x80808080 | 0, 0xff80ff80 | 0, 0, ~0x7f];

function passWords(words: Int32Array, mask: number): number {
  let at = 0;
  for (const last = words.length - 4; at <= last; at += 4) {
    if (((words[at] | words[at + 1] | words[at + 2] | words[at + 3]) & mask) !== 0) break;
  }
  return at;
}

/** The index of the first element from `start` on that is not ASCII, or `end`. */
export function asciiEnd(chars: CharArray, start = 0, end = chars.length): number {
  let at = start;
  // Where such elements are dense, the next is near.
  for (const stop = end - start < 2 * LONG ? end : start + LONG; at < stop; at++) if (chars[at] >= 0x80) return at;
  if (at === end) return end;
  const size = chars.BYTES_PER_ELEMENT;
  for (; (chars.byteOffset + at * size) % WORD_BYTES !== 0; at++) if (chars[at] >= 0x80) return at;
  const words = new Int32Array(chars.buffer, chars.byteOffset + at * size, ((end - at) * size) >>> 2);
  at += (passWords(words, HIGH_BITS[size]) * WORD_BYTES) / size;
  while (at < end && chars[at] < 0x80) at++;
  return at;
}

/** Whether `test` holds for all the elements from `start` to `end` that are not ASCII. */
export function allBeyondAscii(
  chars: CharArray,
  test: (element: number, index: number) => boolean,
  start = 0,
  end = chars.length,
): boolean {
  for (let at = asciiEnd(chars, start, end); at < end; at = asciiEnd(chars, at + 1, end)) {
    if (!test(chars[at], at)) return false;
  }
  return true;
}

/** Calls `visit` for each element from `start` to `end` that is not ASCII. */
export function forEachBeyondAscii(
  chars: CharArray,
  visit: (element: number, index: number) => void,
  start = 0,
  end = chars.length,
): void {
  for (let at = asciiEnd(chars, start, end); at < end; at = asciiEnd(chars, at + 1, end)) visit(chars[at], at);
}

/** Whether each element from `start` to `end` is one UTF-16 unit. */
export function areNarrow(chars: CharArray, start = 0, end = chars.length): boolean {
  return chars instanceof Uint8Array || allBeyondAscii(chars, isNarrowChar, start, end);
}

/** Copies the elements from `start` to `end`, each cut to the size of `target`'s, and returns the index after them. */
export function copyElements(source: CharArray, start: number, end: number, target: CharArray, at: number): number {
  // For so few, a loop beats a call of `set`.
  if (end - start > 24) target.set(source.subarray(start, end), at);
  else for (let from = start, to = at; from < end; from++, to++) target[to] = source[from];
  return at + end - start;
}
