/** The reader proper. Open brackets and prefixes wait on a stack of its own, so depth costs only memory. */
import { charToText } from '../../object/character.ts';
import { Cons, type List } from '../../object/cons.ts';
import { vectorOf } from '../../object/empty.ts';
import { memq } from '../../object/list.ts';
import { initialObarray, intern, type Obarray } from '../../object/obarray.ts';
import { LispSymbol, PositionedSymbol, symbolAsValue } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { readCharacter } from './escapes.ts';
import { deferFunction } from './deferred.ts';
import { Labels } from './labels.ts';
import { forceDocString, skipLazyText } from './lazy-text.ts';
import { Char, END_OF_INPUT, isDigit, makesDotStandAlone, needsEscapeAsCharacter } from './lexical.ts';
import * as literals from './literals.ts';
import type { Source } from './source.ts';
import { readString } from './strings.ts';
import { readInteger, readSimpleToken, readToken, tokenValue } from './tokens.ts';
import {
  loadFileName,
  loadForceDocStrings,
  readCircle,
  readSymbolShorthands,
  unescapedCharacterLiterals,
} from './variables.ts';

const quote = intern('quote');
const functionQuote = intern('function');
const backquote = intern('`');
const comma = intern(',');
const commaAt = intern(',@');

/** What an open form waits for: elements of a list or of an array, or one more value. */
const LIST = 0;
const ITEMS = 1;
const TAIL = 2;
const PREFIX = 3;
const LABEL = 4;

type Maker = (items: Value[], source: Source) => Value;

const makeVector: Maker = vectorOf;

class OpenForm {
  kind: number;
  readonly outer: OpenForm | null;
  /** Whether symbols in this form get positions. */
  positions: boolean;
  /** The list so far, the prefix's symbol, or the label's placeholder. */
  head: Value;
  last: List = nil;
  /** Where the form's items start on the parser's stack of items. */
  base = 0;
  closer: number = Char.closeParen;
  make: Maker = makeVector;

  constructor(kind: number, outer: OpenForm | null, positions: boolean, head: Value) {
    this.kind = kind;
    this.outer = outer;
    this.positions = positions;
    this.head = head;
  }
}

/** Methods that read give `undefined` when they have opened a form or skipped something. */
class Parser {
  private readonly source: Source;
  private readonly obarray: Obarray;
  private readonly shorthands: Value;
  private readonly hasPlainSymbols: boolean;
  private readonly wantsPositions: boolean;
  private positions: boolean;
  private open: OpenForm | null = null;
  private readonly items: Value[] = [nil];
  private itemCount = 0;
  private labels: Labels | null = null;

  constructor(source: Source, obarray: Obarray, shorthands: Value, positions: boolean) {
    this.source = source;
    this.shorthands = shorthands;
    this.obarray = obarray;
    this.hasPlainSymbols = obarray === initialObarray && this.shorthands === nil;
    this.wantsPositions = positions;
    this.positions = positions;
  }

  read(): Value {
    for (;;) {
      let value = this.step(this.source.nextSignificant());
      while (value !== undefined) {
        const { open } = this;
        if (open === null) return value;
        if (open.kind === LIST) {
          const cell = new Cons(value, nil);
          if (open.last === nil) open.head = cell;
          else open.last.cdr = cell;
          open.last = cell;
          break;
        }
        if (open.kind === ITEMS) {
          this.items[this.itemCount++] = value;
          break;
        }
        value = this.complete(open, value);
      }
    }
  }

  private step(char: number): Value | undefined {
    const { source } = this;
    switch (char) {
      case Char.openParen:
        return this.begin(LIST, nil);
      case Char.openBracket:
        return this.beginItems(Char.closeBracket, makeVector);
      case Char.closeParen:
      case Char.closeBracket:
        return this.close(char);
      case Char.doubleQuote:
        return readString(source);
      case Char.quote:
        return this.begin(PREFIX, quote);
      case Char.backquote:
        return this.begin(PREFIX, backquote);
      case Char.comma:
        return this.begin(PREFIX, this.accept(Char.at) ? commaAt : comma);
      case Char.question:
        return this.readCharacter();
      case Char.hash:
        return this.readSharp(source.next());
      case Char.dot:
        return this.readDot();
      case END_OF_INPUT:
        return source.endOfFile();
      default:
        return this.readAtom(char);
    }
  }

  private accept(wanted: number): boolean {
    const char = this.source.next();
    if (char !== wanted) this.source.unread(char);
    return char === wanted;
  }

  private begin(kind: number, head: Value): Value | undefined {
    this.open = new OpenForm(kind, this.open, this.positions, head);
    return undefined;
  }

  private beginItems(closer: number, make: Maker): Value | undefined {
    if (make !== makeVector) this.positions = false;
    const open = (this.open = new OpenForm(ITEMS, this.open, this.positions, nil));
    open.base = this.itemCount;
    open.closer = closer;
    open.make = make;
    return undefined;
  }

  private close(closer: number): Value {
    const { open, source } = this;
    if (open === null || open.kind > ITEMS || open.closer !== closer) return source.invalid(charToText(closer));
    this.open = open.outer;
    if (open.kind === LIST) return open.head;
    this.positions = open.outer?.positions ?? this.wantsPositions;
    const items = this.items.slice(open.base, this.itemCount);
    this.itemCount = open.base;
    return open.make(items, source);
  }

  /** Gives `open` the one value that it waits for. */
  private complete(open: OpenForm, value: Value): Value {
    const { source } = this;
    const { head, last } = open;
    this.open = open.outer;
    if (open.kind === PREFIX) return new Cons(head, new Cons(value, nil));
    if (last === nil) return this.defineLabel(head, value);
    if (source.nextSignificant() !== Char.closeParen) source.invalid('expected )');
    last.cdr = value;
    return typeof value === 'number' && loadForceDocStrings.isSet ? forceDocString(source, head) : head;
  }

  private defineLabel(placeholder: Value, value: Value): Value {
    if (value === placeholder) this.source.invalid('nonsensical self-reference');
    return (this.labels ??= new Labels()).define(placeholder, value);
  }

  private readCharacter(): number {
    const first = this.source.expect();
    if (needsEscapeAsCharacter(first)) {
      const seen = unescapedCharacterLiterals.value;
      if (memq(first, seen) === nil) unescapedCharacterLiterals.value = new Cons(first, seen);
    }
    return readCharacter(this.source, first);
  }

  private readDot(): Value | undefined {
    const { open, source } = this;
    const start = source.position - 1;
    const char = source.next();
    if (!makesDotStandAlone(char)) {
      const { text, hasEscape } = readToken(source, char);
      return this.place(tokenValue({ text: `.${text}`, hasEscape }, this.obarray, this.shorthands), start);
    }
    source.unread(char);
    if (open?.kind !== LIST || open.last === nil) return source.invalid('.');
    open.kind = TAIL;
    return undefined;
  }

  private readAtom(first: number): Value {
    const { source } = this;
    const start = source.position - 1;
    let value = this.hasPlainSymbols && first < 0x80 ? readSimpleToken(source) : undefined;
    if (value === undefined) value = tokenValue(readToken(source, first), this.obarray, this.shorthands);
    return this.place(value, start);
  }

  private place(value: Value, start: number): Value {
    if (!this.positions || !(value instanceof LispSymbol)) return value;
    return new PositionedSymbol(value, start - this.source.origin);
  }

  /** Reads the name after `#:` or `#_`, which is never a number or a shorthand. */
  private readLiteralName(makeSymbol: (name: string) => LispSymbol): Value {
    const start = this.source.position;
    const { text } = readToken(this.source, this.source.next());
    const symbol = symbolAsValue(makeSymbol(text));
    return text === '' ? symbol : this.place(symbol, start);
  }

  private readSharp(char: number): Value | undefined {
    const { source } = this;
    if (char === Char.openBracket) {
      const mayDefer = source.deferringFile !== nil && this.open !== null && this.hasPlainSymbols && !this.positions;
      const deferred = mayDefer && !loadForceDocStrings.isSet ? deferFunction(source, readDeferred) : undefined;
      return deferred ?? this.beginItems(Char.closeBracket, literals.makeFunction);
    }
    if (isDigit(char)) return this.readNumbered(char);
    const letter = char === END_OF_INPUT ? '' : charToText(char);
    switch (letter) {
      case "'":
        return this.begin(PREFIX, functionQuote);
      case '$':
        return source.deferringFile ?? loadFileName.value;
      case '@':
        return skipLazyText(source) === 'rest' ? nil : undefined;
      case '!':
        source.skipPast(Char.newline);
        return undefined;
      case '#':
        return this.obarray.intern('');
      case ':':
        return this.readLiteralName((name) => new LispSymbol(name));
      case '_':
        return this.readLiteralName((name) => this.obarray.intern(name));
      case '(':
        return this.beginItems(Char.closeParen, literals.makePropertizedString);
      case 's':
        this.require(Char.openParen, '#s');
        return this.beginItems(Char.closeParen, literals.makeRecordOrTable);
      case '^':
        return this.beginCharTable();
      case '&':
        return literals.readBoolVector(source);
      case 'x':
      case 'X':
        return readInteger(source, 16);
      case 'o':
      case 'O':
        return readInteger(source, 8);
      case 'b':
      case 'B':
        return readInteger(source, 2);
      default:
        return source.invalid(`#${letter}`);
    }
  }

  private unexpected(prefix: string, char: number): never {
    return this.source.invalid(char === END_OF_INPUT ? prefix : prefix + charToText(char));
  }

  private require(wanted: number, prefix: string): void {
    const char = this.source.next();
    if (char !== wanted) this.unexpected(prefix, char);
  }

  private beginCharTable(): Value | undefined {
    const isPart = this.accept(Char.caret);
    if (!isPart) this.require(Char.openBracket, '#^');
    else if (!this.accept(Char.openBracket)) this.source.invalid('#^^');
    return this.beginItems(Char.closeBracket, isPart ? literals.makeSubCharTable : literals.makeCharTable);
  }

  /** Reads `#N=`, `#N#` or `#Nr`. */
  private readNumbered(first: number): Value | undefined {
    const { source } = this;
    let digits = '';
    let char = first;
    for (; isDigit(char); char = source.next()) {
      digits += charToText(char);
      if (Number(digits) >= 2 ** 63) source.invalid(`#${digits}`);
    }
    const number = Number(digits);
    if (char !== END_OF_INPUT && charToText(char).toLowerCase() === 'r') {
      return number < 2 || number > 36 ? source.invalid(`integer, radix ${digits}`) : readInteger(source, number);
    }
    const labels = (this.labels ??= new Labels());
    if (char === Char.equals && readCircle.isSet) return this.begin(LABEL, labels.declare(number));
    const value = char === Char.hash && readCircle.isSet ? labels.use(number) : undefined;
    return value === undefined ? this.unexpected(`#${digits}`, char) : value;
  }
}

function readDeferred(source: Source): Value {
  return new Parser(source, initialObarray, nil, false).read();
}

/** Reads one form, interning in `obarray`. With `positions`, symbols say where they were. */
export function parse(source: Source, obarray: Obarray, positions: boolean): Value {
  return new Parser(source, obarray, readSymbolShorthands.value, positions).read();
}
