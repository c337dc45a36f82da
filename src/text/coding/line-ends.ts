/** Detecting and converting the three kinds of line end, in decoded text. */
import type { CharArray } from '../../object/character.ts';
import type { Annotation } from './codec/codec.ts';
import type { LineEnd } from './system.ts';

export const NEWLINE = 0x0a;
export const RETURN = 0x0d;

/** How the first `limit` lines end. Stray returns do not spoil DOS text, but any other mixture is Unix text. */
export function detectLineEnds(chars: CharArray, limit = Infinity): LineEnd | null {
  let found: LineEnd | null = null;
  for (let at = 0, lines = 0; at < chars.length && lines < limit; at++) {
    if (chars[at] === NEWLINE) return 'unix';
    if (chars[at] !== RETURN) continue;
    const isPair = at + 1 < chars.length && chars[at + 1] === NEWLINE;
    if (isPair) at++;
    found = isPair ? 'dos' : (found ?? 'mac');
    lines++;
  }
  return found;
}

/** The index that each bound of `annotations` has in a text that is being rewritten from front to back. */
export class Relocation {
  private readonly annotations: readonly Annotation[];
  private readonly bounds: number[];
  private readonly moved = new Map<number, number>();
  /** The next index that `reach` must be told of. */
  next: number;

  constructor(annotations: readonly Annotation[]) {
    this.annotations = annotations;
    this.bounds = annotations.flatMap(({ start, end }) => [start, end]).sort((a, b) => b - a);
    this.next = this.bounds.pop() ?? Infinity;
  }

  /** The old text before `from` has become the new text before `to`. */
  reach(from: number, to: number): void {
    for (; this.next <= from; this.next = this.bounds.pop() ?? Infinity) this.moved.set(this.next, to);
  }

  finish(length: number): void {
    for (const annotation of this.annotations) {
      annotation.start = this.moved.get(annotation.start) ?? length;
      annotation.end = this.moved.get(annotation.end) ?? length;
    }
  }
}

/** Turns line ends into newlines in place, and returns the part of `chars` that is left. */
export function decodeLineEnds(chars: CharArray, eol: LineEnd, annotations: readonly Annotation[]): CharArray {
  if (eol === 'unix') return chars;
  const relocation = new Relocation(annotations);
  let length = 0;
  for (let at = 0; at < chars.length; at++) {
    if (at >= relocation.next) relocation.reach(at, length);
    const char = chars[at];
    if (char !== RETURN) chars[length++] = char;
    else if (eol === 'mac') chars[length++] = NEWLINE;
    else if (at + 1 === chars.length || chars[at + 1] !== NEWLINE) chars[length++] = RETURN;
  }
  relocation.finish(length);
  return chars.subarray(0, length);
}

/** `chars` itself if nothing changes, and otherwise a copy. */
export function encodeLineEnds(chars: CharArray, eol: LineEnd | null): CharArray {
  if (eol === null || eol === 'unix' || !chars.includes(NEWLINE)) return chars;
  let size = chars.length;
  if (eol === 'dos') for (let at = 0; at < chars.length; at++) if (chars[at] === NEWLINE) size++;
  const result = new (
    chars instanceof Uint8Array ? Uint8Array : chars instanceof Uint16Array ? Uint16Array : Uint32Array
  )(size);
  for (let at = 0, length = 0; at < chars.length; at++) {
    if (chars[at] === NEWLINE) result[length++] = RETURN;
    if (chars[at] !== NEWLINE || eol === 'dos') result[length++] = chars[at];
  }
  return result;
}
