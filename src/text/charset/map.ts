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
import { forEachLine, forEachLineNear, type LineVisitor } from './map-file.ts';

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

/** So many characters are sought in a file before reading all of it is worth while. Saving a text asks every charset. */
const FEW_SEARCHES = 8;

export class CharsetMap {
  private byIndex: Int32Array | null = null;
  /** The other way round, in pages, as one more than the index. A character with several codes has the first. */
  private pages: Map<number, Int32Array> | null = null;
  private readonly sought = new Map<number, number>();
  /** The text of the file, or codes and characters in turn. */
  private readonly source: string | readonly Value[];
  private readonly space: CodeSpace;

  /** `source` is the name of a file, or a vector of codes and characters in turn. */
  constructor(source: Value, space: CodeSpace) {
    this.space = space;
    this.source = source instanceof LispString ? readMapFile(source) : source instanceof LispVector ? source.items : [];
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
    if (this.pages === null && typeof this.source === 'string') {
      if (!this.sought.has(char) && this.sought.size < FEW_SEARCHES)
        this.sought.set(char, this.search(this.source, char));
      const index = this.sought.get(char);
      if (index !== undefined) return index;
    }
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
    const visitLine = this.inIndices((first, last, char) => {
      for (let index = first; index <= last; index++) visit(char + index - first, index);
    });
    if (typeof this.source === 'string') forEachLine(this.source, visitLine);
    else forEachPair(this.source, visitLine);
  }

  private search(text: string, char: number): number {
    let found = -1;
    const check = this.inIndices((first, last, firstChar) => {
      if (found < 0 && char >= firstChar && char - firstChar <= last - first) found = first + char - firstChar;
    });
    forEachLineNear(text, char, check);
    return found;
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

  /** Passes the valid lines on to `visit`, with indices in the place of codes. */
  private inIndices(visit: LineVisitor): LineVisitor {
    return (fromCode, toCode, firstChar) => {
      const from = this.space.indexOf(fromCode);
      const to = this.space.indexOf(toCode);
      if (from >= 0 && firstChar >= 0 && firstChar + to - from <= MAX_CHAR) visit(from, to, firstChar);
    };
  }
}

function forEachPair(items: readonly Value[], visit: LineVisitor): void {
  for (let at = 0; at + 1 < items.length; at += 2) {
    const codes = items[at];
    const [from, to] = codes instanceof Cons ? [codes.car, codes.cdr] : [codes, codes];
    visit(checkWholeNumber(from), checkWholeNumber(to), checkWholeNumber(items[at + 1]));
  }
}
