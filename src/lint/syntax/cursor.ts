/** A place in a text, from which the runtime's own code reads escapes. */
import { type CharacterSource, readStringEscape } from '../../data/reader/escapes.ts';
import { Char, END_OF_INPUT } from '../../data/reader/lexical.ts';
import { isRawByte } from '../../object/character.ts';
import { firstFrom, type Span } from './tree.ts';

const REPLACEMENT_CHARACTER = 0xfffd;

/** The text is not Lisp (`syntax`), or is more than the linter takes (`limit`). */
export class Unreadable extends Error {
  readonly rule: 'syntax' | 'limit';
  readonly offset: number;
  readonly help: string;
  /** Whether the text ended too early, so that more of it could mend the fault. */
  readonly isAtEnd: boolean;

  constructor(rule: 'syntax' | 'limit', offset: number, message: string, help: string, isAtEnd = false) {
    super(message);
    this.rule = rule;
    this.offset = offset;
    this.help = help;
    this.isAtEnd = isAtEnd;
  }
}

export class Cursor implements CharacterSource {
  readonly text: string;
  at: number;
  /** Where the token or escape that is being read starts. */
  start: number;

  constructor(text: string, at: number) {
    this.text = text;
    this.at = this.start = at;
  }

  peek(): number {
    return this.text.codePointAt(this.at) ?? END_OF_INPUT;
  }

  next(): number {
    const char = this.peek();
    if (char !== END_OF_INPUT) this.at += char > 0xffff ? 2 : 1;
    return char;
  }

  expect(): number {
    const char = this.next();
    return char === END_OF_INPUT ? this.endsEarly('The file ends within this token') : char;
  }

  unread(char: number): void {
    if (char !== END_OF_INPUT) this.at -= char > 0xffff ? 2 : 1;
  }

  invalid(what: string): never {
    return this.fail(what === '?' ? 'A character literal holds more than one character' : `Invalid syntax: ${what}`);
  }

  fail(message: string, help = 'Emacs cannot read the file past this point.'): never {
    throw new Unreadable('syntax', this.start, message, help);
  }

  endsEarly(message: string, help = 'Complete the form.'): never {
    throw new Unreadable('syntax', this.start, message, help, true);
  }

  /** The table of names is the runtime's, so any name passes. */
  named(): number {
    return REPLACEMENT_CHARACTER;
  }
}

/** The part of a string up to its end or its next escape. */
export const PLAIN_TEXT = /[^"\\]*/y;

/** Where the match of the sticky `pattern` at `from` ends. That is `from` if there is none. */
export function matchEnd(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

export interface StringValue {
  /** The characters. A raw byte is the character with its code. */
  readonly value: string;
  /** Where the unit at `index` of the value is written. The value's length gives the closing quote. */
  offsetOf(index: number): number;
}

/** What the string literal at `span` stands for. */
export function stringValue(text: string, span: Span): StringValue {
  const first = span.start + 1;
  const written = text.slice(first, span.end - 1);
  if (!written.includes('\\')) return { value: written, offsetOf: (index) => first + index };
  const cursor = new Cursor(text, first);
  // The runs of plain text and the escapes: where each starts in the value, and its offset in the text.
  const pieces: { start: number; offset: number; isPlain: boolean }[] = [];
  let value = '';
  while (cursor.at < span.end - 1) {
    const start = cursor.at;
    const isPlain = cursor.next() !== Char.backslash;
    pieces.push({ start: value.length, offset: start, isPlain });
    if (isPlain) {
      cursor.at = matchEnd(PLAIN_TEXT, text, cursor.at);
      value += text.slice(start, cursor.at);
      continue;
    }
    let char = readStringEscape(cursor);
    if (char < 0) continue;
    if (char > 0x10ffff) char = isRawByte(char) ? char & 0xff : REPLACEMENT_CHARACTER;
    value += String.fromCodePoint(char);
  }
  const offsetOf = (index: number): number => {
    const piece = pieces.at(firstFrom(pieces, index + 1) - 1);
    if (piece === undefined || index >= value.length) return span.end - 1;
    return piece.isPlain ? piece.offset + index - piece.start : piece.offset;
  };
  return { value, offsetOf };
}
