/** `format` and `format-message`. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { BULK, reserveBulk } from '../../object/allocation.ts';
import { charToText, textToChars } from '../../object/character.ts';
import { checkCharacter, checkInteger, checkString } from '../../object/check.ts';
import { sharedIfEmpty } from '../../object/empty.ts';
import { isFixnum, isNumber } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error } from '../../object/signal.ts';
import { LispString, makeMultibyteString, makeString } from '../../object/string.ts';
import { asSymbol } from '../../object/symbol.ts';
import type { Value } from '../../object/value.ts';
import { printToText } from '../printer/printer.ts';
import { Char, isDigit } from '../reader/lexical.ts';
import { type Directive, formatNumber } from './format-number.ts';
import { carryProperties, type Field } from './format-properties.ts';

const charWidth = intern('char-width');

const LONGEST_STRING = 2 ** 29;
const QUOTE = /[`']/;
const HIGH_BYTES = /[\x80-\xff]/g;

function columnsOf(char: number): number {
  if (char >= 0x20 && char < 0x7f) return 1;
  const width = call1(charWidth, char);
  return typeof width === 'number' ? width : 1;
}

function mismatch(): never {
  return error(requote("Format specifier doesn't match argument type"));
}

/** One call of `format`. It is also the directive that is being converted. */
class Formatter implements Directive {
  flags = '';
  width = 0;
  precision = -1;
  conversion = '';
  /** The result so far: lossless text if it is multibyte, else a byte for each unit. */
  private output = '';
  private multibyte: boolean;
  /** The length of the result in characters. */
  private length = 0;
  private readonly args: Value[];
  private readonly control: LispString;
  private readonly text: string;
  private readonly translatesQuotes: boolean;
  private at = 0;
  private lastArgument = 0;
  /** How many units of `text` before `at` are not the first of a character. */
  private surplus = 0;
  private fields: Field[] | null = null;

  constructor(args: Value[], translatesQuotes: boolean) {
    this.args = args;
    this.control = checkString(args[0]);
    this.translatesQuotes = translatesQuotes;
    this.multibyte = false;
    for (const argument of args) {
      if (!(argument instanceof LispString)) continue;
      this.multibyte ||= argument.multibyte;
    }
    this.text = this.control.narrow() ?? this.control.text;
    if (this.control.intervals !== null) this.fields = [];
  }

  run(): LispString {
    const { text, control } = this;
    if (!text.includes('%') && !(this.translatesQuotes && QUOTE.test(text))) return control;
    if (text === '%s' && this.args.length > 1 && control.intervals === null) return this.asString(this.args[1], false);
    while (this.at < text.length) {
      const percent = text.indexOf('%', this.at);
      const end = percent < 0 ? text.length : percent;
      if (end > this.at) this.addLiteral(text.slice(this.at, end));
      this.at = end;
      if (percent >= 0) this.addDirective();
    }
    const result = this.multibyte ? makeMultibyteString(this.output) : new LispString(this.output, false);
    if (this.fields !== null) carryProperties(result, control, this.fields);
    return sharedIfEmpty(result);
  }

  private addAscii(text: string): void {
    this.output += text;
    this.length += text.length;
  }

  private addString(string: LispString): void {
    if (string.multibyte && !this.multibyte) {
      this.output = new LispString(this.output, false).text;
      this.multibyte = true;
    }
    this.output += this.multibyte ? string.text : (string.narrow() ?? '');
    this.length += string.length;
  }

  private addLiteral(units: string): void {
    const { control } = this;
    const hasQuotes = this.translatesQuotes && QUOTE.test(units);
    if (!hasQuotes && control.multibyte === this.multibyte && this.text.length === control.length) {
      this.addAscii(units);
      return;
    }
    const text = control.multibyte ? units : units.replace(HIGH_BYTES, (byte) => new LispString(byte, false).text);
    const string = hasQuotes || this.multibyte ? makeString(hasQuotes ? requote(text) : text) : undefined;
    if (string === undefined) this.addAscii(units);
    else this.addString(string);
    this.surplus += units.length - (string?.length ?? units.length);
  }

  private readCount(): number {
    let count = 0;
    for (; isDigit(this.text.charCodeAt(this.at)); this.at++)
      count = count * 10 + this.text.charCodeAt(this.at) - Char.zero;
    return count;
  }

  /** Reads the sequence at `at` into this directive. */
  private readDirective(): void {
    const { text } = this;
    const start = ++this.at;
    this.flags = '';
    this.width = 0;
    this.precision = -1;
    if (text.charCodeAt(start) >= Char.at) {
      this.conversion = text[this.at++];
      return;
    }
    const field = this.readCount();
    if (this.at > start && text[this.at] === '$') {
      this.lastArgument = field - 1;
      this.at++;
    } else {
      this.at = start;
    }
    while (this.at < text.length && '+- #0'.includes(text[this.at])) this.flags += text[this.at++];
    this.width = this.readCount();
    if (text[this.at] === '.') {
      this.at++;
      this.precision = this.readCount();
    }
    if (this.width > LONGEST_STRING) error('Maximum string size exceeded');
    if (this.width > BULK) reserveBulk(this.width);
    if (this.at >= text.length) error('Format string ends in middle of format specifier');
    this.conversion = text[this.at++];
  }

  private addDirective(): void {
    const from = this.at - this.surplus;
    const start = this.length;
    this.readDirective();
    const to = this.at - this.surplus;
    if (this.conversion === '%') {
      this.fields?.push({ from, to: to - 1, start, end: start, argument: null, indent: 0 });
      this.addAscii('%');
      return;
    }
    if (++this.lastArgument >= this.args.length) error('Not enough arguments for format string');
    const argument = this.convert(this.args[this.lastArgument]);
    const indent = argument === null ? 0 : this.addPadded(argument);
    if (argument !== null && argument.intervals !== null) this.fields ??= [];
    this.fields?.push({ from, to, start, end: this.length, argument, indent });
  }

  private asString(value: Value, escape: boolean): LispString {
    if (escape) return makeString(printToText(value, true));
    if (value instanceof LispString) return value;
    return asSymbol(value)?.nameString ?? makeString(printToText(value, false));
  }

  /** Adds a number, or else gives the string to add. */
  private convert(value: Value): LispString | null {
    const { conversion } = this;
    if (conversion === 's' || conversion === 'S') return this.asString(value, conversion === 'S');
    if (conversion === 'c') return isFixnum(value) ? makeString(charToText(checkCharacter(value))) : mismatch();
    if (!'dioxXefg'.includes(conversion)) {
      error(`Invalid format operation %${charToText(textToChars(this.text.slice(this.at - 1))[0])}`);
    }
    if (!isNumber(value)) return mismatch();
    const isPlain = conversion === 'd' && this.flags === '' && this.width === 0 && this.precision < 0;
    if (this.precision > LONGEST_STRING) error('Maximum string size exceeded');
    if (this.precision > BULK) reserveBulk(this.precision);
    this.addAscii(isPlain && typeof value === 'number' ? String(value) : formatNumber(value, this));
    return null;
  }

  /** Adds as much of `string` as the precision allows, and returns how much padding went before it. */
  private addPadded(string: LispString): number {
    const { width, precision } = this;
    if (width === 0 && precision < 0) {
      this.addString(string);
      return 0;
    }
    // For `%c`, a control character is as wide as any other of ASCII.
    const isOneColumn = this.conversion === 'c' && !string.multibyte;
    let columns = 0;
    let count = 0;
    for (; count < string.length && precision !== 0; count++) {
      const next = columns + (isOneColumn ? 1 : columnsOf(string.at(count)));
      if (precision > 0 && next > precision) break;
      columns = next;
    }
    const padding = ' '.repeat(Math.max(0, width - columns));
    const isLeft = this.flags.includes('-');
    if (!isLeft) this.addAscii(padding);
    this.addString(count === string.length ? string : string.slice(0, count));
    if (isLeft) this.addAscii(padding);
    return isLeft ? 0 : padding.length;
  }
}

defun('format', { min: 1, max: 'many' }, (args) => new Formatter(args, false).run());

export const formatMessage = defun('format-message', { min: 1, max: 'many' }, (args) =>
  new Formatter(args, true).run(),
);

defun('ngettext', { min: 3, max: 3 }, (singular, plural, count) => {
  checkString(singular);
  checkString(plural);
  return checkInteger(count) === 1 ? singular : plural;
});
