/** The table between a charset's code points and characters. It is read at first use, and never saved. */
import { defvar } from '../../eval/defvar.ts';
import { unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { MAX_CHAR, unitsToString } from '../../object/character.ts';
import { checkWholeNumber } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { signal } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import type { CodeSpace } from './code-space.ts';

const charsetMapPath = defvar('charset-map-path', nil);
defvar('inhibit-load-charset-map', nil, { type: 'boolean' });

function readMapFile(name: LispString): string {
  const directories = name.text.startsWith('/') ? [makeString('')] : listToArray(charsetMapPath.value);
  for (const directory of directories) {
    if (!(directory instanceof LispString)) continue;
    for (const suffix of ['.map', '.TXT']) {
      const bytes = unlessFailing(() => host.files.readFile(`${directory.text}/${name.text}${suffix}`));
      if (bytes !== undefined) return unitsToString(bytes, 0, bytes.length);
    }
  }
  return signal('file-missing', 'Loading charset map', 'No such file or directory', name);
}

const PAGE_BITS = 8;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

export class CharsetMap {
  /** The character at each index, or -1. */
  readonly chars: Int32Array;
  /** The other way round, in pages, as one more than the index. */
  private pages: Map<number, Int32Array> | null = null;
  /** The source's characters and their indices, in turn. A character with several codes is encoded as the first. */
  private readonly pairs: number[] = [];
  private readonly space: CodeSpace;

  /** `source` is the name of a file, or a vector of codes and characters in turn. */
  constructor(source: Value, space: CodeSpace) {
    this.space = space;

    this.chars = new Int32Array(space.size).fill(-1);
    if (source instanceof LispString) this.addLines(readMapFile(source));
    else if (source instanceof LispVector) this.addPairs(source.items);
  }

  /** The index of `char`, or -1. */
  indexOf(char: number): number {
    const page = (this.pages ??= this.invert()).get(char >> PAGE_BITS);
    return page === undefined ? -1 : page[char & PAGE_MASK] - 1;
  }

  /** The characters that are encoded as an index from `start` to `end`, in order. */
  charsWithin(start: number, end: number): Int32Array {
    const { pairs } = this;
    const chars: number[] = [];
    for (let at = 0; at < pairs.length; at += 2) {
      const index = pairs[at + 1];
      if (index >= start && index < end && this.indexOf(pairs[at]) === index) chars.push(pairs[at]);
    }
    return Int32Array.from(chars).sort();
  }

  private invert(): Map<number, Int32Array> {
    const pages = new Map<number, Int32Array>();
    for (let at = 0; at < this.pairs.length; at += 2) {
      const char = this.pairs[at];
      let page = pages.get(char >> PAGE_BITS);
      if (page === undefined) pages.set(char >> PAGE_BITS, (page = new Int32Array(PAGE_MASK + 1)));
      page[char & PAGE_MASK] ||= this.pairs[at + 1] + 1;
    }
    return pages;
  }

  private add(fromCode: number, toCode: number, firstChar: number): void {
    const from = this.space.indexOf(fromCode);
    const to = this.space.indexOf(toCode);
    if (from < 0 || firstChar < 0 || firstChar + to - from > MAX_CHAR) return;
    for (let index = from; index <= to; index++) {
      this.chars[index] = firstChar + index - from;
      this.pairs.push(this.chars[index], index);
    }
  }

  private addLines(text: string): void {
    const line = /^[ \t]*(0x[\da-f]+)(?:-(0x[\da-f]+))?[ \t]+(0x[\da-f]+)/gim;
    for (let match = line.exec(text); match !== null; match = line.exec(text)) {
      const from = Number(match[1]);
      this.add(from, match[2] ? Number(match[2]) : from, Number(match[3]));
    }
  }

  private addPairs(items: readonly Value[]): void {
    for (let at = 0; at + 1 < items.length; at += 2) {
      const codes = items[at];
      const [from, to] = codes instanceof Cons ? [codes.car, codes.cdr] : [codes, codes];
      this.add(checkWholeNumber(from), checkWholeNumber(to), checkWholeNumber(items[at + 1]));
    }
  }
}
