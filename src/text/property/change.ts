/**
 * Changing text properties. In a buffer, that is a modification like any other, with hooks and undo
 * records, unless every character already has what is asked for.
 */
import { defun } from '../../eval/define.ts';
import { checkPosition, checkString } from '../../object/check.ts';
import { Cons, cons } from '../../object/cons.ts';
import {
  copyPlist,
  findProperty,
  forEachProperty,
  hasProperties,
  withoutProperty,
  withProperty,
} from '../../object/interval/plist.ts';
import type { Run } from '../../object/interval/run.ts';
import { addStringProperties, checkPropertyList } from '../../object/interval/string.ts';
import { IntervalTree } from '../../object/interval/tree.ts';
import { checkAcyclic, list, listFrom, listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { eq, LispSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { currentBuffer, withCurrentBuffer } from '../buffer/current.ts';
import { prepareToModifyProperties, signalAfterChange } from '../edit/hooks.ts';
import { recordPropertyChange } from '../undo/record.ts';
import { checkHolder, checkRangeIn, type Holder, intervalsOf, originOf } from './holder.ts';

const faceSymbol = intern('face');

/** Hears of the old value of a property of the run from `start`, before it changes. */
type Recorder = (start: number, run: Run, property: Value, oldValue: Value) => void;

const recordNothing: Recorder = () => undefined;

const recordForUndo: Recorder = (start, run, property, oldValue) => {
  recordPropertyChange(currentBuffer, start + 1, run.length, property, oldValue);
};

/** One way to change properties. `operand` is a property list, or what else the primitive was given. */
interface Change {
  affects(plist: Value, operand: Value): boolean;
  /** Changes the range, which counts from 0. */
  apply(tree: IntervalTree, from: number, to: number, operand: Value, record: Recorder): void;
}

/** A change that treats each run on its own, and leaves those whole that it does not affect. */
function runByRun(
  affects: Change['affects'],
  edit: (run: Run, start: number, operand: Value, record: Recorder) => void,
): Change {
  return {
    affects,
    apply(tree, from, to, operand, record) {
      for (let position = from; position < to;) {
        let run = tree.runAt(position);
        if (affects(run.plist, operand)) edit((run = tree.isolate(position, to)), position, operand, record);
        position = tree.foundStart + run.length;
      }
    },
  };
}

/** Adds properties. `merge` gives the new value of one that is there already with another value. */
function adding(merge: (value: Value, oldValue: Value) => Value): Change {
  return runByRun(
    (plist, added) => !hasProperties(plist, added),
    (run, start, added, record) => {
      for (let tail = added; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr) {
        const value = tail.cdr.car;
        const cell = findProperty(run.plist, tail.car);
        if (cell !== null && eq(cell.car, value)) continue;
        record(start, run, tail.car, cell === null ? nil : cell.car);
        if (cell === null) run.plist = cons(tail.car, cons(value, run.plist));
        else cell.car = merge(value, cell.car);
      }
    },
  );
}

/** A list of attributes is one face. */
function asFaceList(faces: Value): Value {
  const isList = faces instanceof Cons && !(faces.car instanceof LispSymbol && faces.car.isKeyword);
  return isList ? faces : list(faces);
}

const ADD = adding((value) => value);
const PREPEND_FACE = adding((face, faces) => cons(face, asFaceList(faces)));
const APPEND_FACE = adding((face, faces) => listFrom([...listToArray(asFaceList(faces)), face]));

/** Removes the properties that a list names, with `step` giving the tail that has the next name. */
function removing(step: (tail: Cons) => Value): Change {
  return runByRun(
    (plist, names) => {
      for (let tail = names; tail instanceof Cons; tail = step(tail)) {
        if (findProperty(plist, tail.car) !== null) return true;
      }
      return false;
    },
    (run, start, names, record) => {
      for (let tail = names; tail instanceof Cons; tail = step(tail)) {
        const cell = findProperty(run.plist, tail.car);
        if (cell === null) continue;
        record(start, run, tail.car, cell.car);
        run.plist = withoutProperty(run.plist, tail.car);
      }
    },
  );
}

const REMOVE = removing((tail) => (tail.cdr instanceof Cons ? tail.cdr.cdr : nil));
const REMOVE_LISTED = removing((tail) => tail.cdr);

function recordReplacement(run: Run, start: number, plist: Value, record: Recorder): void {
  forEachProperty(run.plist, (property, value) => {
    const cell = findProperty(plist, property);
    if (cell === null || !eq(cell.car, value)) record(start, run, property, value);
  });
  forEachProperty(plist, (property) => {
    if (findProperty(run.plist, property) === null) record(start, run, property, nil);
  });
}

const REPLACE: Change = {
  affects: () => true,
  apply(tree, from, to, plist, record) {
    for (let position = from; position < to && record !== recordNothing;) {
      const wholeLength = tree.runAt(position).length;
      const run = tree.isolate(position, to);
      // As in Emacs, undo does not learn what a run had that is replaced only in part.
      if (run.length < wholeLength) run.plist = nil;
      recordReplacement(run, position, plist, record);
      position += run.length;
    }
    tree.set(from, to, copyPlist(plist));
  },
};

/** Whether `change` would do anything to the range, which counts from 0. */
function isAffected(tree: IntervalTree | null, from: number, to: number, change: Change, operand: Value): boolean {
  if (tree === null) return operand !== nil && change.affects(nil, operand);
  let run: Run | null = tree.runAt(from);
  for (let start = tree.foundStart; run !== null && start < to; run = run.next) {
    if (change.affects(run.plist, operand)) return true;
    start += run.length;
  }
  return false;
}

function changeCurrentBuffer(from: number, to: number, change: Change, operand: Value): void {
  prepareToModifyProperties(from, to);
  // The hooks may have changed the text.
  const { text } = currentBuffer;
  const end = Math.min(to - 1, text.length);
  if (from - 1 < end) {
    const record = currentBuffer.undoCell.value === t ? recordNothing : recordForUndo;
    change.apply((text.intervals ??= new IntervalTree(text.length)), from - 1, end, operand, record);
  }
  signalAfterChange(from, to - from, to - from);
}

/** Makes the change between two positions that Lisp gave, and says whether there was anything to do. */
function changeProperties(start: Value, end: Value, holder: Holder, change: Change, operand: Value): boolean {
  const first = checkPosition(start);
  const second = checkPosition(end);
  const from = Math.min(first, second);
  const to = Math.max(first, second);
  checkRangeIn(holder, from, to, start, end);
  const origin = originOf(holder);
  if (from === to || !isAffected(intervalsOf(holder), from - origin, to - origin, change, operand)) return false;
  if (holder instanceof LispString) {
    change.apply((holder.intervals ??= new IntervalTree(holder.length)), from, to, operand, recordNothing);
  } else if (holder === currentBuffer) {
    changeCurrentBuffer(from, to, change, operand);
  } else {
    withCurrentBuffer(holder, () => {
      changeCurrentBuffer(from, to, change, operand);
    });
  }
  return true;
}

defun('add-text-properties', { min: 3, max: 4 }, (start, end, properties, object) => {
  const plist = checkPropertyList(properties);
  return truth(plist !== nil && changeProperties(start, end, checkHolder(object), ADD, plist));
});

defun('put-text-property', { min: 4, max: 5 }, (start, end, property, value, object) => {
  changeProperties(start, end, checkHolder(object), ADD, cons(property, cons(value, nil)));
  return nil;
});

defun('add-face-text-property', { min: 3, max: 5 }, (start, end, face, append, object) => {
  const change = append === nil ? PREPEND_FACE : APPEND_FACE;
  changeProperties(start, end, checkHolder(object), change, list(faceSymbol, face));
  return nil;
});

defun('set-text-properties', { min: 3, max: 4 }, (start, end, properties, object) => {
  const plist = checkPropertyList(properties);
  if (object instanceof LispString && plist === nil && start === 0 && end === object.length) {
    const hadProperties = object.intervals !== null;
    object.intervals = null;
    return truth(hadProperties);
  }
  return truth(changeProperties(start, end, checkHolder(object), REPLACE, plist));
});

defun('remove-text-properties', { min: 3, max: 4 }, (start, end, properties, object) =>
  truth(changeProperties(start, end, checkHolder(object), REMOVE, checkPropertyList(properties))),
);

defun('remove-list-of-text-properties', { min: 3, max: 4 }, (start, end, names, object) => {
  checkAcyclic(names);
  return truth(changeProperties(start, end, checkHolder(object), REMOVE_LISTED, names));
});

export const propertize = defun('propertize', { min: 1, max: 'many' }, (args) => {
  if (args.length % 2 === 0) signal('wrong-number-of-arguments', intern('propertize'), args.length);
  const source = checkString(args[0]);
  const string = source.slice(0, source.length);
  let plist: Value = nil;
  if (source.intervals === null) {
    for (let at = args.length - 2; at > 0; at -= 2) plist = withProperty(plist, args[at], args[at + 1]);
    if (plist !== nil && string.length > 0) string.intervals = new IntervalTree(string.length, plist);
  } else {
    for (let at = 1; at < args.length; at += 2) plist = cons(args[at], cons(args[at + 1], plist));
    string.intervals = source.intervals.copy();
    addStringProperties(string, 0, string.length, plist);
  }
  return string;
});
