/** The Eland that evaluates for the REPL. It is a process of its own, so that the prompt stays alive while Lisp runs. */
import fs from 'node:fs';
import path from 'node:path';
import { Child } from '../project/child.ts';
import { makeScratchFolder } from '../project/scratch.ts';

export interface Answer {
  readonly value?: string;
  readonly done?: boolean;
  readonly error?: string;
  readonly backtrace?: readonly string[];
  readonly names?: string[];
  readonly text?: string;
}

export interface Display {
  output(text: string): void;
  value(text: string): void;
}

export class Evaluator {
  readonly ended: Promise<string>;
  private readonly child: Child<Answer>;
  private readonly interruptFile = path.join(makeScratchFolder(), 'interrupt');
  private readonly waiting: ((answer: Answer | undefined) => void)[] = [];
  private hasEnded = false;

  /** `libraries` is where the project's libraries are. */
  constructor(dist: string, libraries: object, display: Display) {
    this.child = new Child<Answer>({
      dist,
      program: 'eland-repl',
      folder: process.cwd(),
      onOutput: (text) => display.output(text),
      onEvent: (answer) => {
        if (answer.value !== undefined) display.value(answer.value);
        if (answer.done === true) this.waiting.shift()?.(answer);
      },
    });
    this.child.send({ ...libraries, interruptFile: this.interruptFile });
    this.ended = this.child.ended.finally(() => {
      this.hasEnded = true;
      for (const resolve of this.waiting.splice(0)) resolve(undefined);
    });
  }

  /** Gives `undefined` if the evaluator ends before it has answered. */
  ask(
    action: 'evaluate' | 'load' | 'complete' | 'describe',
    text: string,
    isCall = false,
  ): Promise<Answer | undefined> {
    if (this.hasEnded) return Promise.resolve(undefined);
    fs.rmSync(this.interruptFile, { force: true });
    this.child.send({ action, text, isCall });
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Has Lisp quit, at its next poll. */
  interrupt(): void {
    fs.writeFileSync(this.interruptFile, '');
  }

  close(): void {
    this.child.close();
  }

  kill(): void {
    this.child.kill();
  }
}
