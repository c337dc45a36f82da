/**
 * The profilers. Both take their samples at the poll, which they make frequent: whatever time or memory
 * has been used since the last sample goes to the functions that are running.
 */
import { defun } from '../../eval/define.ts';
import { machine } from '../../eval/frames.ts';
import { onPoll } from '../../eval/poll.ts';
import { host } from '../../host/host.ts';
import { Closure } from '../../object/function.ts';
import { isInteger } from '../../object/number.ts';
import { error } from '../../object/signal.ts';
import { eq, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { history } from '../collection.ts';
import { bytesAllocated } from '../sizes.ts';
import { Log, sourceOf } from './log.ts';

/** The steps from one poll to the next vary up to this, so that samples do not fall into step with a loop. */
const MOST_STEPS = 400;
const BYTES_A_SAMPLE = 16_384;

abstract class Profiler {
  isRunning = false;
  protected log: Log | undefined;

  abstract sample(log: Log): void;

  poll(): void {
    if (!this.isRunning) return;
    this.sample((this.log ??= new Log()));
    machine.fuel = Math.min(machine.fuel, Math.floor(Math.random() * MOST_STEPS));
  }

  protected begin(name: string): Value {
    if (this.isRunning) error(`${name} profiler is already running`);
    this.isRunning = true;
    this.log ??= new Log();
    machine.fuel = 0;
    return t;
  }

  stop(): Value {
    const wasRunning = this.isRunning;
    this.isRunning = false;
    return truth(wasRunning);
  }

  takeLog(): Value {
    const table = this.log?.toTable() ?? nil;
    this.log = this.isRunning ? new Log() : undefined;
    return table;
  }
}

class CpuProfiler extends Profiler {
  // All times are in milliseconds.
  private interval = 1;
  private sampledAt = 0;
  private cpuAt = 0;
  private collectingAt = 0;
  /** The time that has not made up a whole sample yet. */
  private running = 0;
  private collecting = 0;

  start(nanoseconds: Value): Value {
    if (!isInteger(nanoseconds) || nanoseconds <= 0) error('Invalid sampling interval');
    this.begin('CPU');
    this.interval = Number(nanoseconds) / 1e6;
    this.sampledAt = host.clock.monotonic();
    this.cpuAt = host.clock.cpuTime() / 1000;
    this.collectingAt = history.spent;
    return t;
  }

  /** The clock also runs during waits, and the processor's time includes the engine's other threads. */
  override sample(log: Log): void {
    const now = host.clock.monotonic();
    if (now - this.sampledAt < this.interval) return;
    const cpu = host.clock.cpuTime() / 1000;
    const used = Math.min(now - this.sampledAt, cpu - this.cpuAt);
    const collected = Math.min(used, history.spent - this.collectingAt);
    this.sampledAt = now;
    this.cpuAt = cpu;
    this.collectingAt = history.spent;
    this.collecting += collected;
    this.running += used - collected;
    log.collecting += Math.floor(this.collecting / this.interval);
    if (this.running >= this.interval) log.record(Math.floor(this.running / this.interval));
    this.collecting %= this.interval;
    this.running %= this.interval;
  }
}

class MemoryProfiler extends Profiler {
  private allocatedAt = 0;

  start(): Value {
    this.begin('Memory');
    this.allocatedAt = bytesAllocated();
    return t;
  }

  override sample(log: Log): void {
    const bytes = bytesAllocated() - this.allocatedAt;
    if (bytes < BYTES_A_SAMPLE) return;
    log.record(bytes);
    this.allocatedAt = bytesAllocated();
  }
}

const cpu = new CpuProfiler();
const memory = new MemoryProfiler();

onPoll(() => {
  cpu.poll();
  memory.poll();
});

defun('profiler-cpu-start', { min: 1, max: 1 }, (interval) => cpu.start(interval));
defun('profiler-memory-start', { min: 0, max: 0 }, () => memory.start());

for (const [name, profiler] of Object.entries({ cpu, memory })) {
  defun(`profiler-${name}-stop`, { min: 0, max: 0 }, () => profiler.stop());
  defun(`profiler-${name}-running-p`, { min: 0, max: 0 }, () => truth(profiler.isRunning));
  defun(`profiler-${name}-log`, { min: 0, max: 0 }, () => profiler.takeLog());
}

defun('function-equal', { min: 2, max: 2 }, (a, b) =>
  truth(eq(a, b) || (a instanceof Closure && b instanceof Closure && sourceOf(a) === sourceOf(b))),
);
