/** Syntax tables, and the flat arrays of their ASCII codes that scanners read. */
import { CharTable, charTableClock } from '../../object/char-table.ts';
import { MAX_CHAR } from '../../object/character.ts';
import { cons } from '../../object/cons.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { lasting } from '../../object/pool.ts';
import { wrongType } from '../../object/signal.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../buffer/current.ts';
import { CLASS_BITS, codeOfEntry, SyntaxClass } from './code.ts';

export const syntaxTableSymbol = intern('syntax-table');

onBoot(() => {
  putProperty(syntaxTableSymbol, intern('char-table-extra-slots'), 0);
});

/** The descriptor of each class without flags or a match, which all tables share. */
export const plainDescriptors = defineRoot('syntax-descriptors', () =>
  Array.from({ length: CLASS_BITS + 1 }, (_, syntaxClass) => cons(syntaxClass, nil)),
);

function makeStandardTable(): CharTable {
  const plain = plainDescriptors.value;
  const table = new CharTable(syntaxTableSymbol, plain[SyntaxClass.whitespace]);
  const assign = (chars: string, descriptor: Value): void => {
    for (const char of chars) table.set(char.charCodeAt(0), descriptor);
  };
  table.setRange(0, 0x7f, plain[SyntaxClass.punctuation]);
  for (const [first, last] of ['09', 'AZ', 'az', '$%']) {
    table.setRange(first.charCodeAt(0), last.charCodeAt(0), plain[SyntaxClass.word]);
  }
  assign(' \t\n\r\f', plain[SyntaxClass.whitespace]);
  assign('_-+*/&|<>=', plain[SyntaxClass.symbol]);
  assign('"', cons(SyntaxClass.string, nil));
  assign('\\', cons(SyntaxClass.escape, nil));
  for (const [open, close] of ['()', '[]', '{}']) {
    assign(open, cons(SyntaxClass.open, close.charCodeAt(0)));
    assign(close, cons(SyntaxClass.close, open.charCodeAt(0)));
  }
  table.setRange(0x80, MAX_CHAR, plain[SyntaxClass.word]);
  return table;
}

export const standardSyntaxTable = defineRoot('standard-syntax-table', makeStandardTable);

export function isSyntaxTable(value: Value): value is CharTable {
  return value instanceof CharTable && value.subtype === syntaxTableSymbol;
}

export function checkSyntaxTable(value: Value): CharTable {
  return isSyntaxTable(value) ? value : wrongType('syntax-table-p', value);
}

export function currentSyntaxTable(): CharTable {
  return currentBuffer.syntaxTable ?? standardSyntaxTable.value;
}

interface FlatTable {
  readonly table: CharTable;
  readonly version: number;
  readonly codes: Int32Array;
  /** When it was last known to be current, by the char-tables' clock. */
  checkedAt: number;
}

const flatTables = new WeakMap<CharTable, FlatTable>();
let lastUsed: FlatTable | undefined;

function flatten(table: CharTable): FlatTable {
  const { version } = table;
  let flat = flatTables.get(table);
  if (flat?.version !== version) {
    const codes = lasting.integers(0x80);
    for (let char = 0; char < 0x80; char++) codes[char] = codeOfEntry(table.get(char));
    flat = { table, version, codes, checkedAt: 0 };
    flatTables.set(table, flat);
  }
  flat.checkedAt = charTableClock.now;
  return flat;
}

/** The codes that `table` gives to ASCII characters. A change of the table makes a new array. */
export function asciiCodes(table: CharTable): Int32Array {
  if (lastUsed?.table !== table || lastUsed.checkedAt !== charTableClock.now) lastUsed = flatten(table);
  return lastUsed.codes;
}

/** The code of `char` in the current buffer's table, whatever text properties say. */
export function syntaxCodeOf(char: number): number {
  const table = currentSyntaxTable();
  return char < 0x80 ? asciiCodes(table)[char] : codeOfEntry(table.get(char));
}

/** The `SyntaxClass` of `char` in the current buffer's table. */
export function syntaxClassOf(char: number): number {
  return syntaxCodeOf(char) & CLASS_BITS;
}
