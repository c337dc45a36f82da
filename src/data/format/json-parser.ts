/** Reading JSON. An error tells the line, column and position just after the character at fault. */
import { maybeQuit } from '../../eval/poll.ts';
import { textToChars } from '../../object/character.ts';
import { Cons } from '../../object/cons.ts';
import { emptyString, vectorOf } from '../../object/empty.ts';
import { HashTable } from '../../object/hash-table.ts';
import { ListBuilder, listFrom } from '../../object/list.ts';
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

export class JsonParser {
  /** How much of the text has been read. */
  at = 0;
  private readonly text: string;
  private readonly options: JsonOptions;
  private depth = 0;
  /** Whether the string that was read last may have characters of two units. */
  private isWide = false;

  /** `text` is lossless text, in which a lone surrogate is no Unicode character. */
  constructor(text: string, options: JsonOptions) {
    this.text = text;
    this.options = options;
  }

  readValue(): Value {
    return this.valueFrom(this.nextToken());
  }

  checkEnd(): void {
    while (this.at < this.text.length) {
      if (!isJsonBlank(this.text.charCodeAt(this.at++))) this.fail(JsonError.trailingContent);
    }
  }

  private fail(condition: LispSymbol): never {
    const read = this.text.slice(0, this.at);
    const lines = read.split('\n');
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

  private valueFrom(first: number): Value {
    if (first === Unit.quote) return this.readLispString();
    if (first === Unit.minus || isDigit(first)) return this.readNumber(first);
    if (first !== Unit.openBrace && first !== Unit.openBracket) return this.readLiteral();
    maybeQuit();
    this.depth++;
    const value = first === Unit.openBrace ? this.readObject() : this.readArray();
    this.depth--;
    return value;
  }

  private readLiteral(): Value {
    const first = this.text[this.at - 1];
    LITERAL.lastIndex = this.at - 1;
    if (!LITERAL.test(this.text)) this.fail(JsonError.syntax);
    this.at = LITERAL.lastIndex;
    if (first === 't') return t;
    return first === 'f' ? this.options.falseObject : this.options.nullObject;
  }

  /** The first unit of a container's first member, or `END` if it has none. */
  private firstMember(closer: number): number {
    const unit = this.nextToken();
    if (unit === closer) return END;
    return this.depth > GREATEST_DEPTH ? this.fail(JsonError.tooDeep) : unit;
  }

  private nextMember(closer: number): number {
    const unit = this.nextToken();
    if (unit === closer) return END;
    return unit === Unit.comma ? this.nextToken() : this.fail(JsonError.syntax);
  }

  private readArray(): Value {
    const items = filledArray(0, nil);
    for (let unit = this.firstMember(Unit.closeBracket); unit !== END; unit = this.nextMember(Unit.closeBracket)) {
      items.push(this.valueFrom(unit));
    }
    return this.options.arrayType === 'array' ? vectorOf(items) : listFrom(items);
  }

  private readMemberValue(): Value {
    return this.nextToken() === Unit.colon ? this.valueFrom(this.nextToken()) : this.fail(JsonError.syntax);
  }

  private readObject(): Value {
    const { objectType } = this.options;
    const members = objectType === 'hash-table' ? new HashTable('equal') : new ListBuilder();
    for (let unit = this.firstMember(Unit.closeBrace); unit !== END; unit = this.nextMember(Unit.closeBrace)) {
      if (unit !== Unit.quote) this.fail(JsonError.syntax);
      if (members instanceof HashTable) {
        members.put(this.readLispString(), this.readMemberValue());
      } else if (objectType === 'alist') {
        members.add(new Cons(symbolAsValue(intern(this.readString())), this.readMemberValue()));
      } else {
        members.add(intern(`:${this.readString()}`));
        members.add(this.readMemberValue());
      }
    }
    if (members instanceof ListBuilder) return members.head;
    members.size = members.count;
    return members;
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
