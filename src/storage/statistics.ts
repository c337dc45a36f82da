/** Figures about memory: what has been allocated, and what the engine and the machine have. */
import { defun } from '../eval/define.ts';
import { defvar } from '../eval/defvar.ts';
import { bindingStack } from '../eval/bindings.ts';
import { clearDeadFrames, evaluationDepth } from '../eval/frames.ts';
import { host } from '../host/host.ts';
import { allocated } from '../object/allocation.ts';
import { checkWholeNumber } from '../object/check.ts';
import { listFrom } from '../object/list.ts';
import { intern } from '../object/obarray.ts';
import { error } from '../object/signal.ts';
import { truth } from '../object/symbol.ts';
import { nil } from '../object/value.ts';
import { delegate } from '../system/file/handlers.ts';
import { defaultDirectory } from '../text/buffer/variables.ts';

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

defun('memory-info', { min: 0, max: 0 }, () => {
  const handled = delegate(defaultDirectory.value, intern('memory-info'));
  if (handled !== undefined) return handled;
  const system = host.memory?.system();
  if (system === undefined || system.total === 0) return nil;
  return listFrom(
    [system.total, system.free, system.swapTotal, system.swapFree].map((bytes) => Math.floor(bytes / 1024)),
  );
});

/** The engine's heap stands where the C library's arenas would. */
defun('malloc-info', { min: 0, max: 0, interactive: '' }, () => {
  const usage = host.memory?.usage() ?? error('This host cannot measure memory');
  const lines = [
    '<malloc version="1">',
    `<total type="used" size="${usage.heapUsed}"/>`,
    `<total type="rest" size="${usage.heapTotal - usage.heapUsed}"/>`,
    `<total type="external" size="${usage.external}"/>`,
    `<system type="current" size="${usage.heapTotal + usage.external}"/>`,
    `<system type="resident" size="${usage.resident}"/>`,
    '</malloc>',
  ];
  host.stdio.write('stderr', `${lines.join('\n')}\n`);
  return nil;
});

/** Compacting the heap is what lets the engine give pages back. It takes no advice on padding. */
defun('malloc-trim', { min: 0, max: 1, interactive: '' }, (padding) => {
  if (padding !== nil) checkWholeNumber(padding);
  const { memory } = host;
  if (memory === undefined) return nil;
  const before = memory.usage();
  clearDeadFrames();
  memory.collect('compacting');
  // The engine frees typed arrays in the background, and waits for that at its next collection.
  memory.collect('young');
  const after = memory.usage();
  return truth(after.heapTotal + after.external < before.heapTotal + before.external);
});

defun('internal-stack-stats', { min: 0, max: 0 }, () => {
  host.stdio.write('stderr', `${evaluationDepth()} stack frames, ${bindingStack.top / 2} bindings\n`);
  return nil;
});
