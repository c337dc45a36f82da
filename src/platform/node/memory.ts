/** V8's heap and the machine's memory. */
import type { Context, Script } from 'node:vm';
import type { Memory } from '../../host/host.ts';
import { builtin } from './builtins.ts';
import { readSystemFile } from './environment.ts';

type Collector = (options?: { type: 'minor' }) => void;

/** V8's limit includes three spaces for young objects, of up to 16 MB each. */
const YOUNG_GENERATION = 48 * 2 ** 20;

let collector: Collector | undefined;
let checkpoint: { script: Script; context: Context } | undefined;

/** V8 gives `gc` to the contexts that are made after its flag is set. */
function exposeCollector(): Collector {
  builtin('v8').setFlagsFromString('--expose-gc');
  return builtin('vm').runInNewContext('gc') as Collector;
}

function withFlag(set: string, reset: string, action: () => void): void {
  builtin('v8').setFlagsFromString(set);
  action();
  builtin('v8').setFlagsFromString(reset);
}

export const memory: Memory = {
  usage() {
    const { heapUsed, heapTotal, external, rss } = process.memoryUsage();
    return { heapUsed, heapTotal, external, resident: rss };
  },
  system() {
    const report = readSystemFile('/proc/meminfo') ?? '';
    const figure = (name: string): number => Number(new RegExp(`^${name}: *(\\d+)`, 'm').exec(report)?.[1] ?? 0) * 1024;
    return {
      total: figure('MemTotal') || builtin('os').totalmem(),
      free: figure('MemFree') || builtin('os').freemem(),
      swapTotal: figure('SwapTotal'),
      swapFree: figure('SwapFree'),
    };
  },
  heapLimit() {
    const limit = builtin('v8').getHeapStatistics().heap_size_limit;
    return Math.max(limit - YOUNG_GENERATION, limit / 2);
  },
  collect(kind) {
    collector ??= exposeCollector();
    if (kind === 'young') collector({ type: 'minor' });
    else if (kind === 'full') collector();
    else if (kind === 'in-place') withFlag('--no-compact', '--compact', collector);
    else withFlag('--compact-on-every-full-gc', '--no-compact-on-every-full-gc', collector);
  },
  releaseWeakTargets() {
    // Targets are held until a microtask checkpoint, which such a context has after each script.
    const vm = builtin('vm');
    checkpoint ??= { script: new vm.Script('0'), context: vm.createContext({}, { microtaskMode: 'afterEvaluate' }) };
    checkpoint.script.runInContext(checkpoint.context);
  },
};
