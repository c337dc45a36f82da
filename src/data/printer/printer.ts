/** The printer proper. Objects that are being printed wait on a stack of its own, so depth costs only memory. */
import { withBinding } from '../../eval/bindings.ts';
import { call2 } from '../../eval/call.ts';
import { isFunction } from '../../eval/definitions.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { Cons } from '../../object/cons.ts';
import { Subr } from '../../object/function.ts';
import { HashTable } from '../../object/hash-table.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { Opaque } from '../../object/opaque.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { bare, LispSymbol, PositionedSymbol, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { Sink } from '../streams.ts';
import { boolVectorText, characterText, floatText, plainString, quotedString, symbolText } from './atoms.ts';
import { shownProperties, slotsOf } from './parts.ts';
import * as settings from './settings.ts';
import { findSharing } from './sharing.ts';

const quote = intern('quote');
const functionQuote = intern('function');
const backquote = intern('`');
const comma = intern(',');
const commaAt = intern(',@');

/** Without `print-circle`, nesting this deep is taken for a cycle. */
const DEEPEST = 200;
/** The types that `princ` shows by their name alone. */
const NAMED_TYPES = ['buffer', 'process'];
const LONGEST_PIECE = 4096;
const NO_ITEMS: readonly Value[] = [];

/** An object whose opening is printed: a list, or else a sequence of `items`. */
class OpenObject {
  readonly object: Value;
  readonly items: readonly Value[];
  readonly closer: string;
  /** How many elements may be shown, and how many have been. */
  readonly limit: number;
  count = 0;
  /** For a list, the cell whose car was printed last. */
  cell: Cons | null = null;
  /** A cell that the list must not come back to, and its index. It moves on ever more rarely. */
  landmark: Value;
  landmarkIndex = 0;
  /** The nesting of backquotes to go back to. */
  readonly backquotes: number;

  constructor(object: Value, items: readonly Value[], closer: string, limit: number, backquotes: number) {
    this.object = object;
    this.landmark = object;
    this.items = items;
    this.closer = closer;
    this.limit = limit;
    this.backquotes = backquotes;
  }
}

/** V8 keeps a text that has been added to as a tree, whose many nodes the collector would copy. Slicing joins them. */
function flattened(text: string): string {
  return text.slice(0, 1) + text.slice(1);
}

function limitOf(value: Value): number {
  return typeof value === 'number' && value >= 0 ? value : Infinity;
}

/** Methods that print give the value to print next, or `undefined` to go on with the innermost open object. */
class Printer {
  private text = '';
  private readonly escape: boolean;
  private readonly holds: Sink['holds'];
  private readonly labels: HashTable | null;
  private readonly length = limitOf(settings.printLength.value);
  private readonly level = settings.printLevel.integerOr(Infinity);
  private readonly open: OpenObject[] = [];
  private backquotes = 0;

  constructor(escape: boolean, holds: Sink['holds'], labels: HashTable | null) {
    this.escape = escape;
    this.holds = holds;
    this.labels = labels;
  }

  print(root: Value): string {
    let next: Value | undefined = root;
    let earlier = '';
    while (next !== undefined || this.open.length > 0) {
      maybeQuit();
      if (this.text.length > LONGEST_PIECE) {
        earlier += flattened(this.text);
        this.text = '';
      }
      next = next === undefined ? this.resume(this.open[this.open.length - 1]) : this.begin(next);
    }
    return earlier + this.text;
  }

  private write(text: string): Value | undefined {
    this.text += text;
    return undefined;
  }

  private begin(value: Value): Value | undefined {
    if (this.labels === null && this.open.length >= DEEPEST) error('Apparently circular structure being printed');
    if (value === nil) return this.write('nil');
    if (typeof value !== 'object') return this.write(integerText(value, this.escape));
    if (this.labels !== null && this.writeLabel(value, this.labels)) return undefined;
    if (value instanceof LispSymbol) return this.write(symbolText(value, this.escape));
    if (this.labels === null && this.writeBackReference(value)) return undefined;
    if (value instanceof Cons) return this.beginList(value);
    if (value instanceof LispString) return this.beginString(value);
    if (value instanceof LispFloat) return this.write(floatText(value.value));
    if (value instanceof HashTable) return this.beginTable(value);
    if (value instanceof BoolVector) return this.write(boolVectorText(value, this.length));
    const slots = slotsOf(value);
    if (slots === undefined) return this.write(this.unreadableText(value));
    return this.beginItems(value, slots.opener, slots.items, slots.closer, this.length);
  }

  /** Writes the label of `value`, if it has one, and says whether that stands for the whole. */
  private writeLabel(value: Value, labels: HashTable): boolean {
    const label = labels.get(value);
    if (label instanceof LispString) {
      this.text += label.text;
      return true;
    }
    if (typeof label !== 'number') return false;
    if (label < 0) labels.put(value, -label);
    this.text += label < 0 ? `#${-label}=` : `#${label}#`;
    return label > 0;
  }

  private writeBackReference(value: Value): boolean {
    const { open } = this;
    for (let depth = 0; depth < open.length; depth++) {
      if (open[depth].object !== value) continue;
      this.text += `#${depth}`;
      return true;
    }
    return false;
  }

  private beginItems(
    object: Value,
    opener: string,
    items: readonly Value[],
    closer: string,
    limit: number,
  ): Value | undefined {
    this.open.push(new OpenObject(object, items, closer, limit, this.backquotes));
    return this.write(opener);
  }

  private beginString(string: LispString): Value | undefined {
    if (!this.escape) return this.write(plainString(string, this.holds));
    const text = quotedString(string, this.holds);
    const properties = string.intervals === null ? NO_ITEMS : shownProperties(string);
    return properties.length === 0
      ? this.write(text)
      : this.beginItems(string, `#(${text} `, properties, ')', Infinity);
  }

  private beginTable(table: HashTable): Value | undefined {
    let opener = '#s(hash-table';
    if (table.test !== 'eql') opener += ` test ${this.textOfPart(table.testName)}`;
    if (table.weakness !== null) opener += ` weakness ${table.weakness}`;
    if (table.purecopy) opener += ' purecopy t';
    if (table.count === 0) return this.write(`${opener})`);
    return this.beginItems(table, `${opener} data (`, table.entries(), '))', this.length * 2);
  }

  private beginList(list: Cons): Value | undefined {
    if (this.open.length >= this.level) return this.write('...');
    const { cdr } = list;
    if (cdr instanceof Cons && cdr.cdr === nil && settings.printQuoted.isSet && this.beginQuotation(list, cdr.car)) {
      return cdr.car;
    }
    if (this.length === 0) return this.write('(...)');
    const open = new OpenObject(list, NO_ITEMS, ')', this.length, this.backquotes);
    open.cell = list;
    open.count = 1;
    this.open.push(open);
    this.text += '(';
    return list.car;
  }

  /** Writes the prefix that the head of `list` has, if any, and says whether it did. */
  private beginQuotation(list: Cons, quoted: Value): boolean {
    const head = bare(list.car);
    if (head === quote || head === functionQuote) {
      // A quote is no level of nesting, so nothing else would notice a cycle of quotes alone.
      if (this.labels === null && isQuotingItself(list, quoted)) error('Apparently circular structure being printed');
      this.text += head === quote ? "'" : "#'";
      return true;
    }
    if (head !== backquote && (this.backquotes === 0 || (head !== comma && head !== commaAt))) return false;
    this.beginItems(list, head === backquote ? '`' : head === comma ? ',' : ',@', NO_ITEMS, '', 0);
    this.backquotes += head === backquote ? 1 : -1;
    return true;
  }

  private close(open: OpenObject, ending: string): Value | undefined {
    this.open.pop();
    this.backquotes = open.backquotes;
    return this.write(ending + open.closer);
  }

  private resume(open: OpenObject): Value | undefined {
    if (open.cell !== null) return this.resumeList(open, open.cell.cdr);
    if (open.count === open.items.length) return this.close(open, '');
    if (open.count > 0) this.text += ' ';
    return open.count >= open.limit ? this.close(open, '...') : open.items[open.count++];
  }

  private resumeList(open: OpenObject, rest: Value): Value | undefined {
    if (rest === nil) return this.close(open, '');
    if (!(rest instanceof Cons) || (this.labels !== null && (this.labels.get(rest) ?? nil) !== nil)) {
      open.cell = null;
      open.count = 0;
      this.text += ' . ';
      return rest;
    }
    if (open.count >= open.limit) return this.close(open, ' ...');
    if (open.count === 2 * open.landmarkIndex + 2) {
      open.landmark = rest;
      open.landmarkIndex = open.count;
    } else if (rest === open.landmark) {
      return this.close(open, ` . #${open.landmarkIndex}`);
    }
    open.cell = rest;
    open.count++;
    this.text += ' ';
    return rest.car;
  }

  private textOfPart(value: Value): string {
    return new Printer(this.escape, this.holds, this.labels).print(value);
  }

  private unreadableText(value: Value): string {
    const { printUnreadableFunction, printSymbolsBare } = settings;
    const fn = printUnreadableFunction.value;
    if (fn !== nil && isFunction(fn)) {
      const text = withBinding(printUnreadableFunction.symbol, nil, () => call2(fn, value, truth(this.escape)));
      if (text !== nil) return text instanceof LispString ? text.text : '';
    }
    if (value instanceof PositionedSymbol) {
      const name = this.textOfPart(value.symbol);
      return printSymbolsBare.isSet ? name : `#<symbol ${name} at ${value.position}>`;
    }
    if (!(value instanceof Opaque)) return `#<subr ${value instanceof Subr ? value.name : ''}>`;
    const { typeName } = value;
    const text = value.describe((part) => this.textOfPart(part), this.escape);
    const isByName = !this.escape && NAMED_TYPES.includes(typeName) && text.startsWith(`${typeName} `);
    return isByName ? text.slice(typeName.length + 1) : `#<${text}>`;
  }
}

function isQuotingItself(list: Cons, first: Value): boolean {
  let quoted = first;
  for (let depth = 0; depth < DEEPEST; depth++) {
    if (quoted === list) return true;
    if (!(quoted instanceof Cons && quoted.cdr instanceof Cons)) break;
    if (quoted.car !== quote && quoted.car !== functionQuote) break;
    quoted = quoted.cdr.car;
  }
  return false;
}

function integerText(integer: number | bigint, escape: boolean): string {
  const asCharacter = typeof integer === 'number' && settings.printIntegersAsCharacters.isSet;
  return (asCharacter ? characterText(integer, escape) : undefined) ?? String(integer);
}

/** `value` as `prin1` shows it, or without `escape` as `princ` does, for a sink that `holds` that. */
export function printToText(value: Value, escape: boolean, holds: Sink['holds'] = 'characters'): string {
  if (typeof value === 'number') return integerText(value, escape);
  const labels = findSharing(value);
  if (labels === null && value instanceof LispSymbol) return symbolText(value, escape);
  if (labels === null && value instanceof LispString && !escape) return plainString(value, holds);
  return new Printer(escape, holds, labels).print(value);
}
