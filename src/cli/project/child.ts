/**
 * An Eland of its own that runs one of the programs in `lisp/`; `lisp/eland-link.el` is the other end.
 * Requests and events are lines of JSON, so a user's text never becomes Lisp source. Events share the
 * child's output, to keep their order with it, and a random token tells them apart.
 */
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { programFor } from '../command.ts';

export interface ChildOptions<Event> {
  readonly dist: string;
  /** The library in `lisp/`, whose function `PROGRAM-main` is called. */
  readonly program: string;

  readonly folder: string;
  /** Options for Eland itself. */
  readonly args?: readonly string[];
  readonly variables?: Readonly<Record<string, string>>;
  onEvent(event: Event): void;
  onOutput(text: string): void;
}

const running = new Set<{ kill(): void }>();

/** A child has its own process group, so that what it starts ends with it. It must not outlive this process. */
function endChildrenOnExit(): void {
  process.on('exit', () => {
    for (const child of running) child.kill();
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      if (process.listenerCount(signal) === 1) process.exit(128 + os.constants.signals[signal]);
    });
  }
}

let isWatchingExit = false;

export class Child<Event> {
  /** Settles, with words such as "exit code 1", once the child has ended and all its output is in. */
  readonly ended: Promise<string>;
  private readonly process: ChildProcessByStdio<Writable, Readable, null>;
  private readonly options: ChildOptions<Event>;
  private readonly token = `\x1e${randomUUID()}`;
  private pending = '';

  constructor(options: ChildOptions<Event>) {
    const { dist, program, folder, args = [], variables } = options;
    const libraries = ['eland-link', program].flatMap((name) => ['-l', path.join(dist, '..', 'lisp', `${name}.el`)]);
    const command = [process.execPath, ...process.execArgv, programFor(dist), '-Q', '--batch', ...args, ...libraries];
    if (!isWatchingExit) endChildrenOnExit();
    isWatchingExit = true;
    this.options = options;
    this.process = spawn('/bin/sh', ['-c', 'exec "$@" 2>&1', 'sh', ...command, '-f', `${program}-main`], {
      cwd: folder,
      env: { ...process.env, ...variables, ELAND_LINK_TOKEN: this.token },
      stdio: ['pipe', 'pipe', 'ignore'],
      detached: true,
    });
    running.add(this);
    // A child that ends early is noticed by its exit.
    this.process.stdin.on('error', () => undefined);
    this.process.stdout.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    this.process.on('exit', () => {
      this.kill();
      running.delete(this);
      // Something that the child started may have left its group, and hold its output open.
      setTimeout(() => this.process.stdout.destroy(), 2000).unref();
    });
    this.ended = new Promise((resolve) => {
      this.process.on('error', ({ message }) => resolve(message));
      this.process.on('close', (code, signal) =>
        resolve(signal === null ? `exit code ${code ?? 0}` : `signal ${signal}`),
      );
    });
  }

  private receive(text: string): void {
    const { token, options } = this;
    this.pending += text;
    for (let start = this.pending.indexOf(token); start >= 0; start = this.pending.indexOf(token)) {
      const end = this.pending.indexOf('\n', start);
      if (end < 0) return;
      const event = this.pending.slice(start + token.length, end);
      if (start > 0) options.onOutput(this.pending.slice(0, start));
      this.pending = this.pending.slice(end + 1);
      options.onEvent(JSON.parse(event) as Event);
    }
    const last = this.pending.lastIndexOf(token[0]);
    const held = last >= 0 && token.startsWith(this.pending.slice(last)) ? last : this.pending.length;
    if (held > 0) options.onOutput(this.pending.slice(0, held));
    this.pending = this.pending.slice(held);
  }

  /** The request goes as ASCII, which reads the same in every locale. */
  send(request: object): void {
    const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.process.stdin.write(`${JSON.stringify(request).replace(/[^\0-\x7e]/g, escape)}\n`);
  }

  /** Tells the child that no more requests come. */
  close(): void {
    this.process.stdin.end();
  }

  kill(): void {
    const { pid } = this.process;
    try {
      if (pid !== undefined && running.has(this)) process.kill(-pid, 'SIGKILL');
    } catch {
      // The whole group has ended already.
    }
  }
}

/** Calls `work` on each of `items` in order, with at most `limit` calls under way. */
export async function inParallel<Item>(
  items: readonly Item[],
  limit: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const drain = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, drain));
}
