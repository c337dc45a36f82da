/** Char-table primitives. */
import { call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { quoted } from '../../eval/quoting.ts';
import { CharTable, checkCharTable } from '../../object/char-table.ts';
import { isCharacter, MAX_CHAR } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkWholeNumber } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { equal } from '../../object/equality.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange } from '../../object/signal.ts';
import { eq, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { get } from '../symbol/symbol.ts';
import { decodePropertyValue } from './unicode-property.ts';

const MOST_EXTRA_SLOTS = 10;
const extraSlotsProperty = intern('char-table-extra-slots');

/** A table with as many extra slots as the symbol `subtype` asks for. */
export function makeCharTable(subtype: Value, initial: Value = nil): CharTable {
  const extraCount = checkWholeNumber(get(subtype, extraSlotsProperty) ?? 0);
  if (extraCount > MOST_EXTRA_SLOTS) outOfRange(extraCount, nil);
  return new CharTable(subtype, initial, extraCount);
}

defun('make-char-table', { min: 1, max: 2 }, makeCharTable);
defun('char-table-subtype', { min: 1, max: 1 }, (table) => checkCharTable(table).subtype);
defun('char-table-parent', { min: 1, max: 1 }, (table) => checkCharTable(table).parent);

defun('set-char-table-parent', { min: 2, max: 2 }, (value, parentValue) => {
  const table = checkCharTable(value);
  const parent = parentValue === nil ? null : checkCharTable(parentValue);
  if (parent?.descendsFrom(table) === true) error('Attempt to make a chartable be its own parent');
  table.parent = parent;
  return parent;
});

function checkExtraIndex(table: CharTable, value: Value): number {
  const index = checkFixnum(value);
  return index >= 0 && index < table.extras.length ? index : outOfRange(table, value);
}

defun('char-table-extra-slot', { min: 2, max: 2 }, (value, index) => {
  const table = checkCharTable(value);
  return table.extras[checkExtraIndex(table, index)];
});

defun('set-char-table-extra-slot', { min: 3, max: 3 }, (value, index, extra) => {
  const table = checkCharTable(value);
  table.setExtra(checkExtraIndex(table, index), extra);
  return extra;
});

/** A range stands for its first character, and does not inherit from the parent. */
defun('char-table-range', { min: 2, max: 2 }, (value, range) => {
  const table = checkCharTable(value);
  if (range === nil) return table.defaultValue;
  if (isCharacter(range)) return table.get(range);
  if (!(range instanceof Cons)) return error(`Invalid RANGE argument to ${quoted('char-table-range')}`);
  const from = checkCharacter(range.car);
  checkCharacter(range.cdr);
  return table.getOwn(from) ?? table.defaultValue;
});

defun('set-char-table-range', { min: 3, max: 3 }, (tableValue, range, value) => {
  const table = checkCharTable(tableValue);
  if (range === nil) table.defaultValue = value;
  else if (eq(range, t)) table.setRange(0, MAX_CHAR, value);
  else if (isCharacter(range)) table.set(range, value);
  else if (range instanceof Cons) table.setRange(checkCharacter(range.car), checkCharacter(range.cdr), value);
  else error(`Invalid RANGE argument to ${quoted('set-char-table-range')}`);
  return value;
});

defun('optimize-char-table', { min: 1, max: 2 }, (table, test) => {
  checkCharTable(table).optimize(test === nil ? equal : (a, b) => call2(test, a, b) !== nil);
  return nil;
});

defun('map-char-table', { min: 2, max: 2 }, (fn, value) => {
  const table = checkCharTable(value);
  table.forEachRun((from, to, stored) => {
    call2(fn, from === to ? from : new Cons(from, to), decodePropertyValue(table, stored));
  });
  return nil;
});
