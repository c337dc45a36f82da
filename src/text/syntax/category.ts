/**
 * Category tables. Each entry is a set of categories, a bool-vector that equal entries share. The
 * extra slots hold the categories' docstrings and the table of the shared sets.
 */
import { defun } from '../../eval/define.ts';
import { quoted } from '../../eval/quoting.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { CharTable } from '../../object/char-table.ts';
import { isCharacter } from '../../object/character.ts';
import { checkCharacter, checkCons, checkString } from '../../object/check.ts';
import { HashTable, makeHashTable } from '../../object/hash-table.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { error, wrongType } from '../../object/signal.ts';
import { makeString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';
import { currentBuffer } from '../buffer/current.ts';
import { checkCharRange } from './descriptor.ts';

const FIRST_CATEGORY = 0x20;
const LAST_CATEGORY = 0x7e;
const CATEGORY_COUNT = LAST_CATEGORY - FIRST_CATEGORY + 1;
const SET_SIZE = 0x80;
const Extra = { docstrings: 0, sets: 1 } as const;

const categoryTableSymbol = intern('category-table');

onBoot(() => {
  putProperty(categoryTableSymbol, intern('char-table-extra-slots'), 2);
});

const makeCategoryTable = defun('make-category-table', { min: 0, max: 0 }, () => {
  const table = new CharTable(categoryTableSymbol, nil, 2);
  table.defaultValue = new BoolVector(SET_SIZE);
  table.setExtra(Extra.docstrings, new LispVector(filledArray(CATEGORY_COUNT, nil)));
  return table;
});

const standardTable = defineRoot('standard-category-table', makeCategoryTable);

function isCategoryTable(value: Value): value is CharTable {
  return value instanceof CharTable && value.subtype === categoryTableSymbol;
}

const currentTable = defun(
  'category-table',
  { min: 0, max: 0 },
  () => currentBuffer.categoryTable ?? standardTable.value,
);

function tableOrCurrent(table: Value): CharTable {
  if (table === nil) return currentTable();
  return isCategoryTable(table) ? table : wrongType('category-table-p', table);
}

function checkCategory(value: Value): number {
  const isCategory = typeof value === 'number' && value >= FIRST_CATEGORY && value <= LAST_CATEGORY;
  return isCategory ? value : wrongType('categoryp', value);
}

function checkCategorySet(value: Value): BoolVector {
  return value instanceof BoolVector && value.length === SET_SIZE ? value : wrongType('categorysetp', value);
}

function docstringsOf(table: CharTable): Value[] {
  const docstrings = table.extras[Extra.docstrings];
  const isWhole = docstrings instanceof LispVector && docstrings.items.length >= CATEGORY_COUNT;
  return isWhole ? docstrings.items : wrongType('vectorp', docstrings);
}

/** Whether `char` has `category` in the current buffer's table. */
export function hasCategory(char: number, category: number): boolean {
  const set = currentTable().get(char);
  return set instanceof BoolVector && category < set.length && set.get(category);
}

defun('category-table-p', { min: 1, max: 1 }, (object) => truth(isCategoryTable(object)));

defun('standard-category-table', { min: 0, max: 0 }, () => standardTable.value);

defun('set-category-table', { min: 1, max: 1 }, (table) => (currentBuffer.categoryTable = tableOrCurrent(table)));

defun('copy-category-table', { min: 0, max: 1 }, (table) => {
  const original = table === nil ? standardTable.value : tableOrCurrent(table);
  const copy = original.copy();
  const copyOf = (set: Value): Value => (set instanceof BoolVector ? set.copy() : set);
  copy.defaultValue = copyOf(original.defaultValue);
  copy.setExtra(Extra.docstrings, new LispVector(docstringsOf(original).slice()));
  original.forEachRun((from, to, set) => {
    if (set !== original.defaultValue) copy.setRange(from, to, copyOf(set));
  });
  return copy;
});

defun('make-category-set', { min: 1, max: 1 }, (categories) => {
  const mnemonics = checkString(categories);
  if (mnemonics.multibyte) error(`Multibyte string in ${quoted('make-category-set')}`);
  const set = new BoolVector(SET_SIZE);
  for (let at = mnemonics.length - 1; at >= 0; at--) set.set(checkCategory(mnemonics.at(at)), true);
  return set;
});

defun('category-set-mnemonics', { min: 1, max: 1 }, (categorySet) => {
  const set = checkCategorySet(categorySet);
  let mnemonics = '';
  for (let category = FIRST_CATEGORY; category <= LAST_CATEGORY; category++) {
    if (set.get(category)) mnemonics += String.fromCharCode(category);
  }
  return makeString(mnemonics);
});

defun('char-category-set', { min: 1, max: 1 }, (char) => currentTable().get(checkCharacter(char)));

defun('define-category', { min: 2, max: 3 }, (name, docstring, table) => {
  const category = checkCategory(name);
  checkString(docstring);
  const docstrings = docstringsOf(tableOrCurrent(table));
  if (docstrings[category - FIRST_CATEGORY] !== nil) {
    error(`Category ${quoted(String.fromCharCode(category))} is already defined`);
  }
  docstrings[category - FIRST_CATEGORY] = docstring;
  return nil;
});

defun('category-docstring', { min: 1, max: 2 }, (name, table) => {
  const category = checkCategory(name);
  return docstringsOf(tableOrCurrent(table))[category - FIRST_CATEGORY];
});

defun('get-unused-category', { min: 0, max: 1 }, (table) => {
  const index = docstringsOf(tableOrCurrent(table)).indexOf(nil);
  return index < 0 || index >= CATEGORY_COUNT ? nil : FIRST_CATEGORY + index;
});

/** The one set of `table` that equals `set`. */
function sharedSet(table: CharTable, set: BoolVector): Value {
  const extra = table.extras[Extra.sets];
  const sets = extra instanceof HashTable ? extra : makeHashTable('equal');
  table.extras[Extra.sets] = sets;
  const known = sets.get(set);
  if (known instanceof BoolVector) return known;
  sets.put(set, set);
  return set;
}

defun('modify-category-entry', { min: 2, max: 4 }, (chars, name, table, reset) => {
  const [first, last] = checkCharRange(isCharacter(chars) ? chars : checkCons(chars));
  const category = checkCategory(name);
  const target = tableOrCurrent(table);
  if (docstringsOf(target)[category - FIRST_CATEGORY] === nil) {
    error(`Undefined category: ${String.fromCharCode(category)}`);
  }
  for (let from = first, to; from <= last; from = to + 1) {
    to = from === last ? last : target.runEnd(from, last);
    const set = checkCategorySet(target.get(from));
    if (set.get(category) === (reset === nil)) continue;
    const changed = set.copy();
    changed.set(category, reset === nil);
    target.setRange(from, to, sharedSet(target, changed));
  }
  return nil;
});
