/** Evaluates the editor's text in a worker. Definitions last from run to run, until the worker is stopped. */
import { type EmacsWorker, LimitError, spawnEmacs } from 'eland';
import helpers from './playground.el?raw';

export interface Observer {
  /** `form` is the start of the form's text, and `value` its printed value. */
  result(form: string, value: string): void;
  /** Without a `form`, the failure came before one was read. */
  failure(form: string | undefined, thrown: unknown): void;
  output(text: string): void;
}

export class Runner {
  private readonly observer: Observer;
  private stopper = new AbortController();
  private emacs: EmacsWorker | undefined;

  constructor(observer: Observer) {
    this.observer = observer;
  }

  private async start(signal: AbortSignal): Promise<EmacsWorker> {
    const output = (text: string): void => this.observer.output(text);
    const files = { '/playground.el': helpers };
    const emacs = await spawnEmacs({ files, stdout: output, stderr: output, limits: { memoryMb: 1000 }, signal });
    await emacs.call('load', '/playground.el', null, true);
    return emacs;
  }

  /** Evaluates up to the first error. */
  async run(text: string): Promise<'done' | 'failed' | 'stopped'> {
    const { signal } = this.stopper;
    let form: string | null = null;
    try {
      const emacs = (this.emacs ??= await this.start(signal));
      await emacs.call('playground-begin', text);
      while ((form = await emacs.call<string | null>('playground-read')) !== null) {
        this.observer.result(form, await emacs.call<string>('playground-evaluate'));
        form = null;
      }
      return 'done';
    } catch (thrown) {
      if (signal.aborted) return 'stopped';
      this.observer.failure(form ?? undefined, thrown);
      if (this.emacs?.disposed !== false || (thrown instanceof LimitError && thrown.stateLost)) this.stop();
      return 'failed';
    }
  }

  stop(): void {
    this.stopper.abort();
    this.stopper = new AbortController();
    this.emacs = undefined;
  }
}
