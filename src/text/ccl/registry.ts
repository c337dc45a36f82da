/** Programs of the Code Conversion Language by name, and the tables that they refer to by number. */
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { checkSymbol, checkVector } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import { getProperty, putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { defineRoot } from '../../object/persistence.ts';
import { error, wrongType } from '../../object/signal.ts';
import { asSymbol, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';

export const codeConversionMapVector = defvar('code-conversion-map-vector', () => new LispVector(filledArray(16, nil)));
export const translationHashTableVector = defvar('translation-hash-table-vector', nil);
defvar('font-ccl-encoder-alist', nil);

const programIndex = intern('ccl-program-idx');
const mapId = intern('code-conversion-map-id');
const NUMBERING_PROPERTIES = [intern('translation-table-id'), mapId, programIndex];

/** A program starts with its buffer magnification, and the address of its end-of-input code. */
export const HEADER_SIZE = 2;

/** The code is nil for a name that is only reserved. */
const programs = defineRoot<{ name: Value; code: Value }[]>('ccl-programs', () => []);

/** The number that a word of code stands for: null if it names what has none yet, undefined if it is no word. */
function resolveWord(word: Value): number | null | undefined {
  if (typeof word === 'number') return word === (word | 0) ? word : undefined;
  const symbol = asSymbol(word instanceof Cons ? word.car : word);
  if (symbol === undefined) return undefined;
  const numbers = (word instanceof Cons ? [word.cdr] : NUMBERING_PROPERTIES).map((key) => getProperty(symbol, key));
  return numbers.find((number) => typeof number === 'number') ?? null;
}

function isWellFormed(code: Value): code is LispVector {
  if (!(code instanceof LispVector) || code.items.length <= HEADER_SIZE) return false;
  const [magnification, end] = code.items;
  if (typeof magnification !== 'number' || magnification < 0) return false;
  if (typeof end !== 'number' || end < 0 || end > code.items.length) return false;
  return code.items.every((word) => resolveWord(word) !== undefined);
}

function link(code: Value): Int32Array | null {
  if (!isWellFormed(code)) return null;
  const words = code.items.map(resolveWord);
  return words.every((word) => typeof word === 'number') ? Int32Array.from(words) : null;
}

/** The code of the program that was registered as number `index`, if it can run. */
export function numberedProgram(index: Value): Int32Array | null {
  return typeof index === 'number' && index >= 0 ? link(programs.value.at(index)?.code ?? nil) : null;
}

/** The code of a program that is given by name or as a vector. */
export function linkProgram(program: Value): Int32Array {
  const symbol = asSymbol(program);
  const code = symbol === undefined ? link(program) : numberedProgram(getProperty(symbol, programIndex));
  return code ?? error('Invalid CCL program');
}

function isProgram(object: Value): boolean {
  const symbol = asSymbol(object);
  if (symbol === undefined) return link(object) !== null;
  const index = getProperty(symbol, programIndex);
  return typeof index === 'number' && index >= 0 && index < programs.value.length;
}

export function checkCclProgram(object: Value): Value {
  return isProgram(object) ? object : wrongType('cclp', object);
}

defun('ccl-program-p', { min: 1, max: 1 }, (object) => truth(isProgram(object)));

defun('register-ccl-program', { min: 2, max: 2 }, (name, code) => {
  const symbol = checkSymbol(name);
  if (code !== nil && !isWellFormed(checkVector(code))) error('Error in CCL program');
  const known = programs.value.findIndex((program) => program.name === name);
  const index = known < 0 ? programs.value.length : known;
  programs.value[index] = { name, code };
  putProperty(symbol, programIndex, index);
  return index;
});

defun('register-code-conversion-map', { min: 2, max: 2 }, (name, map) => {
  const symbol = checkSymbol(name);
  checkVector(map);
  const table = codeConversionMapVector.value;
  if (!(table instanceof LispVector)) return error('Invalid code-conversion-map-vector');
  const { items } = table;
  const found = items.findIndex((slot) => !(slot instanceof Cons) || slot.car === name);
  const index = found < 0 ? items.length : found;
  if (found < 0) codeConversionMapVector.value = new LispVector([...items, ...filledArray(items.length + 1, nil)]);
  checkVector(codeConversionMapVector.value).items[index] = cons(name, map);
  putProperty(symbol, intern('code-conversion-map'), map);
  putProperty(symbol, mapId, index);
  return index;
});
