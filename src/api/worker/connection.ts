/**
 * The caller's side of one worker, from its start to its end.
 *
 * The worker's stack is mirrored by a stack of levels. The first level holds the application's
 * requests, and each host function that Lisp is waiting for adds one for the requests that it makes.
 * Only the top level may send, and only one request at a time.
 */
import type { WorkerLink, WorkerPlatform } from '../../platform/embedding.ts';
import { LimitError } from '../errors.ts';
import { type HostFunction, LispHandle, makeHandle, type Owner } from '../handles.ts';
import type { WorkerOptions } from '../options.ts';
import { Exchange, type Packet, type Side } from './exchange.ts';
import type { FromWorker, Method, Reply, ToWorker } from './protocol.ts';
import type { Snapshot } from './wire.ts';

/** How long a worker has, after its time limit, to stop by itself. */
const GRACE_MS = 2000;
const LONGEST_TIMER = 2 ** 31 - 1;

export interface Job {
  readonly method: Method;
  readonly args: Snapshot;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

interface Outcome {
  readonly isError: boolean;
  readonly value: unknown;
}

interface Level {
  readonly waiting: Job[];
  running?: Pick<Job, 'resolve' | 'reject'>;
  /** What the level's host function came to, which is sent once its requests are done. */
  outcome?: Outcome;
}

export interface ConnectionEvents {
  /** The worker is gone. `unstarted` are the jobs that it never got. */
  closed(reason: unknown, unstarted: Job[], canRestart: boolean): void;
}

/** Whose stand-in each Lisp function is. To any other Emacs, it is a host function like another. */
const owners = new WeakMap<object, Owner>();

function callerSide(owner: Owner): Side {
  return {
    makeStandIn(type) {
      const standIn = makeHandle(type, owner);
      owners.set(standIn, owner);
      return standIn;
    },
    checkLoan(object) {
      const type = object instanceof LispHandle ? object.type : 'function';
      if (owners.get(object) === owner) throw new TypeError(`The ${type} was lost when the worker started afresh`);
      if (object instanceof LispHandle) throw new TypeError(`The ${type} belongs to another Emacs`);
    },
  };
}

export class Connection {
  readonly started: Promise<unknown>;
  private readonly platform: WorkerPlatform;
  private readonly options: WorkerOptions;
  private readonly events: ConnectionEvents;
  private readonly exchange: Exchange;
  private readonly link: WorkerLink;
  private levels: Level[] = [{ waiting: [] }];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isExpired = false;
  private hasStarted = false;

  constructor(platform: WorkerPlatform, options: WorkerOptions, owner: Owner, events: ConnectionEvents) {
    this.platform = platform;
    this.options = options;
    this.events = events;
    this.exchange = new Exchange(callerSide(owner));
    const { stdout, stderr, stdin, signal: _signal, image, ...plain } = options;
    const streams = [...(stdout ? ['stdout' as const] : []), ...(stderr ? ['stderr' as const] : [])];
    const copied = {
      ...plain,
      image: image instanceof URL ? image.href : image,
      primitives: plain.primitives?.map(String),
    };
    this.link = platform.startWorker(
      {
        message: (message) => this.receive(message as FromWorker),
        ended: ({ isOutOfMemory, description }) =>
          this.close(
            isOutOfMemory ? new LimitError('memory', true) : new Error(`The worker has ended: ${description}`),
            isOutOfMemory,
          ),
      },
      options.limits?.memoryMb,
    );
    this.started = new Promise((resolve, reject) => (this.levels[0].running = { resolve, reject }));
    this.link.setBusy?.(true);
    this.link.send(
      { type: 'start', options: copied, streams, stdin: this.exchange.pack(stdin) } satisfies ToWorker,
      false,
    );
  }

  /** Without a call context, whatever is asked while a host function runs counts as its own request. */
  submit(job: Job): void {
    const { callContext } = this.platform;
    const origin = this.levels.length > 1 && callContext !== undefined ? callContext.getStore() : this.levels.at(-1);
    const level = this.levels.find((each) => each === origin && each.outcome === undefined) ?? this.levels[0];
    level.waiting.push(job);
    this.advance();
  }

  close(reason: unknown, canRestart: boolean): void {
    const { levels } = this;
    if (levels.length === 0) return;
    this.levels = [];
    clearTimeout(this.timer);
    this.link.terminate();
    for (const level of levels) level.running?.reject(reason);
    for (const job of levels.slice(1).flatMap((level) => level.waiting)) job.reject(reason);
    this.events.closed(reason, levels[0].waiting, canRestart && this.hasStarted);
  }

  private advance(): void {
    for (
      let level = this.levels.at(-1);
      level !== undefined && level.running === undefined;
      level = this.levels.at(-1)
    ) {
      const isNested = this.levels.length > 1;
      const job = level.waiting.shift();
      if (job !== undefined) {
        this.begin(level, job, isNested);
      } else if (isNested && (this.isExpired || level.outcome !== undefined)) {
        this.levels.pop();
        this.link.send(
          this.isExpired || level.outcome === undefined ? { type: 'expiry' } : this.replyOf(level.outcome),
          true,
        );
      } else {
        if (!isNested) this.link.setBusy?.(false);
        return;
      }
    }
  }

  private replyOf({ isError, value }: Outcome): Reply {
    try {
      return { type: 'reply', isError, value: isError ? this.exchange.packThrown(value) : this.exchange.pack(value) };
    } catch (refusal) {
      return { type: 'reply', isError: true, value: this.exchange.packThrown(refusal) };
    }
  }

  private begin(level: Level, job: Job, isNested: boolean): void {
    let args: Packet;
    try {
      if (isNested && this.isExpired) throw new LimitError('time');
      args = this.exchange.packSnapshot(job.args);
    } catch (thrown) {
      job.reject(thrown);
      return;
    }
    level.running = job;
    if (!isNested) this.startClock();
    this.link.send({ type: 'request', method: job.method, args } satisfies ToWorker, isNested);
  }

  private startClock(): void {
    const { timeMs = Infinity } = this.options.limits ?? {};
    this.link.setBusy?.(true);
    this.isExpired = false;
    if (timeMs > LONGEST_TIMER) return;
    this.timer = setTimeout(() => {
      this.timer = setTimeout(() => this.close(new LimitError('time', true), true), GRACE_MS);
      this.isExpired = true;
      this.advance();
    }, timeMs);
  }

  private receive(message: FromWorker): void {
    if (this.levels.length === 0) return;
    try {
      if (message.type === 'output') this.options[message.stream]?.(message.text);
      else if (message.type === 'host-call') this.runHostFunction(message.call);
      else this.finish(message);
    } catch (thrown) {
      // Lisp has gone on since it wrote, so a failing stream cannot be signalled there.
      this.close(thrown, false);
    }
  }

  private runHostFunction(call: Packet): void {
    const [body, ...args] = this.exchange.unpack(call) as [HostFunction, ...unknown[]];
    const level: Level = { waiting: [] };
    this.levels.push(level);
    const { callContext } = this.platform;
    const settle = (isError: boolean) => (value: unknown) => {
      level.outcome = { isError, value };
      this.advance();
    };
    const run = (): unknown => body(...args);
    new Promise((resolve) => resolve(callContext === undefined ? run() : callContext.run(level, run))).then(
      settle(false),
      settle(true),
    );
    this.advance();
  }

  private finish({ isError, value, hasEnded = false }: Reply): void {
    const level = this.levels[this.levels.length - 1];
    const result = isError ? this.exchange.unpackFailure(value) : this.exchange.unpack(value);
    if (hasEnded) {
      this.close(result, result instanceof LimitError);
      return;
    }
    if (this.levels.length === 1) clearTimeout(this.timer);
    this.hasStarted = true;
    level.running?.[isError ? 'reject' : 'resolve'](result);
    level.running = undefined;
    this.advance();
  }
}
