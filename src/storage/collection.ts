/** One garbage collection as Lisp sees it. The engine frees the memory; the figures are counted or measured here. */
import { recordUnwind, withBinding, withUnwinding } from '../eval/bindings.ts';
import { call0 } from '../eval/call.ts';
import { defun } from '../eval/define.ts';
import { clearDeadFrames } from '../eval/frames.ts';
import { dumpMode, noninteractive, purifyFlag } from '../eval/mode.ts';
import { inhibitQuit } from '../eval/poll.ts';
import { type CollectionKind, host } from '../host/host.ts';
import { runHookSafely } from '../input/command/hooks.ts';
import { WORD } from '../object/allocation.ts';
import { list } from '../object/list.ts';
import { LispFloat } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { sweepWeakTables } from '../object/weak-tables.ts';
import { echo, echoArea, showMessage } from '../system/message/message.ts';
import { currentBuffer } from '../text/buffer/current.ts';
import { releaseMarkers } from '../text/marker/primitives.ts';
import { truncateUndoLists } from '../text/undo/index.ts';
import type { Census } from './census.ts';
import { runDueFinalizers, sweepFinalizers } from './finalizers.ts';
import { takeCensus } from './heap-lock.ts';
import * as settings from './settings.ts';
import { bytesAllocated, objectSizes, shallowSize } from './sizes.ts';
import { measureUsage, totalOf, toWords, type Usage } from './usage.ts';

/** What the pace of automatic collections goes by. Times are in milliseconds on the monotonic clock. */
export const history = {
  /** `bytesAllocated` at the end of the last collection. */
  allocatedAt: 0,
  /** The bytes in use after the last collection, and how many of those are Lisp's data. */
  inUse: 0,
  live: 0,
  /** The time of all collections so far. */
  spent: 0,
};

/** The bytes in use that are not Lisp's data: by the last census, or else all at the first collection. */
let overhead: number | undefined;
let inhibitions = 0;
/** Hundredths of a second that `store--time` has not been given yet. */
let unreportedTime = 0;

/** `loadup.el` asks after every file, to keep a heap compact that the image does not copy. */
export function mayCollect(): boolean {
  return inhibitions === 0 && !(purifyFlag.isSet && dumpMode.isSet);
}

function inhibiting(body: () => void): void {
  withUnwinding(() => {
    inhibitions++;
    recordUnwind(() => inhibitions--);
    body();
  });
}

/** Has the engine free what it can, which runs no Lisp. Only a full collection lets go of what is held weakly. */
export function free(kind: CollectionKind): void {
  const { memory } = host;
  clearDeadFrames();
  if (memory === undefined) return;
  if (kind === 'young') {
    memory.collect(kind);
    return;
  }
  releaseMarkers();
  sweepFinalizers(() => {
    sweepWeakTables(() => {
      memory.releaseWeakTargets();
      memory.collect(kind);
    });
  });
}

function describe(cause: string, hundredths: number, usage: Usage): string {
  const used = toWords(usage.heap + usage.fixed);
  const stack = toWords(usage.stack);
  const spare = Math.max(toWords(usage.free), settings.minStoreSize.integerOr(0) - used - stack);
  const memory = `${used} used + ${spare} free + ${stack} stack = ${used + spare + stack}`;
  return `GC-${cause}(${settings.isCopying.isSet ? 'C' : 'N'}) TIME: ${Math.round(hundredths)} MEM: ${memory}`;
}

function account(cause: 'auto' | 'user', milliseconds: number, hundredths: number): void {
  const elapsed = settings.gcElapsed.value;
  settings.gcElapsed.value = new LispFloat((elapsed instanceof LispFloat ? elapsed.value : 0) + milliseconds / 1000);
  settings.gcsDone.value = settings.gcsDone.integerOr(0) + 1;
  history.spent += milliseconds;
  history.allocatedAt = bytesAllocated();
  if (settings.threshold.integerOr(Infinity) < settings.SMALLEST_THRESHOLD) {
    settings.threshold.value = settings.SMALLEST_THRESHOLD;
  }
  if (cause === 'user') return;
  unreportedTime += hundredths;
  settings.automaticTime.value = settings.automaticTime.integerOr(0) + Math.floor(unreportedTime);
  unreportedTime %= 1;
}

function noteUsage(usage: Usage, census: Census | undefined): void {
  if (census !== undefined) overhead = usage.heap - census.bytes;
  overhead ??= usage.heap;
  history.live = Math.max(0, usage.heap - overhead);
  history.inUse = totalOf(usage);
  settings.storeSize.value = toWords(history.inUse);
}

function runHooks(): void {
  runDueFinalizers();
  inhibiting(() => {
    runHookSafely(settings.postGcHook.symbol);
    if (settings.storeHook.isSet) withBinding(inhibitQuit.symbol, t, () => call0(settings.storeHook.value));
  });
}

/** A collection with its messages and hooks. One that the user asked for also takes a census. */
export function collect(cause: 'auto' | 'user', isFull: boolean): Census | undefined {
  const { clock } = host;
  const started = clock.monotonic();
  const startedCpu = clock.cpuTime();
  const isAnnounced = settings.showsMessages.isSet;
  const shown = echoArea.current();
  inhibiting(() => {
    if (isAnnounced) echo(makeString('Garbage collecting...'));
    truncateUndoLists();
  });
  // The young generation can only be collected by copying.
  if (settings.isCopying.isSet) free(isFull ? 'full' : 'young');
  else free('in-place');
  const measured = host.memory === undefined ? undefined : measureUsage();
  const counted = cause === 'user' ? takeCensus() : undefined;
  const usage = measured ?? measureUsage(counted?.census.bytes ?? history.live);
  const hundredths = (clock.cpuTime() - startedCpu) / 10_000;
  if (counted !== undefined) settings.objectsTraced.value = counted.traced;
  noteUsage(usage, counted?.census);
  account(cause, clock.monotonic() - started, hundredths);
  inhibiting(() => {
    if (isAnnounced) echo(noninteractive.isSet || shown === null ? makeString('Garbage collecting...done') : shown);
    if (settings.isVerbose.isSet) showMessage(describe(cause, hundredths, usage));
  });
  runHooks();
  return counted?.census;
}

/** V8 keeps no free lists by type, so nothing is reported as free. */
function report(census: Census): Value {
  const sizes = objectSizes();
  const row = (name: string, ...figures: number[]): Value => list(intern(name), ...figures);
  return list(
    row('conses', sizes.cons, census.conses, 0),
    row('symbols', sizes.symbol, census.symbols, 0),
    row('strings', sizes.string, census.strings, 0),
    row('string-bytes', 1, census.stringBytes),
    row('vectors', sizes.vector, census.vectors),
    row('vector-slots', WORD, census.vectorSlots, 0),
    row('floats', sizes.float, census.floats, 0),
    row('intervals', sizes.interval, census.intervals, 0),
    row('buffers', shallowSize(currentBuffer) + shallowSize(currentBuffer.text), census.buffers),
  );
}

defun('garbage-collect', { min: 0, max: 0, interactive: '' }, () => {
  const census = mayCollect() ? collect('user', true) : undefined;
  return census === undefined ? nil : report(census);
});
