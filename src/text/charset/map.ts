/** The table between a charset's code points and characters. It is read at first use, and never saved. */
import { defvar } from '../../eval/defvar.ts';
import { unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { MAX_CHAR } from '../../object/character.ts';
import { checkWholeNumber } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { signal } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import type { CodeSpace } from './code-space.ts';
import { readMapLines } from './map-file.ts';

const charsetMapPath = defvar('charset-map-path', nil);
defvar('inhibit-load-charset-map', nil, { type: 'boolean' });

function readMapFile(name: LispString): Uint8Array {
  const directories = name.text.startsWith('/') ? [makeString('')] : listToArray(charsetMapPath.value);
  for (const directory of directories) {
    if (!(directory instanceof LispString)) continue;
    for (const suffix of ['.map', '.TXT']) {
      const bytes = unlessFailing(() => host.files.readFile(`${directory.text}/${name.text}${suffix}`));
      if (bytes !== undefined) return bytes;
    }
  }
  return signal('file-missing', 'Loading charset map', 'No such file or directory', name);
}

const PAGE_BITS = 8;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** So many characters are sought among the runs before an index of them all is worth making. */
const FEW_SEARCHES = 16;

export class CharsetMap {
  private byIndex: Int32Array | null = null;
  /** The other way round, in pages, as one more than the index. */
  private pages: Map<number, Int32Array> | null = null;
  private searches = 0;
  /** For each run of the source, its first character and index and its length. The first code of a character counts. */
  private readonly runs: number[] = [];
  private readonly space: CodeSpace;

  /** `source` is the name of a file, or a vector of codes and characters in turn. */
  constructor(source: Value, space: CodeSpace) {
    this.space = space;
    if (source instanceof LispString) readMapLines(readMapFile(source), (from, to, char) => this.add(from, to, char));
    else if (source instanceof LispVector) this.addPairs(source.items);
  }

  /** The character at each index, or -1. */
  get chars(): Int32Array {
    if (this.byIndex !== null) return this.byIndex;
    const chars = new Int32Array(this.space.size).fill(-1);
    this.forEach((char, index) => (chars[index] = char));
    return (this.byIndex = chars);
  }

  /** The index of `char`, or -1. */
  indexOf(char: number): number {
    if (this.pages === null && ++this.searches <= FEW_SEARCHES) return this.search(char);
    const page = (this.pages ??= this.invert()).get(char >> PAGE_BITS);
    return page === undefined ? -1 : page[char & PAGE_MASK] - 1;
  }

  /** The characters that are encoded as an index from `start` to `end`, in order. */
  charsWithin(start: number, end: number): Int32Array {
    const chars: number[] = [];
    this.forEach((char, index) => {
      if (index >= start && index < end && this.indexOf(char) === index) chars.push(char);
    });
    return Int32Array.from(chars).sort();
  }

  private forEach(visit: (char: number, index: number) => void): void {
    const { runs } = this;
    for (let at = 0; at < runs.length; at += 3) {
      for (let step = 0; step < runs[at + 2]; step++) visit(runs[at] + step, runs[at + 1] + step);
    }
  }

  private search(char: number): number {
    const { runs } = this;
    for (let at = 0; at < runs.length; at += 3) {
      const step = char - runs[at];
      if (step >= 0 && step < runs[at + 2]) return runs[at + 1] + step;
    }
    return -1;
  }

  private invert(): Map<number, Int32Array> {
    const pages = new Map<number, Int32Array>();
    this.forEach((char, index) => {
      let page = pages.get(char >> PAGE_BITS);
      if (page === undefined) pages.set(char >> PAGE_BITS, (page = new Int32Array(PAGE_MASK + 1)));
      page[char & PAGE_MASK] ||= index + 1;
    });
    return pages;
  }

  private add(fromCode: number, toCode: number, firstChar: number): void {
    const from = this.space.indexOf(fromCode);
    const to = toCode === fromCode ? from : this.space.indexOf(toCode);
    if (from >= 0 && firstChar >= 0 && firstChar + to - from <= MAX_CHAR) this.runs.push(firstChar, from, to - from + 1);
  }

  private addPairs(items: readonly Value[]): void {
    for (let at = 0; at + 1 < items.length; at += 2) {
      const codes = items[at];
      const [from, to] = codes instanceof Cons ? [codes.car, codes.cdr] : [codes, codes];
      this.add(checkWholeNumber(from), checkWholeNumber(to), checkWholeNumber(items[at + 1]));
    }
  }
}
