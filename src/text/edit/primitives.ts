/** The primitives that insert, delete, copy and compare text. */
import { call0, call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { byteToChar, isCharacter } from '../../object/character.ts';
import { checkCharacter, checkFixnum, checkPosition } from '../../object/check.ts';
import { emptyString } from '../../object/empty.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { outOfRange, signal, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { checkLive, checkRegion, currentBuffer, withCurrentBuffer } from '../buffer/current.ts';
import { widen } from '../buffer/restriction.ts';
import { existingBuffer } from '../buffer/registry.ts';
import { bufferSavedSize, caseFoldSearch } from '../buffer/variables.ts';
import { canonicalChar, downcaseChar } from '../case/table.ts';
import { deleteRange, Edit, extractRange, insertChar, insertFromBuffer, insertString } from './change.ts';
import { bufferSubstring, fontifyForAccess } from './substring.ts';

/** Inserts a string or a character. */
export function insertValue(value: Value, options: number = Edit.plain): void {
  if (value instanceof LispString) insertString(value, options);
  else if (isCharacter(value)) insertChar(value, 1, options);
  else wrongType('char-or-string-p', value);
}

function defineInsertion(name: string, options: number): void {
  defun(name, { min: 0, max: 'many' }, (values) => {
    for (const value of values) insertValue(value, options);
    return nil;
  });
}

defineInsertion('insert', Edit.plain);
defineInsertion('insert-and-inherit', Edit.inherit);
defineInsertion('insert-before-markers', Edit.beforeMarkers);
defineInsertion('insert-before-markers-and-inherit', Edit.beforeMarkers | Edit.inherit);

const READ_CHARACTER = `(list (read-char-by-name "Insert character (Unicode name or hex): ")
  (prefix-numeric-value current-prefix-arg) t)`;

defun('insert-char', { min: 1, max: 3, interactive: READ_CHARACTER }, (char, count, inherit) => {
  insertChar(checkCharacter(char), count === nil ? 1 : checkFixnum(count), inherit === nil ? Edit.plain : Edit.inherit);
  return nil;
});

defun('insert-byte', { min: 2, max: 3 }, (value, count, inherit) => {
  const byte = checkFixnum(value);
  if (byte < 0 || byte > 0xff) outOfRange(value, 0, 0xff);
  insertChar(byteToChar(byte), count === nil ? 1 : checkFixnum(count), inherit === nil ? Edit.plain : Edit.inherit);
  return nil;
});

/** An accessible range of `buffer`, all of it by default. */
function rangeIn(buffer: LispBuffer, start: Value, end: Value): [from: number, to: number] {
  const first = start === nil ? buffer.begin : checkPosition(start);
  const second = end === nil ? buffer.end : checkPosition(end);
  const from = Math.min(first, second);
  const to = Math.max(first, second);
  if (from < buffer.begin || to > buffer.end) outOfRange(start, end);
  return [from, to];
}

defun('insert-buffer-substring', { min: 1, max: 3 }, (name, start, end) => {
  const source = checkLive(existingBuffer(name));
  const [from, to] = rangeIn(source, start, end);
  withCurrentBuffer(source, () => {
    fontifyForAccess(from, to);
  });
  insertFromBuffer(source, from, to);
  return nil;
});

defun('delete-region', { min: 2, max: 2, interactive: 'r' }, (start, end) => {
  const [from, to] = checkRegion(start, end);
  deleteRange(from, to);
  return nil;
});

defun('delete-and-extract-region', { min: 2, max: 2 }, (start, end) => {
  const [from, to] = checkRegion(start, end);
  return from === to ? emptyString(false) : extractRange(from, to);
});

const amalgamate = intern('undo-auto-amalgamate');

/** Lets a run of one-character commands be undone as one. */
export function amalgamateUndo(): void {
  if (amalgamate.definition !== nil) call0(amalgamate);
}

defun('delete-char', { min: 1, max: 2, interactive: 'p\nP' }, (n, kill) => {
  const count = checkFixnum(n);
  if (Math.abs(count) < 2) amalgamateUndo();
  if (kill !== nil) {
    call1(intern('kill-forward-chars'), n);
    return nil;
  }
  const { point, begin, end } = currentBuffer;
  if (point + count < begin) signal('beginning-of-buffer');
  if (point + count > end) signal('end-of-buffer');
  if (count < 0) deleteRange(point + count, point);
  else deleteRange(point, point + count);
  return nil;
});

defun('erase-buffer', { min: 0, max: 0, interactive: '*' }, () => {
  widen();
  deleteRange(1, currentBuffer.limit);
  currentBuffer.lastWindowStart = 1;
  // Otherwise auto-saving would take the new text for a shrunken old one.
  bufferSavedSize.value = 0;
  return nil;
});

onBoot(() => {
  putProperty(intern('erase-buffer'), intern('disabled'), t);
});

defun('buffer-substring', { min: 2, max: 2 }, (start, end) => {
  const [from, to] = checkRegion(start, end);
  return bufferSubstring(from, to);
});

defun('buffer-substring-no-properties', { min: 2, max: 2 }, (start, end) => {
  const [from, to] = checkRegion(start, end);
  return bufferSubstring(from, to, false);
});

defun('buffer-string', { min: 0, max: 0 }, () => bufferSubstring(currentBuffer.begin, currentBuffer.end));

defun('compare-buffer-substrings', { min: 6, max: 6 }, (name1, start1, end1, name2, start2, end2) => {
  const first = name1 === nil ? currentBuffer : checkLive(existingBuffer(name1));
  const [from1, to1] = rangeIn(first, start1, end1);
  const second = name2 === nil ? currentBuffer : checkLive(existingBuffer(name2));
  const [from2, to2] = rangeIn(second, start2, end2);
  const folds = caseFoldSearch.isSet;
  const common = Math.min(to1 - from1, to2 - from2);
  for (let index = 0; index < common; index++) {
    const a = first.multibyteCharAt(from1 + index);
    const b = second.multibyteCharAt(from2 + index);
    const difference = a !== b && folds ? canonicalChar(a) - canonicalChar(b) : a - b;
    if (difference !== 0) return Math.sign(difference) * (index + 1);
  }
  maybeQuit(common);
  return Math.sign(to1 - from1 - (to2 - from2)) * (common + 1);
});

defun('char-equal', { min: 2, max: 2 }, (first, second) => {
  const a = checkCharacter(first);
  const b = checkCharacter(second);
  if (a === b || !caseFoldSearch.isSet) return truth(a === b);
  const asChar = (code: number): number => (currentBuffer.multibyte || code > 0xff ? code : byteToChar(code));
  return truth(downcaseChar(asChar(a)) === downcaseChar(asChar(b)));
});
