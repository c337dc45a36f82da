/**
 * What the reader reads from. A source shows a window of its elements, which the reader's fast
 * paths scan directly while they meet only ASCII. Everything else goes through `next`.
 */
import type { Cleanup } from '../../eval/bindings.ts';
import { call0, call1, call2 } from '../../eval/call.ts';
import { byteToChar, type CharArray } from '../../object/character.ts';
import { checkFixnum } from '../../object/check.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { sequenceAt, sequenceLength } from '../../object/utf8.ts';
import { nil, type Value } from '../../object/value.ts';
import { Char, END_OF_INPUT, isBlank } from './lexical.ts';
import { loadTrueFileName } from './variables.ts';

/** What an element from 128 up is: a character, a raw byte, or part of a UTF-8 sequence. */
export type Encoding = 'characters' | 'bytes' | 'utf-8';

/** What sets one kind of source apart. One class of `Source` for all keeps the reader monomorphic. */
export interface Supplier {
  /** Moves the window of `source` on, and says whether there was anything left. */
  refill?(source: Source): boolean;
  /** Takes back a character, for a supplier that gives one at a time. */
  unread?(char: number): void;
  /** Hears how far reading got. */
  finish?(position: number): void;
  /** The line and column of `position`, for errors. */
  locate?(position: number): Value[];
}

const NO_ELEMENTS = new Uint8Array(0);

export class Source implements Cleanup {
  elements: CharArray = NO_ELEMENTS;
  at = 0;
  end = 0;
  /** The position of the element at index 0. */
  offset = 0;
  /** What to subtract from a position to get the one that a symbol is given. */
  origin = 0;
  /** The name of a file whose functions may be read later. */
  deferringFile: Value = nil;
  readonly encoding: Encoding;
  private readonly supplier: Supplier;
  private previous = 0;

  constructor(encoding: Encoding, supplier: Supplier) {
    this.encoding = encoding;
    this.supplier = supplier;
  }

  get position(): number {
    return this.offset + this.at;
  }

  /** Shows the elements from index `start` to `end`, the first of which is at `position`. */
  show(elements: CharArray, start: number, end: number, position: number): void {
    this.elements = elements;
    this.at = start;
    this.end = end;
    this.offset = position - start;
  }

  /** A source of the elements from index `start` to `end` alone. */
  part(start: number, end: number): Source {
    const part = new Source(this.encoding, {});
    part.show(this.elements, start, end, this.offset + start);
    part.deferringFile = this.deferringFile;
    return part;
  }

  next(): number {
    if (this.at >= this.end && this.supplier.refill?.(this) !== true) return END_OF_INPUT;
    this.previous = this.at;
    const element = this.elements[this.at++];
    return element < 0x80 || this.encoding === 'characters' ? element : this.decode(element);
  }

  private decode(lead: number): number {
    const { elements } = this;
    if (this.encoding === 'bytes' || !(elements instanceof Uint8Array)) return byteToChar(lead);
    const char = sequenceAt(elements, this.previous, this.end, 'internal');
    if (char < 0) return byteToChar(lead);
    this.at = this.previous + sequenceLength(lead);
    return char;
  }

  /** Takes back `char`, which `next` has just given. */
  unread(char: number): void {
    if (char === END_OF_INPUT) return;
    if (this.supplier.unread === undefined) {
      this.at = this.previous;
    } else {
      this.offset--;
      this.supplier.unread(char);
    }
  }

  peek(): number {
    const char = this.next();
    this.unread(char);
    return char;
  }

  /** Like `next`, where the input may not end. */
  expect(): number {
    const char = this.next();
    return char === END_OF_INPUT ? this.endOfFile() : char;
  }

  /** Reads up to and including `last`, which is ASCII, or to the end. */
  skipPast(last: number): void {
    for (;;) {
      const { elements, end } = this;
      let { at } = this;
      while (at < end && elements[at] !== last) at++;
      this.at = at;
      const char = this.next();
      if (char === last || char === END_OF_INPUT) return;
    }
  }

  /** The next character that is neither blank nor in a comment. */
  nextSignificant(): number {
    for (;;) {
      const { elements, end } = this;
      let { at } = this;
      while (at < end && elements[at] <= Char.space) at++;
      this.at = at;
      const char = this.next();
      if (char === Char.semicolon) this.skipPast(Char.newline);
      else if (!isBlank(char)) return char;
    }
  }

  /** Skips blanks and comments, and says whether anything follows. */
  hasMore(): boolean {
    const char = this.nextSignificant();
    this.unread(char);
    return char !== END_OF_INPUT;
  }

  unwind(): void {
    this.supplier.finish?.(this.position);
  }

  invalid(what: string): never {
    return signal('invalid-read-syntax', what, ...(this.supplier.locate?.(this.position) ?? []));
  }

  fail(message: string): never {
    return error(message);
  }

  named(name: string): number | undefined {
    const code = call2(intern('char-from-name'), makeString(name), t);
    return typeof code === 'number' ? code : undefined;
  }

  endOfFile(): never {
    const file = loadTrueFileName.value;
    return file === nil ? signal('end-of-file') : signal('end-of-file', file);
  }
}

/** A source of the bytes of a file. */
export function bytesSource(bytes: Uint8Array): Source {
  const source = new Source('utf-8', {});
  // A subclass, such as Node's Buffer, would make the reader's element accesses polymorphic.
  source.show(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length, 0);
  return source;
}

/** V8 makes an array of up to 64 bytes much faster than a larger one. */
const FIRST_WINDOW = 64;
const LARGEST_WINDOW = 1 << 16;

/** Elements of `string`, in bytes if they all fit. */
function windowOf(string: LispString, start: number, count: number): CharArray {
  const units = string.narrow();
  if (units === null) return string.elements().subarray(start, start + count);
  const bytes = new Uint8Array(count);
  let bits = 0;
  for (let at = 0; at < count; at++) bits |= bytes[at] = units.charCodeAt(start + at);
  return bits < 0x100 ? bytes : string.slice(start, start + count).elements();
}

/** A source of part of `string`. Windows start small, so that a short form in a long string is cheap. */
export function stringSource(string: LispString, start: number, end: number): Source {
  let size = FIRST_WINDOW;
  const source = new Source('characters', {
    refill({ position }) {
      const count = Math.min(size, end - position);
      if (count <= 0) return false;
      size = Math.min(size * 8, LARGEST_WINDOW);
      source.show(windowOf(string, position, count), 0, count, position);
      return true;
    },
  });
  source.offset = source.origin = start;
  return source;
}

/** A source that calls `fn` for each character, and with a character to take it back. */
export function functionSource(fn: Value): Source {
  const window = new Uint32Array(1);
  return new Source('characters', {
    refill(source) {
      const result = call0(fn);
      const char = result === nil ? END_OF_INPUT : checkFixnum(result);
      if (char < 0) return false;
      window[0] = char;
      source.show(window, 0, 1, source.position);
      return true;
    },
    unread(char) {
      call1(fn, char);
    },
  });
}
