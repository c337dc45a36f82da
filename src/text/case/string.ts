/** Changing the case of strings and characters. */
import { defun } from '../../eval/define.ts';
import { isNarrowChar, MAX_CHAR, MODIFIER_BITS } from '../../object/character.ts';
import { wrongType } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { currentBuffer } from '../buffer/current.ts';
import { caseAscii, Caser, type Casing } from './caser.ts';
import { casesAsciiAsUsual, currentCaseTable, mapCase, upcaseTable } from './table.ts';

const LONGEST_SPREAD = 256;
const NON_ASCII = /[^\0-\x7f]/;

function casedText(casing: Casing, string: LispString): LispString {
  const units = string.narrow();
  if ((casing === 'up' || casing === 'down') && units !== null && !NON_ASCII.test(units) && casesAsciiAsUsual()) {
    return new LispString(casing === 'up' ? units.toUpperCase() : units.toLowerCase(), string.multibyte);
  }
  const caser = new Caser(casing, false);
  const { length, multibyte } = string;
  const elements: number[] = [];
  for (let at = 0; at < length; at++) {
    const char = string.at(at);
    const cased = multibyte ? caser.full(char, at + 1 < length ? string.at(at + 1) : -1) : caser.byte(char);
    if (typeof cased === 'number') elements.push(cased);
    else elements.push(...cased.elements());
  }
  const isShort = elements.length <= LONGEST_SPREAD && elements.every(isNarrowChar);
  return isShort
    ? new LispString(String.fromCharCode(...elements), multibyte)
    : stringFromElements(elements, multibyte);
}

/** As in GNU Emacs, only a unibyte string keeps its properties. */
export function caseString(casing: Casing, string: LispString): LispString {
  const cased = casedText(casing, string);
  if (!string.multibyte && string.intervals !== null) cased.intervals = string.intervals.copy();
  return cased;
}

function caseEvent(casing: Casing, event: number): number {
  if (event < 0x80 && casesAsciiAsUsual()) return caseAscii(casing === 'down', event);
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

defun('upcase', { min: 1, max: 1 }, (object) => caseObject('up', object));
defun('downcase', { min: 1, max: 1 }, (object) => caseObject('down', object));
defun('capitalize', { min: 1, max: 1 }, (object) => caseObject('capitalize', object));
defun('upcase-initials', { min: 1, max: 1 }, (object) => caseObject('initials', object));
