/** Changes that leave the length of the text alone, or nearly: substitution, translation, transposition. */
import { bindingMark, specbind, unbindTo } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { requote } from '../../eval/quoting.ts';
import { CharTable } from '../../object/char-table.ts';
import { charByteLength, isCharacter } from '../../object/character.ts';
import { checkCharacter } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange } from '../../object/signal.ts';
import { LispString, stringFromElements } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { checkRegion, currentBuffer } from '../buffer/current.ts';
import { bufferFileName, bufferUndoList } from '../buffer/variables.ts';
import { propertiesDeleted, propertiesInserted } from '../property/editing.ts';
import { isRecordingUndo, recordOverwrite } from '../undo/record.ts';
import { prepareToOverwrite, replaceRange } from './change.ts';
import { signalAfterChange } from './hooks.ts';
import { substringOf } from './substring.ts';

function recordRange(buffer: LispBuffer, from: number, to: number): void {
  if (isRecordingUndo(buffer)) recordOverwrite(buffer, from, substringOf(buffer, from, to));
}

function overwriteChar(buffer: LispBuffer, position: number, element: number): void {
  recordRange(buffer, position, position + 1);
  buffer.text.setAt(position - 1, element);
}

/** Returns the end of the last replacement, or `from` if there was none. */
function substitute(buffer: LispBuffer, from: number, to: number, old: number, replacement: number): number {
  const { text } = buffer;
  let end = from;
  for (let index = text.indexOf(old, from - 1, to - 1); index >= 0; index = text.indexOf(old, index + 1, to - 1)) {
    overwriteChar(buffer, index + 1, replacement);
    end = index + 2;
  }
  return end;
}

defun('subst-char-in-region', { min: 4, max: 5 }, (start, end, fromChar, toChar, noUndo) => {
  const buffer = currentBuffer;
  const { text } = buffer;
  const [from, to] = checkRegion(start, end);
  const mask = buffer.multibyte ? -1 : 0xff;
  const old = checkCharacter(fromChar) & mask;
  const replacement = checkCharacter(toChar) & mask;
  if (buffer.multibyte && charByteLength(old) !== charByteLength(replacement)) {
    error(requote("Characters in `subst-char-in-region' have different byte-lengths"));
  }
  const first = text.indexOf(old, from - 1, to - 1) + 1;
  if (first === 0) return nil;
  const mark = bindingMark();
  if (noUndo !== nil) {
    specbind(bufferUndoList.symbol, t);
    specbind(bufferFileName.symbol, nil);
  }
  prepareToOverwrite(first, to);
  if (noUndo !== nil && text.savedTick === text.modifiedTick - 1) text.savedTick++;
  const last = substitute(buffer, buffer.clip(first), buffer.clip(to), old, replacement);
  if (last > first) signalAfterChange(first, last - first, last - first);
  unbindTo(mark);
  return nil;
});

/** What `length` characters become: one character, or a vector of them. */
interface Translation {
  readonly length: number;
  readonly result: Value;
}

/** The first rule `([CHAR...] . RESULT)` of `rules` whose characters stand at `position`. */
function matchRule(rules: Value, position: number, end: number): Translation | null {
  for (let tail = rules; tail instanceof Cons; tail = tail.cdr) {
    const rule = tail.car;
    if (!(rule instanceof Cons && rule.car instanceof LispVector)) continue;
    const { items } = rule.car;
    if (items.length === 0 || position + items.length > end) continue;
    const isMatch = items.every((char, index) => char === currentBuffer.charAt(position + index));
    if (isMatch) return { length: items.length, result: rule.cdr };
  }
  return null;
}

function translationAt(table: LispString | CharTable, position: number, end: number): Translation | null {
  const buffer = currentBuffer;
  const char = buffer.charAt(position);
  let result: Value = nil;
  if (table instanceof CharTable) result = table.get(char);
  else if (char < table.length) result = buffer.multibyte ? table.charAt(char) : table.at(char);
  if (result instanceof Cons) return matchRule(result, position, end);
  return result !== char && (isCharacter(result) || result instanceof LispVector) ? { length: 1, result } : null;
}

/** Returns how many characters it has put at `position`. */
function applyTranslation({ length, result }: Translation, position: number): number {
  const buffer = currentBuffer;
  const chars = result instanceof LispVector ? result.items.map(checkCharacter) : [checkCharacter(result)];
  const isSameSize = !buffer.multibyte || charByteLength(chars[0]) === charByteLength(buffer.charAt(position));
  if (length === 1 && isCharacter(result) && isSameSize) {
    overwriteChar(buffer, position, buffer.multibyte ? result : result & 0xff);
    signalAfterChange(position, 1, 1);
  } else {
    replaceRange(position, position + length, stringFromElements(chars, true));
  }
  return chars.length;
}

defun('translate-region-internal', { min: 3, max: 3 }, (start, end, table) => {
  const [from, last] = checkRegion(start, end);
  const isTable = table instanceof CharTable && table.subtype === intern('translation-table');
  if (!(table instanceof LispString || isTable)) return error('Not a translation table');
  prepareToOverwrite(from, last);
  let changed = 0;
  for (let position = from, to = last; position < Math.min(to, currentBuffer.end);) {
    const translation = translationAt(table, position, Math.min(to, currentBuffer.end));
    if (translation === null) {
      position++;
      continue;
    }
    const length = applyTranslation(translation, position);
    changed += length;
    position += length;
    to += length - translation.length;
  }
  return changed;
});

/** Moves a range back to `target`, with its properties, and tells nothing else. */
function moveBack(buffer: LispBuffer, from: number, to: number, target: number): void {
  const { text } = buffer;
  const elements = text.slice(from - 1, to - 1);
  const properties = text.intervals?.slice(from - 1, to - 1) ?? null;
  text.delete(from - 1, to - 1);
  propertiesDeleted(buffer, from, to);
  text.insertElements(target - 1, elements);
  propertiesInserted(buffer, target, to - from, properties, false);
}

const READ_REGIONS = `(if (< (length mark-ring) 2)
  (error "Other region must be marked before transposing two regions")
  (let* ((num (if current-prefix-arg (prefix-numeric-value current-prefix-arg) 0))
         (ring-length (length mark-ring))
         (eltnum (mod num ring-length))
         (eltnum2 (mod (1+ num) ring-length)))
    (list (point) (mark) (elt mark-ring eltnum) (elt mark-ring eltnum2))))`;

defun('transpose-regions', { min: 4, max: 5, interactive: READ_REGIONS }, (a, b, c, d, leavesMarkers) => {
  const buffer = currentBuffer;
  const regions = [checkRegion(a, b), checkRegion(c, d)];
  const [[start1, end1], [start2, end2]] = regions[1][0] < regions[0][1] ? regions.reverse() : regions;
  if (start2 < end1) error('Transposed regions overlap');
  const length1 = end1 - start1;
  const length2 = end2 - start2;
  if (end1 === start2 && (length1 === 0 || length2 === 0)) return nil;
  prepareToOverwrite(start1, end2);
  if (end2 > buffer.end) outOfRange(buffer, start1, end2);
  const bytes = (from: number, to: number): number => buffer.positionToByte(to) - buffer.positionToByte(from);
  if (isRecordingUndo(buffer) && end1 < start2 && length1 === length2 && bytes(start1, end1) === bytes(start2, end2)) {
    recordRange(buffer, start1, end1);
    recordRange(buffer, start2, end2);
  } else {
    recordRange(buffer, start1, end2);
  }
  moveBack(buffer, end1, start2, start1);
  moveBack(buffer, start2, end2, start1);
  if (leavesMarkers === nil) {
    const follow = (position: number): number => {
      if (position < start1 || position >= end2) return position;
      if (position < end1) return position + end2 - end1;
      return position < start2 ? position + length2 - length1 : position - (start2 - start1);
    };
    buffer.text.markers.rearrange(start1, end2, follow);
    for (const member of buffer.family ?? [buffer]) member.point = member.clip(follow(member.point));
  }
  signalAfterChange(start1, end2 - start1, end2 - start1);
  return nil;
});
