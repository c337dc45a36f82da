/** Words: runs of word constituents, which also end where the script changes. */
import { call2 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { CharTable } from '../../object/char-table.ts';
import { checkFixnum } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { LispSymbol, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, setPoint } from '../buffer/current.ts';
import { charScriptTable } from '../character/variables.ts';
import { constrainToField } from '../property/field.ts';
import { hasCategory } from './category.ts';
import { isAmong, QUOTING_CLASSES, SyntaxClass } from './code.ts';
import { Scanner } from './scanner.ts';
import {
  wordBoundaryFunctions,
  wordCombiningCategories,
  wordSeparatingCategories,
  wordsIncludeEscapes,
} from './variables.ts';

/** Whether `category` is nil, or one that `char` has and `neighbour` lacks. */
function isDistinguishedBy(category: Value, char: number, neighbour: number): boolean {
  if (typeof category !== 'number') return category === nil;
  return category >= 0 && hasCategory(char, category) && !hasCategory(neighbour, category);
}

/** Whether a word ends between the word constituents `before` and `after`. */
export function separatesWords(before: number, after: number): boolean {
  const scripts = charScriptTable.value;
  const isSameScript = !(scripts instanceof CharTable) || scripts.get(before) === scripts.get(after);
  const exceptions = isSameScript ? wordSeparatingCategories : wordCombiningCategories;
  for (let tail = exceptions.value; tail instanceof Cons; tail = tail.cdr) {
    const pair = tail.car;
    if (pair instanceof Cons && isDistinguishedBy(pair.car, before, after)) {
      if (isDistinguishedBy(pair.cdr, after, before)) return isSameScript;
    }
  }
  return !isSameScript;
}

function boundaryFunctionFor(char: number): LispSymbol | null {
  const table = wordBoundaryFunctions.value;
  const finder = table instanceof CharTable ? table.get(char) : nil;
  return finder instanceof LispSymbol && finder.definition !== nil ? finder : null;
}

function continuesWord(scanner: Scanner, position: number): boolean {
  const before = scanner.charAt(position - 1);
  const after = scanner.charAt(position);
  return (before | after) < 0x80 || !separatesWords(before, after);
}

function nextWordEnd(from: number, classes: number): number {
  const scanner = new Scanner();
  const { end } = scanner;
  const start = scanner.find(from, end, classes, 0);
  if (start >= end) return 0;
  const finder = boundaryFunctionFor(scanner.charAt(start));
  let position = start + 1;
  if (finder !== null) {
    const found = call2(finder, start, end);
    return typeof found === 'number' && found > position && found <= currentBuffer.end ? found : position;
  }
  while (position < end && isAmong(scanner.codeAt(position), classes) && continuesWord(scanner, position)) position++;
  return position;
}

function previousWordStart(from: number, classes: number): number {
  const scanner = new Scanner();
  const { begin } = scanner;
  let position = scanner.findBackward(from, begin, classes, 0) - 1;
  if (position < begin) return 0;
  const finder = boundaryFunctionFor(scanner.charAt(position));
  if (finder !== null) {
    const found = call2(finder, position, begin);
    return typeof found === 'number' && found < position && found >= currentBuffer.begin ? found : position;
  }
  while (position > begin && isAmong(scanner.codeAt(position - 1), classes) && continuesWord(scanner, position)) {
    position--;
  }
  return position;
}

/** The position `count` words from `from` in the current buffer, or 0 if there are not that many. */
export function scanWords(from: number, count: number): number {
  const classes = (1 << SyntaxClass.word) | (wordsIncludeEscapes.isSet ? QUOTING_CLASSES : 0);
  let position = from;
  for (let left = Math.abs(count); left > 0 && position !== 0; left--) {
    const start = currentBuffer.clip(position);
    position = count > 0 ? nextWordEnd(start, classes) : previousWordStart(start, classes);
    maybeQuit();
  }
  return position;
}

defun('forward-word', { min: 0, max: 1, interactive: '^p' }, (argument) => {
  const count = argument === nil ? 1 : checkFixnum(argument);
  const found = scanWords(currentBuffer.point, count);
  const edge = count > 0 ? currentBuffer.end : currentBuffer.begin;
  const position = constrainToField(found === 0 ? edge : found, currentBuffer.point);
  setPoint(currentBuffer.clip(position));
  return truth(position === found);
});
