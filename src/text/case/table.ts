/**
 * Case tables. The table itself maps to lower case; its extra slots map to upper case, to a
 * canonical character, and round each class of equivalent characters. A missing one is deduced.
 */
import { setCaseConverter } from '../../data/string/case.ts';
import { defun } from '../../eval/define.ts';
import { CharTable, charTableClock } from '../../object/char-table.ts';
import { isCharacter } from '../../object/character.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { wrongType } from '../../object/signal.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer } from '../buffer/current.ts';
import { liveBuffers } from '../buffer/registry.ts';

const subtype = intern('case-table');
const Slot = { up: 0, canonical: 1, equivalents: 2 } as const;
const SLOT_COUNT = 3;

function blankTable(): CharTable {
  return new CharTable(subtype, nil, SLOT_COUNT);
}

/** Where `table` sends `char`. A character that it does not mention stays as it is. */
export function mapCase(table: CharTable, char: number): number {
  const mapped = table.get(char);
  return isCharacter(mapped) ? mapped : char;
}

function forEachMapping(table: CharTable, visit: (char: number, image: number) => void): void {
  table.forEachRun((from, to, image) => {
    if (isCharacter(image)) for (let char = from; char <= to; char++) visit(char, image);
  });
}

/** A table that leads round each set of characters to which `table` gives one image. */
function cyclesOf(table: CharTable): CharTable {
  const cycles = blankTable();
  forEachMapping(table, (char, image) => {
    const next = mapCase(cycles, image);
    cycles.set(image, char);
    cycles.set(char, next);
  });
  return cycles;
}

function deduce(table: CharTable, slot: number): CharTable {
  if (slot === Slot.up) return cyclesOf(table);
  if (slot === Slot.equivalents) return cyclesOf(canonicalTable(table));
  const up = upcaseTable(table);
  const canonical = blankTable();
  forEachMapping(table, (char, lower) => canonical.set(char, mapCase(table, mapCase(up, lower))));
  return canonical;
}

function companion(table: CharTable, slot: number): CharTable {
  const known = table.extras[slot];
  if (known instanceof CharTable) return known;
  const deduced = deduce(table, slot);
  table.setExtra(slot, deduced);
  return deduced;
}

export function upcaseTable(table = currentCaseTable()): CharTable {
  return companion(table, Slot.up);
}

export function canonicalTable(table = currentCaseTable()): CharTable {
  return companion(table, Slot.canonical);
}

export function equivalenceTable(table = currentCaseTable()): CharTable {
  return companion(table, Slot.equivalents);
}

function complete(table: CharTable): CharTable {
  upcaseTable(table);
  canonicalTable(table).setExtra(Slot.equivalents, equivalenceTable(table));
  return table;
}

function asciiCaseTable(): CharTable {
  const down = blankTable();
  const up = blankTable();
  for (let char = 0; char < 0x80; char++) {
    down.set(char, char >= 0x41 && char <= 0x5a ? char + 0x20 : char);
    up.set(char, char >= 0x61 && char <= 0x7a ? char - 0x20 : char);
  }
  down.setExtra(Slot.up, up);
  return complete(down);
}

const standardTable = defineRoot('standard-case-table', asciiCaseTable);

export function currentCaseTable(): CharTable {
  return currentBuffer.caseTable ?? standardTable.value;
}

export function downcaseChar(char: number): number {
  return mapCase(currentCaseTable(), char);
}

export function upcaseChar(char: number): number {
  return mapCase(upcaseTable(), char);
}

/** The same character for all that differ only by case. */
export function canonicalChar(char: number): number {
  return mapCase(canonicalTable(), char);
}

export function isUppercase(char: number): boolean {
  return downcaseChar(char) !== char;
}

export function isLowercase(char: number): boolean {
  return !isUppercase(char) && upcaseChar(char) !== char;
}

let checkedTable: CharTable | null = null;
let checkedAt = -1;
let checkedVersion = -1;
let isStandard = false;

/** Whether the current case table treats ASCII as JavaScript does, whose own functions are many times faster. */
export function casesAsciiAsUsual(): boolean {
  const down = currentCaseTable();
  if (down === checkedTable && checkedAt === charTableClock.now) return isStandard;
  const up = upcaseTable(down);
  const version = Math.max(down.version, up.version);
  checkedAt = charTableClock.now;
  if (down === checkedTable && version === checkedVersion) return isStandard;
  checkedTable = down;
  checkedVersion = version;
  isStandard = true;
  for (let char = 0; char < 0x80 && isStandard; char++) {
    const isLetter = (char | 0x20) >= 0x61 && (char | 0x20) <= 0x7a;
    isStandard =
      mapCase(down, char) === (isLetter ? char | 0x20 : char) && mapCase(up, char) === (isLetter ? char & ~0x20 : char);
  }
  return isStandard;
}

/** `char` and all that differ from it only by case. */
export function caseEquivalents(char: number, table = currentCaseTable()): number[] {
  const cycles = equivalenceTable(table);
  const members = [char];
  for (let next = mapCase(cycles, char); !members.includes(next); next = mapCase(cycles, next)) members.push(next);
  return members;
}

function isCaseTable(value: Value): value is CharTable {
  if (!(value instanceof CharTable) || value.subtype !== subtype) return false;
  const [up, canonical, equivalents] = value.extras;
  if (canonical === nil && equivalents !== nil) return false;
  return [up, canonical, equivalents].every((slot) => slot === nil || slot instanceof CharTable);
}

function checkCaseTable(value: Value): CharTable {
  return isCaseTable(value) ? complete(value) : wrongType('case-table-p', value);
}

defun('case-table-p', { min: 1, max: 1 }, (object) => truth(isCaseTable(object)));
defun('current-case-table', { min: 0, max: 0 }, currentCaseTable);
defun('standard-case-table', { min: 0, max: 0 }, () => standardTable.value);
defun('set-case-table', { min: 1, max: 1 }, (table) => (currentBuffer.caseTable = checkCaseTable(table)));

defun('set-standard-case-table', { min: 1, max: 1 }, (table) => {
  const standard = checkCaseTable(table);
  for (const buffer of liveBuffers()) buffer.caseTable ??= standardTable.value;
  return (standardTable.value = standard);
});

setCaseConverter({ upcase: upcaseChar, downcase: downcaseChar });

onBoot(() => putProperty(subtype, intern('char-table-extra-slots'), SLOT_COUNT));
