/** Changing the case of strings and characters. */
import { defun } from '../../eval/define.ts';
import { charTableClock, type CharTable } from '../../object/char-table.ts';
import { MAX_CHAR, MODIFIER_BITS } from '../../object/character.ts';
import { wrongType } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { currentBuffer } from '../buffer/current.ts';
import { Caser, type Casing } from './caser.ts';
import { currentCaseTable, mapCase, upcaseTable } from './table.ts';

const NON_ASCII = /[^\0-\x7f]/;

let checkedTable: CharTable | null = null;
let checkedAt = -1;
let checkedVersion = -1;
let isStandard = false;

/** Whether the current case table treats ASCII as JavaScript does, whose own functions are many times faster. */
function casesAsciiAsUsual(): boolean {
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

function casedText(casing: Casing, string: LispString): LispString {
  const units = string.narrow();
  if ((casing === 'up' || casing === 'down') && units !== null && !NON_ASCII.test(units) && casesAsciiAsUsual()) {
    return new LispString(casing === 'up' ? units.toUpperCase() : units.toLowerCase(), string.multibyte);
  }
  const caser = new Caser(casing, false);
  const { length, multibyte } = string;
  const elements: number[] = [];
  for (let at = 0; at < length; at++) {
    const cased = multibyte
      ? caser.full(string.at(at), at + 1 < length ? string.at(at + 1) : -1)
      : caser.byte(string.at(at));
    if (typeof cased === 'number') elements.push(cased);
    else elements.push(...cased.elements());
  }
  return stringFromElements(elements, multibyte);
}

/** As in GNU Emacs, only a unibyte string keeps its properties. */
export function caseString(casing: Casing, string: LispString): LispString {
  const cased = casedText(casing, string);
  if (!string.multibyte && string.intervals !== null) cased.intervals = string.intervals.copy();
  return cased;
}

function caseEvent(casing: Casing, event: number): number {
  if (event > (MODIFIER_BITS | MAX_CHAR)) return event;
  const char = event & MAX_CHAR;
  const modifiers = event & MODIFIER_BITS;
  if (char >= 0x80 && char <= 0xff && !currentBuffer.multibyte) return new Caser(casing, false).byte(char) | modifiers;
  if (casing === 'down') return mapCase(currentCaseTable(), char) | modifiers;
  return (casing === 'up' ? mapCase(upcaseTable(), char) : new Caser(casing, false).single(char)) | modifiers;
}

function caseObject(casing: Casing, object: Value): Value {
  if (typeof object === 'number' && object >= 0) return caseEvent(casing, object);
  return object instanceof LispString ? caseString(casing, object) : wrongType('char-or-string-p', object);
}

export const upcase = defun('upcase', { min: 1, max: 1 }, (object) => caseObject('up', object));
export const downcase = defun('downcase', { min: 1, max: 1 }, (object) => caseObject('down', object));
export const capitalize = defun('capitalize', { min: 1, max: 1 }, (object) => caseObject('capitalize', object));
export const upcaseInitials = defun('upcase-initials', { min: 1, max: 1 }, (object) => caseObject('initials', object));
