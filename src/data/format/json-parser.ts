/** Reading JSON. An error tells the line, column and position just after the character at fault. */
import { maybeQuit } from '../../eval/poll.ts';
import { textToChars } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { emptyString, vectorOf } from '../../object/empty.ts';
import { HashTable } from '../../object/hash-table.ts';
import { listFrom } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { LispString, makeMultibyteString } from '../../object/string.ts';
import { type LispSymbol, symbolAsValue, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray } from '../../object/vector.ts';
import { integerResult } from '../number/operand.ts';
import { JsonError, type JsonOptions } from './json-options.ts';

export const Unit = {
  quote: 0x22,
  plus: 0x2b,
  comma: 0x2c,
  minus: 0x2d,
  dot: 0x2e,
  zero: 0x30,
  nine: 0x39,
  colon: 0x3a,
  openBracket: 0x5b,
  backslash: 0x5c,
  closeBracket: 0x5d,
  letterE: 0x65,
  openBrace: 0x7b,
  closeBrace: 0x7d,
} as const;

const GREATEST_DEPTH = 10_000;
const END = -1;
const LITERAL = /(?:true|false|null)(?![\w-])/y;
const ESCAPES: Partial<Record<string, string>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

export function isJsonBlank(unit: number): boolean {
  return unit === 0x20 || unit === 0x0a || unit === 0x0d || unit === 0x09;
}

function isDigit(unit: number): boolean {
  return unit >= Unit.zero && unit <= Unit.nine;
}

function isHighSurrogate(unit: number): boolean {
  return unit >= 0xd800 && unit <= 0xdbff;
}

function isLowSurrogate(unit: number): boolean {
  return unit >= 0xdc00 && unit <= 0xdfff;
}

/** An array or an object whose end has not been reached. */
class Container {
  readonly closer: number;
  readonly outer: Container | null;
  readonly depth: number;
  /** The elements, or keys and values in turn. */
  readonly items = filledArray(0, nil);

  constructor(opener: number, outer: Container | null) {
    this.closer = opener === Unit.openBrace ? Unit.closeBrace : Unit.closeBracket;
    this.outer = outer;
    this.depth = outer === null ? 1 : outer.depth + 1;
  }

  finish({ arrayType, objectType }: JsonOptions): Value {
    const { items } = this;
    if (this.closer === Unit.closeBracket) return arrayType === 'array' ? vectorOf(items) : listFrom(items);
    if (objectType === 'plist') return listFrom(items);
    if (objectType === 'alist') {
      let alist: Value = nil;
      for (let at = items.length - 2; at >= 0; at -= 2) alist = new Cons(new Cons(items[at], items[at + 1]), alist);
      return alist;
    }
    const table = new HashTable('equal');
    table.size = items.length / 2;
    for (let at = 0; at < items.length; at += 2) table.put(items[at], items[at + 1]);
    return table;
  }
}

export class JsonParser {
  /** How much of the text has been read. */
  at = 0;
  private readonly text: string;
  private readonly options: JsonOptions;
  /** Whether the string that was read last may have characters of two units. */
  private isWide = false;

  /** `text` is lossless text, in which a lone surrogate is no Unicode character. */
  constructor(text: string, options: JsonOptions) {
    this.text = text;
    this.options = options;
  }

  /** Keeps a stack of its own, since JSON may nest deeper than the engine's calls. */
  readValue(): Value {
    let open: Container | null = null;
    let unit = this.nextToken();
    for (;;) {
      let value: Value;
      if (unit === Unit.openBrace || unit === Unit.openBracket) {
        maybeQuit();
        const container: Container = new Container(unit, open);
        unit = this.nextToken();
        if (unit !== container.closer) {
          if (container.depth > GREATEST_DEPTH) this.fail(JsonError.tooDeep);
          open = container;
          unit = this.startMember(open, unit);
          continue;
        }
        value = container.finish(this.options);
      } else {
        value = this.readAtom(unit);
      }
      for (; ; open = open.outer) {
        if (open === null) return value;
        open.items.push(value);
        unit = this.nextToken();
        if (unit !== open.closer) break;
        value = open.finish(this.options);
      }
      if (unit !== Unit.comma) this.fail(JsonError.syntax);
      unit = this.startMember(open, this.nextToken());
    }
  }

  checkEnd(): void {
    while (this.at < this.text.length) {
      if (!isJsonBlank(this.text.charCodeAt(this.at++))) this.fail(JsonError.trailingContent);
    }
  }

  private fail(condition: LispSymbol): never {
    const read = this.text.slice(0, this.at);
    // A newline that is itself the fault starts no line.
    const lines = read.split(condition === JsonError.endOfFile ? '\n' : /\n(?!$)/);
    return signal(condition, lines.length, textToChars(lines[lines.length - 1]).length, textToChars(read).length);
  }

  private peek(): number {
    return this.at < this.text.length ? this.text.charCodeAt(this.at) : END;
  }

  private next(): number {
    return this.at < this.text.length ? this.text.charCodeAt(this.at++) : this.fail(JsonError.endOfFile);
  }

  private nextToken(): number {
    let unit = this.next();
    while (isJsonBlank(unit)) unit = this.next();
    return unit;
  }

  /** Reads the key if the member has one, and returns the first unit of its value. */
  private startMember(container: Container, first: number): number {
    if (container.closer === Unit.closeBracket) return first;
    if (first !== Unit.quote) this.fail(JsonError.syntax);
    const { objectType } = this.options;
    if (objectType === 'hash-table') container.items.push(this.readLispString());
    else container.items.push(symbolAsValue(intern((objectType === 'plist' ? ':' : '') + this.readString())));
    return this.nextToken() === Unit.colon ? this.nextToken() : this.fail(JsonError.syntax);
  }

  private readAtom(first: number): Value {
    if (first === Unit.quote) return this.readLispString();
    return first === Unit.minus || isDigit(first) ? this.readNumber(first) : this.readLiteral();
  }

  private readLiteral(): Value {
    const first = this.text[this.at - 1];
    LITERAL.lastIndex = this.at - 1;
    if (!LITERAL.test(this.text)) this.fail(JsonError.syntax);
    this.at = LITERAL.lastIndex;
    if (first === 't') return t;
    return first === 'f' ? this.options.falseObject : this.options.nullObject;
  }

  private readLispString(): LispString {
    const text = this.readString();
    if (text === '') return emptyString(true);
    return this.isWide ? makeMultibyteString(text) : new LispString(text, true);
  }

  private readString(): string {
    const { text } = this;
    let result = '';
    let start = this.at;
    this.isWide = false;
    for (let at = start; at < text.length;) {
      const unit = text.charCodeAt(at++);
      if (unit >= 0x20 && unit < 0xd800 && unit !== Unit.quote && unit !== Unit.backslash) continue;
      this.at = at;
      if (unit === Unit.quote) return result + text.slice(start, at - 1);
      if (unit === Unit.backslash) {
        result += text.slice(start, at - 1) + this.readEscape();
        start = at = this.at;
      } else if (isHighSurrogate(unit) && isLowSurrogate(this.peek())) {
        this.isWide = true;
        at++;
      } else if (unit <= 0xdfff) {
        this.fail(unit < 0x20 ? JsonError.syntax : JsonError.encoding);
      }
    }
    this.at = text.length;
    return this.fail(JsonError.endOfFile);
  }

  private nextCharacter(): string {
    return String.fromCharCode(this.next());
  }

  private readHexUnit(): number {
    let unit = 0;
    for (let count = 0; count < 4; count++) {
      const digit = parseInt(this.nextCharacter(), 16);
      if (Number.isNaN(digit)) this.fail(JsonError.escape);
      unit = 16 * unit + digit;
    }
    return unit;
  }

  private readEscape(): string {
    const letter = this.nextCharacter();
    if (letter !== 'u') return ESCAPES[letter] ?? this.fail(JsonError.escape);
    const unit = this.readHexUnit();
    if (isLowSurrogate(unit)) this.fail(JsonError.surrogate);
    if (!isHighSurrogate(unit)) return String.fromCharCode(unit);
    if (this.nextCharacter() !== '\\' || this.nextCharacter() !== 'u') this.fail(JsonError.surrogate);
    const low = this.readHexUnit();
    this.isWide = true;
    return isLowSurrogate(low) ? String.fromCharCode(unit, low) : this.fail(JsonError.surrogate);
  }

  /** Skips one or more digits, of which `first` has been read, and returns their value if it is small. */
  private readDigits(first: number): number {
    if (!isDigit(first)) this.fail(JsonError.syntax);
    let value = first - Unit.zero;
    while (isDigit(this.peek())) value = 10 * value + (this.next() - Unit.zero);
    return value;
  }

  private readNumber(first: number): Value {
    const start = this.at - 1;
    const leading = first === Unit.minus ? this.next() : first;
    const magnitude = leading === Unit.zero ? 0 : this.readDigits(leading);
    const integerEnd = this.at;
    if (this.peek() === Unit.dot) {
      this.at++;
      this.readDigits(this.next());
    }
    if ((this.peek() | 0x20) === Unit.letterE) {
      this.at++;
      const unit = this.next();
      this.readDigits(unit === Unit.plus || unit === Unit.minus ? this.next() : unit);
    }
    if (this.at > integerEnd) {
      const value = Number(this.text.slice(start, this.at));
      return Number.isFinite(value) ? new LispFloat(value) : this.fail(JsonError.range);
    }
    if (magnitude > Number.MAX_SAFE_INTEGER) return integerResult(BigInt(this.text.slice(start, this.at)));
    return first === Unit.minus ? 0 - magnitude : magnitude;
  }
}
