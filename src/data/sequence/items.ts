/** The elements of any sequence. */
import { BULK, reserveBulk, WORD } from '../../object/allocation.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { CharTable } from '../../object/char-table.ts';
import { Cons } from '../../object/cons.ts';
import { Closure } from '../../object/function.ts';
import { listToArray } from '../../object/list.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispVector } from '../../object/vector.ts';

/** Beyond these lengths the engine would end the process rather than refuse. */
export const LONGEST_VECTOR = 2 ** 26;
export const LONGEST_STRING = 2 ** 29 - 24;

/** Refuses an allocation of `bytes`. It is still announced, since an application's limit comes first. */
export function memoryExhausted(bytes: number): never {
  reserveBulk(bytes);
  return error('Memory exhausted--use C-x s then exit and restart Emacs');
}

export function isArray(value: Value): value is LispVector | LispString | BoolVector | CharTable {
  return (
    value instanceof LispVector ||
    value instanceof LispString ||
    value instanceof BoolVector ||
    value instanceof CharTable
  );
}

/** The elements, for reading only: a vector gives its own array. */
export function sequenceItems(sequence: Value): readonly Value[] {
  if (sequence instanceof Cons || sequence === nil) return listToArray(sequence);
  if (sequence instanceof LispVector) return sequence.items;
  if (sequence instanceof Closure) return sequence.slots();
  const items: Value[] = [];
  if ((sequence instanceof LispString || sequence instanceof BoolVector) && sequence.length > BULK) {
    if (sequence.length > LONGEST_VECTOR) memoryExhausted(WORD * sequence.length);
    reserveBulk(WORD * sequence.length);
  }
  if (sequence instanceof LispString) {
    for (let at = 0; at < sequence.length; at++) items.push(sequence.at(at));
  } else if (sequence instanceof BoolVector) {
    for (let at = 0; at < sequence.length; at++) items.push(truth(sequence.get(at)));
  } else {
    wrongType('sequencep', sequence);
  }
  return items;
}
