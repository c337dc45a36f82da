/** Running one test file in an Eland of its own, and in a new one after a test that hangs or ends the process. */
import { Child } from '../project/child.ts';
import { makeScratchFolder, removeScratchFolder } from '../project/scratch.ts';
import type { FileCounters } from './coverage.ts';
import type { TestFile } from './discovery.ts';

/** Seconds that loading a file may take, unless a test may take longer. */
const LOAD_TIMEOUT = 300;
/** How much of what a test prints is kept. */
const MOST_OUTPUT = 20_000;
const LONGEST_TIMER = 2 ** 31 - 1;

export interface Failure {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly expected?: string;
  readonly actual?: string;
  readonly backtrace?: readonly string[];
}

export interface TestResult {
  readonly name: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly seconds: number;
  readonly failure?: Failure;
  readonly output: string;
}

export interface FileResult {
  readonly file: string;
  readonly tests: TestResult[];
  /** Why the file as a whole failed, and what it had printed. */
  error?: { readonly failure: Failure; readonly output: string };
  seconds: number;
  coverage: readonly FileCounters[];
}

/** A test's clock stops at `over`; describing a failure may take a while longer. */
type Event =
  | { event: 'loaded'; count: number }
  | { event: 'unloadable'; failure: Failure }
  | { event: 'start'; name: string }
  | { event: 'over' }
  | { event: 'end'; status: TestResult['status']; failure?: Failure }
  | { event: 'done'; coverage?: FileCounters[] };

export interface Observer {
  testStarted(file: string, name: string): void;
  testEnded(file: string, test: TestResult): void;
}

export interface RunOptions {
  readonly dist: string;
  readonly root: string;
  /** Seconds for each test. */
  readonly timeout: number;

  /** What `lisp/eland-test.el` needs to know for a file. */
  requestFor(test: TestFile): object;
}

/** Runs the tests that `result` does not have yet, and says whether some are left. */
async function runRest(test: TestFile, result: FileResult, options: RunOptions, observer: Observer): Promise<boolean> {
  const { file } = test;
  const { timeout } = options;
  const scratch = makeScratchFolder();
  const state = {
    output: '',
    name: undefined as string | undefined,
    started: 0,
    left: 0,
    isLate: false,
    isDone: false,
  };
  let timer: NodeJS.Timeout | undefined;
  const allow = (seconds: number): void => {
    clearTimeout(timer);
    const expire = (): void => {
      state.isLate = true;
      child.kill();
    };
    timer = setTimeout(expire, Math.min(seconds * 1000, LONGEST_TIMER));
  };
  const finish = (status: TestResult['status'], failure: Failure | undefined): void => {
    const seconds = (performance.now() - state.started) / 1000;
    const ended = { name: state.name ?? '', status, seconds, failure, output: status === 'failed' ? state.output : '' };
    state.name = undefined;
    state.left--;
    result.tests.push(ended);
    observer.testEnded(file, ended);
  };
  const onEvent = (event: Event): void => {
    if (state.isLate) return;
    allow(event.event === 'start' ? timeout : event.event === 'done' ? 5 : Math.max(timeout, LOAD_TIMEOUT));
    if (event.event === 'loaded') state.left = event.count;
    else if (event.event === 'unloadable') result.error = { failure: event.failure, output: state.output };
    else if (event.event === 'end') finish(event.status, event.failure);
    else if (event.event === 'done') [state.isDone, result.coverage] = [true, event.coverage ?? []];
    else if (event.event === 'start') {
      Object.assign(state, { name: event.name, started: performance.now(), output: '' });
      observer.testStarted(file, event.name);
    }
  };
  const child = new Child<Event>({
    dist: options.dist,
    program: 'eland-test',

    folder: options.root,
    args: ['--init-directory', scratch],
    variables: { TMPDIR: scratch },
    onEvent,
    onOutput: (text) => (state.output = (state.output + text).slice(-MOST_OUTPUT)),
  });
  allow(Math.max(timeout, LOAD_TIMEOUT));
  child.send({ ...options.requestFor(test), file, buttercup: test.usesButtercup, skip: result.tests.length });
  child.close();
  const how = await child.ended;
  clearTimeout(timer);
  removeScratchFolder(scratch);
  if (state.isDone) return false;
  if (state.name === undefined) {
    const message = state.isLate ? 'It timed out outside any test' : `Eland ended with ${how} outside any test`;
    result.error ??= { failure: { message }, output: state.output };
    return false;
  }
  finish('failed', {
    message: state.isLate ? `Timed out after ${timeout} s (see --timeout)` : `The test ended Eland, with ${how}`,
  });
  return state.left > 0;
}

export async function runFile(test: TestFile, options: RunOptions, observer: Observer): Promise<FileResult> {
  const started = performance.now();
  const result: FileResult = { file: test.file, tests: [], seconds: 0, coverage: [] };
  while (await runRest(test, result, options, observer));
  result.seconds = (performance.now() - started) / 1000;
  return result;
}
