/** V8's heap and the machine's memory. */
import type { Context, Script } from 'node:vm';
import type { Memory } from '../../host/host.ts';
import { builtin } from './builtins.ts';
import { readSystemFile } from './environment.ts';

type Collector = (options?: { type: 'minor' }) => void;

let collector: Collector | undefined;
let checkpoint: { script: Script; context: Context } | undefined;

/** V8 gives `gc` to the contexts that are made after its flag is set. */
function exposeCollector(): Collector {
  builtin('v8').setFlagsFromString('--expose-gc');
  return builtin('vm').runInNewContext('gc') as Collector;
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
  collect(kind) {
    collector ??= exposeCollector();
    if (kind === 'full') collector();
    else collector({ type: 'minor' });
  },
  releaseWeakTargets() {
    // Targets are held until a microtask checkpoint, which such a context has after each script.
    const vm = builtin('vm');
    checkpoint ??= { script: new vm.Script('0'), context: vm.createContext({}, { microtaskMode: 'afterEvaluate' }) };
    checkpoint.script.runInContext(checkpoint.context);
  },
};
