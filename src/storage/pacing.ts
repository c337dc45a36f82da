/**
 * When automatic collections happen. Most only cover the engine's young generation, which costs little.
 * Weak tables and finalizers need a full one, and those get a fixed share of the time.
 */
import { defun } from '../eval/define.ts';
import { machine } from '../eval/frames.ts';
import { onEvaluatorPoll } from '../eval/poll.ts';
import { host } from '../host/host.ts';
import { WORD } from '../object/allocation.ts';
import { checkWholeNumber } from '../object/check.ts';
import { weakTables } from '../object/hash-table.ts';
import { LispFloat } from '../object/number.ts';
import { t } from '../object/symbol.ts';
import { nil } from '../object/value.ts';
import { collect, history, mayCollect } from './collection.ts';
import { hasFinalizers } from './finalizers.ts';
import * as settings from './settings.ts';
import { bytesAllocated } from './sizes.ts';

/** So many new entries in weak tables are worth a full collection that nobody has asked for. */
const MANY_WEAK_ENTRIES = 10_000;
/** So many cannot wait for their share of the time. More entries would cost more, and so wait ever longer. */
const TOO_MANY_WEAK_ENTRIES = 30_000;
/** Few steps of evaluation allocate more than this, so polling by it notices a small threshold in time. */
const BYTES_A_STEP = 2048;
const FEWEST_STEPS = 100;
const LARGEST_STRETCH = 256;

/** How far `store--ratio` has expanded the allowance. */
let stretch = 1;
let lastEnded = 0;
let nextFullAt = 0;
let weakEntriesAtFull = 0;

/** How many bytes may be allocated from one collection to the next. */
function allowance(): number {
  const share = settings.percentage.value;
  const threshold = settings.threshold.value;
  const asked = Math.max(
    typeof threshold === 'bigint' ? Number(threshold) : settings.threshold.integerOr(settings.INITIAL_THRESHOLD),
    share instanceof LispFloat && share.value > 0 ? share.value * history.live : 0,
    settings.SMALLEST_THRESHOLD,
  );
  const stretched = settings.ratio.isSet ? stretch * asked : asked;
  return Math.max(stretched, WORD * settings.minStoreSize.integerOr(0) - history.inUse);
}

function countWeakEntries(): number {
  let count = 0;
  for (const reference of weakTables) count += reference.deref()?.count ?? 0;
  return count;
}

function newWeakEntries(): number {
  return countWeakEntries() - weakEntriesAtFull;
}

function wantsFull(): boolean {
  if (hasFinalizers() || settings.threshold.integerOr(Infinity) < settings.INITIAL_THRESHOLD / 100) return true;
  return newWeakEntries() >= MANY_WEAK_ENTRIES;
}

function collectAutomatically(): void {
  const started = host.clock.monotonic();
  const { spent } = history;
  const isFull =
    started >= nextFullAt ? wantsFull() : newWeakEntries() >= Math.max(TOO_MANY_WEAK_ENTRIES, weakEntriesAtFull);
  collect('auto', isFull);
  const cost = history.spent - spent;
  const ratio = settings.ratio.integerOr(settings.USUAL_RATIO);
  if (isFull) {
    nextFullAt = started + ratio * cost;
    weakEntriesAtFull = countWeakEntries();
  }
  const excess = (ratio * cost) / (started + cost - lastEnded);
  if (settings.ratio.isSet && excess > 0) stretch = Math.max(1, Math.min(stretch * excess, LARGEST_STRETCH));
  lastEnded = started + cost;
}

function allocatedSinceCollection(): number {
  return bytesAllocated() - history.allocatedAt;
}

onEvaluatorPoll(() => {
  if (allocatedSinceCollection() >= allowance() && mayCollect()) collectAutomatically();
  machine.fuel = Math.min(machine.fuel, FEWEST_STEPS + allowance() / BYTES_A_STEP) | 0;
});

defun('garbage-collect-maybe', { min: 1, max: 1 }, (value) => {
  const factor = checkWholeNumber(value);
  if (factor * allocatedSinceCollection() <= allowance() || !mayCollect()) return nil;
  collect('auto', true);
  return t;
});
