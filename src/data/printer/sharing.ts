/**
 * Finding shared structure for `print-circle`. In `print-number-table`, t marks an object that was
 * met once, -N one that needs the label N, N one whose label is printed, and a string its stand-in.
 */
import { defun } from '../../eval/define.ts';
import { maybeQuit } from '../../eval/poll.ts';
import { CharTable, SubCharTable } from '../../object/char-table.ts';
import { Cons } from '../../object/cons.ts';
import { Closure } from '../../object/function.ts';
import { HashTable, makeHashTable } from '../../object/hash-table.ts';
import { forEachPropertyRun } from '../../object/interval/string.ts';
import { LispString } from '../../object/string.ts';
import { LispSymbol, t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { slotsOf } from './parts.ts';
import { printCircle, printContinuousNumbering, printGensym, printNumberTable } from './settings.ts';

let lastLabel = 0;

export function canBeShared(value: Value): boolean {
  if (value instanceof LispSymbol) return value.home !== 'initial' && printGensym.isSet;
  return (
    value instanceof Cons ||
    value instanceof LispString ||
    value instanceof LispVector ||
    value instanceof LispRecord ||
    value instanceof Closure ||
    value instanceof HashTable ||
    value instanceof CharTable ||
    value instanceof SubCharTable
  );
}

function partsOf(value: Value): readonly Value[] {
  if (value instanceof HashTable) return value.entries();
  if (!(value instanceof LispString)) return slotsOf(value)?.items ?? [];
  const plists: Value[] = [];
  forEachPropertyRun(value, (_start, _end, plist) => plists.push(plist));
  return plists;
}

/** Adds to `seen` what is reachable from `root`, and numbers what is met again, in that order. */
function survey(root: Value, seen: Pick<HashTable, 'get' | 'put'>): void {
  const labelsSymbols = printContinuousNumbering.isSet;
  const pending = [root];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (!canBeShared(value)) continue;
    maybeQuit();
    const state = seen.get(value) ?? nil;
    if (state !== nil || (labelsSymbols && value instanceof LispSymbol)) {
      if (state === nil || state === t) seen.put(value, -++lastLabel);
      continue;
    }
    seen.put(value, t);
    if (value instanceof Cons) {
      pending.push(value.cdr, value.car);
    } else {
      const parts = partsOf(value);
      for (let at = parts.length - 1; at >= 0; at--) pending.push(parts[at]);
    }
  }
}

function numberTable(): HashTable {
  const table = printNumberTable.value;
  return table instanceof HashTable ? table : (printNumberTable.value = makeHashTable('eq'));
}

/** The labels for printing `root`, or `null` if none are wanted. */
export function findSharing(root: Value): HashTable | null {
  if (printNumberTable.value === nil) {
    lastLabel = 0;
  } else if (!printContinuousNumbering.isSet) {
    lastLabel = 0;
    printNumberTable.value = nil;
  }
  if (!printCircle.isSet || !canBeShared(root)) return null;
  const table = numberTable();
  // Most objects are met only once, and a plain set holds those more cheaply than the table.
  const once = new Set<Value>();
  survey(root, {
    get: (value) => table.get(value) ?? (once.has(value) ? t : undefined),
    put(value, state) {
      if (state === t) once.add(value);
      else table.put(value, state);
    },
  });
  return table;
}

defun('print--preprocess', { min: 1, max: 1 }, (object) => {
  if (!printCircle.isSet) return nil;
  lastLabel = 0;
  if (canBeShared(object)) survey(object, numberTable());
  return nil;
});
