/** Putting decoded text from a file or a program into the current buffer. */
import type { Decoded } from '../../text/coding/convert.ts';
import { Edit, insertElements } from '../../text/edit/change.ts';

/** Inserts the characters from `from` to `to` at point, without change hooks. The buffer may take them over. */
export function insertDecoded({ chars, multibyte, intervals }: Decoded, from: number, to: number): void {
  const properties = to - from === chars.length ? intervals : (intervals?.slice(from, to) ?? null);
  insertElements(chars.subarray(from, to), multibyte, Edit.silent, properties);
}
