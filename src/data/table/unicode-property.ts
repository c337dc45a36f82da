/**
 * The tables of Unicode properties, as the library's `uni-*.el` files define them. Their extra slots
 * are the property's name, how to read a value, how to store one, how to describe one, and a vector
 * of the values that the stored integers stand for. A function in a slot is the library's to call;
 * an integer names one of the ways here.
 */
import { call } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { type CharTable, checkCharTable } from '../../object/char-table.ts';
import { isCharacter } from '../../object/character.ts';
import { checkCharacter, checkFixnum } from '../../object/check.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { assq, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, signal, wrongType } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';

const Slot = { reading: 1, storing: 2, values: 4 } as const;
const READ_AS_INDEX = 0;
const Storing = { character: 0, knownValue: 1, anyInteger: 2 } as const;

const propertyAlist = defvar('char-code-property-alist', nil);

onBoot(() => putProperty(intern('char-code-property-table'), intern('char-table-extra-slots'), 5));

function valuesOf(table: CharTable): readonly Value[] {
  const values = table.extras[Slot.values];
  return values instanceof LispVector ? values.items : [];
}

/** The value for which `stored` stands in `table`. Any other kind of table stores values as they are. */
export function decodePropertyValue(table: CharTable, stored: Value): Value {
  if (!table.isUnicodeProperty || table.extras[Slot.reading] !== READ_AS_INDEX) return stored;
  const values = valuesOf(table);
  return typeof stored === 'number' && stored >= 0 && stored < values.length ? values[stored] : stored;
}

function encodePropertyValue(table: CharTable, value: Value): Value {
  const storing = table.extras[Slot.storing];
  if (storing === Storing.character) return value === nil || isCharacter(value) ? value : wrongType('integerp', value);
  if (storing !== Storing.knownValue && storing !== Storing.anyInteger) return value;
  const values = valuesOf(table);
  const index = values.indexOf(value);
  if (index >= 0) return index;
  if (storing === Storing.knownValue) signal('wrong-type-argument', 'Unicode property value', value);
  checkFixnum(value);
  table.setExtra(Slot.values, new LispVector([...values, value]));
  return values.length;
}

/** The table of `property`, whose file is loaded if need be, or nil. */
export const unicodePropertyTable = defun('unicode-property-table-internal', { min: 1, max: 1 }, (property): Value => {
  const entry = assq(property, propertyAlist.value);
  if (entry === nil) return nil;
  if (entry.cdr instanceof LispString) call(intern('load'), makeString(`international/${entry.cdr.text}`), t, t, t, t);
  return entry.cdr;
});

function checkPropertyTable(value: Value): CharTable {
  const table = checkCharTable(value);
  return table.isUnicodeProperty ? table : error('Invalid Unicode property table');
}

defun('get-unicode-property-internal', { min: 2, max: 2 }, (value, char) => {
  const table = checkPropertyTable(value);
  return decodePropertyValue(table, table.get(checkCharacter(char)));
});

defun('put-unicode-property-internal', { min: 3, max: 3 }, (tableValue, char, value) => {
  const table = checkPropertyTable(tableValue);
  table.set(checkCharacter(char), encodePropertyValue(table, value));
  return nil;
});
