/** What insertion and deletion owe to text properties: protection, hooks, and keeping the runs in step. */
import { call2 } from '../../eval/call.ts';
import { Cons } from '../../object/cons.ts';
import { copyPlist, findProperty, forEachProperty, samePlists } from '../../object/interval/plist.ts';
import type { Run } from '../../object/interval/run.ts';
import { IntervalTree } from '../../object/interval/tree.ts';
import { plistGet } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { signal } from '../../object/signal.ts';
import { LispString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../buffer/buffer.ts';
import { currentBuffer } from '../buffer/current.ts';
import { inhibitModificationHooks, inhibitReadOnly } from '../buffer/variables.ts';
import { insertBehindHooks, insertInFrontHooks, modificationHooks } from '../overlay/editing.ts';
import { isRecordingUndo, recordPropertyChange } from '../undo/record.ts';
import { categorySymbol, textPropertyIn } from './plist.ts';
import { covers, frontSticky, inheritedProperties, rearNonsticky, sticksWhole } from './sticky.ts';

const readOnly = intern('read-only');

/** The hooks of the neighbours of the insertion in progress. */
let hooksBehind: Value = nil;
let hooksInFront: Value = nil;

function runHooks(functions: Value, from: number, to: number): void {
  for (let tail = functions; tail instanceof Cons; tail = tail.cdr) call2(tail.car, from, to);
}

/** The `read-only` property in `plist`, unless `inhibit-read-only` overrides it. */
function protectionOf(plist: Value): Value {
  const protection = textPropertyIn(plist, readOnly);
  return protection === nil || covers(inhibitReadOnly.value, protection) ? nil : protection;
}

function refuse(protection: Value): never {
  return protection instanceof LispString ? signal('text-read-only', protection) : signal('text-read-only');
}

/** Whether the stickiness property `side` names `read-only`, or the category that it comes from. */
function namesProtection(plist: Value, side: Value): boolean {
  const names = textPropertyIn(plist, side);
  return covers(names, readOnly) || (plistGet(plist, readOnly) === nil && covers(names, categorySymbol));
}

/** Insertion is refused where the new text would inherit the protection. */
function checkInsertion(tree: IntervalTree, position: number): void {
  const before = position > currentBuffer.begin ? tree.plistAt(position - 2) : nil;
  const after = position < currentBuffer.end ? tree.plistAt(position - 1) : nil;
  if (after !== nil) {
    const protection = protectionOf(after);
    if (protection !== nil && namesProtection(after, frontSticky)) refuse(protection);
    hooksInFront = textPropertyIn(after, insertInFrontHooks);
  }
  if (before !== nil) {
    const protection = protectionOf(before);
    if (protection !== nil && !namesProtection(before, rearNonsticky)) refuse(protection);
    hooksBehind = textPropertyIn(before, insertBehindHooks);
  }
}

function checkRange(tree: IntervalTree, from: number, to: number): void {
  const isBufferProtected = currentBuffer.readOnlyCell.value !== nil && !inhibitReadOnly.isSet;
  const wantsHooks = !inhibitModificationHooks.isSet;
  let hooks: Value[] | null = null;
  const first = tree.runAt(from - 1);
  for (let run: Run | null = first, start = tree.foundStart + 1; run !== null && start < to; run = run.next) {
    const { plist } = run;
    const protection = protectionOf(plist);
    if ((protection !== nil || isBufferProtected) && textPropertyIn(plist, inhibitReadOnly.symbol) === nil) {
      if (protection !== nil) refuse(protection);
      signal('buffer-read-only', currentBuffer);
    }
    const functions = wantsHooks ? textPropertyIn(plist, modificationHooks) : nil;
    if (functions !== nil && functions !== hooks?.at(-1)) (hooks ??= []).push(functions);
    start += run.length;
  }
  if (hooks !== null) for (const functions of hooks) runHooks(functions, from, to);
}

/**
 * Signals if properties protect a range of the current buffer, and else runs its `modification-hooks`.
 * An empty range stands for an insertion. This comes before `before-change-functions`.
 */
export function checkModifiable(from: number, to: number): void {
  hooksBehind = hooksInFront = nil;
  const tree = currentBuffer.text.intervals;
  if (tree === null) return;
  if (from === to) checkInsertion(tree, from);
  else checkRange(tree, from, to);
}

export function hasInsertionHooks(): boolean {
  return hooksBehind !== nil || hooksInFront !== nil;
}

/** Tells the neighbours of an insertion that it is done. This comes after the hooks of overlays. */
export function runInsertionHooks(from: number, to: number): void {
  const inFront = hooksInFront === hooksBehind ? nil : hooksInFront;
  runHooks(hooksBehind, from, to);
  runHooks(inFront, from, to);
}

function plistToInherit(before: Run | null, after: Run | null): Value {
  const leftPlist = before?.plist ?? nil;
  return before === after && sticksWhole(leftPlist) ? leftPlist : inheritedProperties(leftPlist, after?.plist ?? nil);
}

/**
 * In Emacs, plain text that is inserted gets the sticky properties of its neighbours and then loses
 * them, which shows in the undo list if they made a run of their own. This comes before `propertiesInserted`.
 */
export function recordUninherited(buffer: LispBuffer, position: number, length: number): void {
  const tree = buffer.text.intervals;
  if (tree === null || length === 0 || !isRecordingUndo(buffer)) return;
  const before = position > 1 ? tree.runAt(position - 2) : null;
  const after = position <= tree.length ? tree.runAt(position - 1) : null;
  const plist = plistToInherit(before, after);
  if ([before, after].some((run) => run !== null && samePlists(plist, run.plist))) return;
  forEachProperty(plist, (property, value) => {
    recordPropertyChange(buffer, position, length, property, value);
  });
}

/** Adds characters with the sticky properties of their neighbours, to a neighbour's run if it has just those. */
function insertInheriting(tree: IntervalTree, at: number, length: number): void {
  const before = at > 0 ? tree.runAt(at - 1) : null;
  const after = at < tree.length ? tree.runAt(at) : null;
  const plist = plistToInherit(before, after);
  if (before !== null && samePlists(plist, before.plist)) tree.extend(at - 1, length);
  else if (after !== null && samePlists(plist, after.plist)) tree.extend(at, length);
  else tree.insert(at, length, plist);
}

/** Gives inserted text those of its own properties that it has not inherited. */
function addOwnProperties(tree: IntervalTree, at: number, source: IntervalTree): void {
  source.forEach(0, source.length, (start, end, plist) => {
    const run = tree.isolate(at + start, at + end);
    forEachProperty(plist, (property, value) => {
      if (findProperty(run.plist, property) === null) run.plist = new Cons(property, new Cons(value, run.plist));
    });
  });
}

/**
 * Follows the insertion of `length` characters, which the buffer's text has already got. `source` has
 * their own properties, and is only read.
 */
export function propertiesInserted(
  buffer: LispBuffer,
  position: number,
  length: number,
  source: IntervalTree | null,
  inherit: boolean,
): void {
  const { text } = buffer;
  if (length === 0 || (text.intervals === null && source === null)) return;
  const tree = (text.intervals ??= new IntervalTree(text.length - length));
  const at = position - 1;
  if (inherit && tree.length > 0) {
    insertInheriting(tree, at, length);
    if (source !== null) addOwnProperties(tree, at, source);
  } else if (source === null) {
    tree.insert(at, length);
  } else {
    source.forEach(0, length, (start, end, plist) => {
      tree.insert(at + start, end - start, copyPlist(plist));
    });
  }
}

export function propertiesDeleted(buffer: LispBuffer, from: number, to: number): void {
  const { text } = buffer;
  if (text.intervals === null || from === to) return;
  if (to - from >= text.intervals.length) text.intervals = null;
  else text.intervals.delete(from - 1, to - 1);
}
