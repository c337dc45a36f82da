/** Garbage collection as Lisp sees it. JavaScript frees the memory; the figures are counted here. */
import { withBinding } from '../eval/bindings.ts';
import { defun } from '../eval/define.ts';
import { defvar } from '../eval/defvar.ts';
import { clearDeadFrames } from '../eval/frames.ts';
import { runHook } from '../eval/hooks.ts';
import { purifyFlag } from '../eval/mode.ts';
import { inhibitQuit } from '../eval/poll.ts';
import { host } from '../host/host.ts';
import { allocated } from '../object/allocation.ts';
import { onStart } from '../object/lifecycle.ts';
import { list, listFrom } from '../object/list.ts';
import { LispFloat } from '../object/number.ts';
import { intern } from '../object/obarray.ts';
import { makeString } from '../object/string.ts';
import { t } from '../object/symbol.ts';
import { nil, type Value } from '../object/value.ts';
import { sweepWeakTables } from '../object/weak-tables.ts';
import { truncateUndoLists } from '../text/undo/index.ts';
import { takeCensus } from './census.ts';

defvar('gc-cons-threshold', 800000, { type: 'integer' });
defvar('gc-cons-percentage', () => new LispFloat(0.1));
defvar('garbage-collection-messages', nil, { type: 'boolean' });
defvar('memory-full', nil);
defvar('memory-signal-data', () => list(intern('error'), makeString('Memory exhausted')));
defvar('pure-bytes-used', 0, { type: 'integer' });
const postGcHook = defvar('post-gc-hook', nil);
const gcsDone = defvar('gcs-done', 0, { type: 'integer' });
const gcElapsed = defvar('gc-elapsed', nil);

onStart(() => {
  gcsDone.value = 0;
  gcElapsed.value = new LispFloat(0);
});

/** In the order of `memory-use-counts`. */
const COUNTERS = [
  ['cons-cells-consed', 'conses'],
  ['floats-consed', 'floats'],
  ['vector-cells-consed', 'vectorCells'],
  ['symbols-consed', 'symbols'],
  ['string-chars-consed', 'stringChars'],
  ['intervals-consed', 'intervals'],
  ['strings-consed', 'strings'],
] as const;

for (const [name, counter] of COUNTERS) defvar(name, 0, { type: 'integer', compute: () => allocated[counter] });

defun('memory-use-counts', { min: 0, max: 0 }, () => listFrom(COUNTERS.map(([, counter]) => allocated[counter])));

/** The sizes are those of V8's objects on a 64-bit machine. It keeps no free lists by type. */
function report(): Value {
  const census = takeCensus();
  const row = (name: string, ...figures: number[]): Value => list(intern(name), ...figures);
  return list(
    row('conses', 40, census.conses, 0),
    row('symbols', 120, census.symbols, 0),
    row('strings', 64, census.strings, 0),
    row('string-bytes', 1, census.stringBytes),
    row('vectors', 80, census.vectors),
    row('vector-slots', 8, census.vectorSlots, 0),
    row('floats', 48, census.floats, 0),
    row('intervals', 64, census.intervals, 0),
    row('buffers', 256, census.buffers),
  );
}

let isCollecting = false;

defun('garbage-collect', { min: 0, max: 0, interactive: '' }, () => {
  // `loadup.el` asks after every file, to keep a heap compact that the image does not copy.
  if (purifyFlag.isSet || isCollecting) return nil;
  const started = host.clock.monotonic();
  clearDeadFrames();
  truncateUndoLists();
  sweepWeakTables(() => {
    host.memory?.releaseWeakTargets();
    host.memory?.collect('full');
  });
  const result = report();
  const before = gcElapsed.value instanceof LispFloat ? gcElapsed.value.value : 0;
  gcElapsed.value = new LispFloat(before + (host.clock.monotonic() - started) / 1000);
  gcsDone.value = gcsDone.integerOr(0) + 1;
  isCollecting = true;
  try {
    withBinding(inhibitQuit.symbol, t, () => {
      runHook(postGcHook.symbol);
    });
  } finally {
    isCollecting = false;
  }
  return result;
});

// The image shares nothing between processes, so there is no pure space to copy into.
defun('purecopy', { min: 1, max: 1 }, (object) => object);
