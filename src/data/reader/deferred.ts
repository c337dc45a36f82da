/**
 * Passing over the functions of a compiled file, to read each when it is first used. Most never are.
 * This is only for the library, which is known to be well formed: an error would come too late.
 */
import { runByteCode } from '../../eval/bytecode/entry.ts';
import { Closure, Code } from '../../object/function.ts';
import type { Value } from '../../object/value.ts';
import { Char, isDigit } from './lexical.ts';
import type { Source } from './source.ts';

/** Shorter functions are read at once. */
const SHORTEST = 24;

/** Where the items that start at `start` end, or -1 if they have syntax that only the parser can follow. */
function findEnd({ elements, end }: Source, start: number): number {
  let depth = 1;
  for (let at = start; at < end;) {
    const char = elements[at++];
    if (char > Char.closeBracket) continue;
    if (char === Char.doubleQuote) {
      for (let inner = elements[at++]; inner !== Char.doubleQuote && at < end; inner = elements[at++]) {
        if (inner === Char.backslash) at++;
      }
    } else if (char === Char.backslash) {
      at++;
    } else if (char === Char.openBracket) {
      depth++;
    } else if (char === Char.closeBracket) {
      if (--depth === 0) return at;
    } else if (char === Char.question || char === Char.semicolon) {
      return -1;
    } else if (char === Char.hash && (isDigit(elements[at]) || elements[at] === Char.at)) {
      return -1;
    }
  }
  return -1;
}

/** Skips what follows `#[`, and gives a closure that has `read` parse it from the `#` on. */
export function deferFunction(source: Source, read: (rest: Source) => Value): Closure | undefined {
  const start = source.at;
  const end = findEnd(source, start);
  if (end - start < SHORTEST) return undefined;
  source.at = end;
  const slots = (): Value[] => (read(source.part(start - 2, end)) as Closure).slots();
  return new Closure(new Code(slots, runByteCode), undefined);
}
