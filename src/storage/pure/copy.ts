/** `purecopy`. While `purify-flag` is a hash table, it maps each pure object to itself, so that equal ones are shared. */
import { printToText } from '../../data/printer/printer.ts';
import { stringByteLength } from '../../data/string/construction.ts';
import { loadTrueFileName } from '../../data/reader/variables.ts';
import { makeClosure } from '../../eval/closure.ts';
import { defun } from '../../eval/define.ts';
import { defvar } from '../../eval/defvar.ts';
import { dumpMode, purifyFlag } from '../../eval/mode.ts';
import { quoted } from '../../eval/quoting.ts';
import { WORD } from '../../object/allocation.ts';
import { BoolVector } from '../../object/bool-vector.ts';
import { CharTable } from '../../object/char-table.ts';
import { Cons } from '../../object/cons.ts';
import { Closure } from '../../object/function.ts';
import { HashTable, makeHashTable } from '../../object/hash-table.ts';
import { checkAcyclic } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineRoot } from '../../object/persistence.ts';
import { error } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import type { Value } from '../../object/value.ts';
import { LispRecord, LispVector } from '../../object/vector.ts';
import { isInLibrary } from '../../system/load/library.ts';
import { showMessage } from '../../system/message/message.ts';
import { Marker } from '../../text/marker/marker.ts';
import { Overlay } from '../../text/overlay/overlay.ts';
import { objectSizes } from '../sizes.ts';
import { isPure, makePure, pureObjects } from './seal.ts';

/** At first, only the empty vector and the two empty strings are shared and unchangeable. */
const bytesUsed = defvar('pure-bytes-used', () => objectSizes().vector + 2 * objectSizes().string, { type: 'integer' });

/** Serves for sharing while `purify-flag` is not itself a table. */
const ownTable = defineRoot('pure-table', () => makeHashTable('equal'));

function sizeOf(object: Value): number {
  const sizes = objectSizes();
  if (object instanceof Cons) return sizes.cons;
  if (object instanceof LispFloat) return sizes.float;
  if (object instanceof LispString) return sizes.string + stringByteLength(object);
  if (object instanceof LispVector) return sizes.vector + WORD * object.items.length;
  if (object instanceof LispRecord) return sizes.vector + WORD * object.slots.length;
  if (object instanceof HashTable) return sizes.vector + 4 * WORD * object.count;
  return object instanceof Closure ? sizes.vector + WORD * object.size : 0;
}

function adopt(copy: Value): void {
  makePure(copy);
  bytesUsed.value = bytesUsed.integerOr(0) + sizeOf(copy);
}

/** Makes the fresh `copy` pure, unless there is an equal pure object. */
function share(copy: Value): Value {
  const table = purifyFlag.value instanceof HashTable ? purifyFlag.value : ownTable.value;
  const known = table.get(copy);
  if (known !== undefined && isPure(known)) return known;
  adopt(copy);
  table.put(copy, copy);
  return copy;
}

/** Pure conses by their cdr and car. Their parts are shared already, and `equal` hashes see only the start of a list. */
let cells: Map<Value, Map<Value, Cons>> | undefined;

function cellsBefore(rest: Value): Map<Value, Cons> {
  if (cells === undefined) {
    cells = new Map();
    for (const object of pureObjects.value) if (object instanceof Cons) cellsBefore(object.cdr).set(object.car, object);
  }
  const known = cells.get(rest) ?? new Map<Value, Cons>();
  cells.set(rest, known);
  return known;
}

function pureCons(rest: Value, item: Value): Value {
  const known = cellsBefore(rest);
  const cell = known.get(item) ?? new Cons(item, rest);
  if (!isPure(cell)) adopt(cell);
  known.set(item, cell);
  return cell;
}

function copyList(list: Cons): Value {
  checkAcyclic(list);
  const items: Value[] = [];
  let tail: Value = list;
  for (; tail instanceof Cons && !isPure(tail); tail = tail.cdr) items.push(purify(tail.car));
  const copy = items.reduceRight(pureCons, purify(tail));
  if (purifyFlag.value instanceof HashTable) purifyFlag.value.put(copy, copy);
  return copy;
}

function copyString(string: LispString): Value {
  if (string.intervals?.hasProperties() === true) {
    showMessage(`Dropping text-properties while making string ${quoted(string.text)} pure`);
  }
  return share(string.slice(0, string.length));
}

function copyTable(table: HashTable): Value {
  if (!table.purecopy || table.weakness !== null) return table;
  const copy = table.copy();
  copy.setEntries(table.entries().map(purify));
  return share(copy);
}

function purifyOpaque(object: Opaque): Value {
  if (object instanceof HashTable) return copyTable(object);
  if (object instanceof Marker) return error('Attempt to copy a marker to pure storage', object);
  if (object instanceof Overlay || object instanceof CharTable || object instanceof BoolVector) return object;
  return error(`Don't know how to purify: ${printToText(object, true)}`);
}

function purify(object: Value): Value {
  if (isPure(object)) return object;
  if (object instanceof Cons) return copyList(object);
  if (object instanceof LispString) return object.length === 0 ? object : copyString(object);
  if (object instanceof LispFloat) return share(new LispFloat(object.value));
  if (object instanceof LispVector) {
    return object.items.length === 0 ? object : share(new LispVector(object.items.map(purify)));
  }
  if (object instanceof LispRecord) return share(new LispRecord(object.slots.map(purify)));
  if (object instanceof Closure && object.slot(1) instanceof LispString)
    return share(makeClosure(object.slots().map(purify)));
  return object instanceof Opaque ? purifyOpaque(object) : object;
}

/**
 * What GNU's library preloads stays as it is. GNU Emacs 30 can write to that too once it is dumped,
 * and sealed conses among it would slow all the code that meets them.
 */
function isPreloadingLibrary(): boolean {
  const file = loadTrueFileName.value;
  return dumpMode.isSet && (!(file instanceof LispString) || isInLibrary(file.text));
}

defun('purecopy', { min: 1, max: 1 }, (object) =>
  purifyFlag.isSet && !isPreloadingLibrary() ? purify(object) : object,
);
