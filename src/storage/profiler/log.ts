/** A profiler's log: a weight for each backtrace. */
import { backtraceFrames } from '../../eval/backtrace.ts';
import { defvar } from '../../eval/defvar.ts';
import { Closure, ClosureSlot } from '../../object/function.ts';
import { type HashTable, makeHashTable } from '../../object/hash-table.ts';
import { intern } from '../../object/obarray.ts';
import { nil, type Value } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';

const maxStackDepth = defvar('profiler-max-stack-depth', 16, { type: 'integer' });
const logSize = defvar('profiler-log-size', 10_000, { type: 'integer' });

/** What closures of one lambda have in common. */
export function sourceOf(fn: Value): Value {
  return fn instanceof Closure ? fn.slot(ClosureSlot.code) : fn;
}

interface Entry {
  readonly backtrace: Value[];
  weight: number;
}

export class Log {
  private readonly depth = Math.max(1, maxStackDepth.integerOr(16));
  private readonly capacity = Math.max(2, logSize.integerOr(10_000));
  /** A backtrace is looked up by the numbers of its functions. */
  private readonly numbers = new Map<Value, number>();
  private readonly entries = new Map<string, Entry>();
  private discarded = 0;
  /** The weight that fell to collections. */
  collecting = 0;

  private numberOf(fn: Value): number {
    const source = sourceOf(fn);
    const number = this.numbers.get(source) ?? this.numbers.size;
    this.numbers.set(source, number);
    return number;
  }

  /** Adds `weight` to the functions that are running. */
  record(weight: number): void {
    const backtrace = filledArray(this.depth, nil);
    let count = 0;
    for (const { callee } of backtraceFrames()) {
      backtrace[count] = callee;
      if (++count === this.depth) break;
    }
    const key = backtrace.map((fn) => this.numberOf(fn)).join();
    const entry = this.entries.get(key);
    if (entry !== undefined) {
      entry.weight += weight;
      return;
    }
    if (this.entries.size >= this.capacity) this.discardLighterHalf();
    this.entries.set(key, { backtrace, weight });
  }

  private discardLighterHalf(): void {
    const byWeight = [...this.entries].sort(([, a], [, b]) => a.weight - b.weight);
    for (const [key, { weight }] of byWeight.slice(0, byWeight.length >> 1)) {
      this.discarded += weight;
      this.entries.delete(key);
    }
  }

  toTable(): HashTable {
    const table = makeHashTable('equal');
    const add = (backtrace: Value[], weight: number): void => {
      const key = new LispVector(backtrace);
      if (weight > 0) table.put(key, Number(table.get(key) ?? 0) + weight);
    };
    for (const { backtrace, weight } of this.entries.values()) add(backtrace, weight);
    add([intern('Automatic GC'), nil], this.collecting);
    add([intern('Discarded Samples'), nil], this.discarded);
    return table;
  }
}
