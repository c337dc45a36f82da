/** `eland repl`. */
import readline from 'node:readline';
import { EMACS_VERSION } from '../../runtime/version.ts';
import { defineSubcommand } from '../command.ts';
import { colors } from '../project/colors.ts';
import { existing, Project } from '../project/project.ts';
import { type Answer, Evaluator } from './evaluator.ts';
import { appendToHistory, HISTORY_SIZE, readHistory } from './history.ts';
import { asOneLine, isUnfinished, symbolAtEnd } from './input.ts';

const HELP = `Type a form to evaluate it. *, ** and *** hold the last three values.

  ,doc SYMBOL   show the documentation of a function or variable
  ,load FILE    load a Lisp file
  ,help         show this text
  ,quit         leave, as Ctrl-D does

Tab completes a symbol, and the arrow keys go through the history.
Ctrl-C stops an evaluation, or drops what has been typed.`;

const PROMPT = 'eland> ';
const CONTINUATION = '   ... ';
/** Lisp that has ignored so many interrupts is started anew. */
const MOST_INTERRUPTS = 3;

interface Options {
  readonly directory?: string[];
  readonly load?: string[];
}

class Repl {
  private readonly isInteractive = process.stdin.isTTY && process.stdout.isTTY;
  private readonly history = this.isInteractive ? readHistory() : [];
  private readonly start: () => Evaluator;
  private readonly editor: readline.Interface;
  private evaluator: Evaluator;
  /** The lines of a form that is not whole yet. */
  private typed: string[] = [];
  private editorHistory: string[] = [];
  private isBusy = false;
  private isClosed = false;
  private interrupts = 0;
  private isAtLineStart = true;

  constructor(dist: string, libraries: object) {
    const display = {
      output: (text: string) => this.write(text),
      value: (text: string) => this.say(colors.cyan(text)),
    };
    this.start = () => new Evaluator(dist, libraries, display);
    this.evaluator = this.start();
    this.editor = readline.createInterface({
      input: process.stdin,
      output: this.isInteractive ? process.stdout : undefined,
      history: [...this.history],
      historySize: HISTORY_SIZE,
      completer: (line: string, reply: (error: null, result: [string[], string]) => void) => {
        void this.complete(line).then((result) => reply(null, result));
      },
    });
    this.editor.on('SIGINT', () => this.interrupt()).on('close', () => (this.isClosed = true));
    // The editor's own list would have each line of a form apart.
    this.editor.on('history', (lines) => (this.editorHistory = lines));
  }

  private write(text: string): void {
    process.stdout.write(text);
    this.isAtLineStart = text.endsWith('\n');
  }

  private say(text: string): void {
    this.write(`${this.isAtLineStart ? '' : '\n'}${text}\n`);
  }

  private prompt(): void {
    if (!this.isInteractive || this.isClosed) return;
    if (!this.isAtLineStart) this.write('\n');
    this.editor.setPrompt(this.typed.length > 0 ? CONTINUATION : PROMPT);
    this.editor.prompt(true);
  }

  private async complete(line: string): Promise<[string[], string]> {
    const { prefix, isCall } = symbolAtEnd(line);
    if (prefix === '' || this.isBusy) return [[], prefix];
    return [(await this.evaluator.ask('complete', prefix, isCall))?.names ?? [], prefix];
  }

  private interrupt(): void {
    if (!this.isBusy) {
      const isEmpty = this.editor.line === '' && this.typed.length === 0;
      this.typed = [];
      this.editor.write(null, { ctrl: true, name: 'e' });
      this.editor.write(null, { ctrl: true, name: 'u' });
      this.write(isEmpty ? `\n${colors.dim('Ctrl-D leaves.')}\n` : '\n');
      this.prompt();
    } else if (++this.interrupts > MOST_INTERRUPTS) {
      this.evaluator.kill();
    } else {
      if (this.interrupts === MOST_INTERRUPTS)
        this.say(colors.dim('Lisp does not stop. One more Ctrl-C starts it anew, without its definitions.'));
      this.evaluator.interrupt();
    }
  }

  /** Shows the answer to `request`, and says whether the REPL goes on. */
  private async perform(request: Promise<Answer | undefined>): Promise<boolean> {
    this.isBusy = true;
    this.interrupts = 0;
    const answer = await request;
    this.isBusy = false;
    if (answer === undefined) return this.restartIfKilled(await this.evaluator.ended);
    if (answer.text !== undefined) this.say(answer.text);
    if (answer.error === undefined) return true;
    this.say(colors.red(answer.error === 'Quit' ? 'Quit' : `Error: ${answer.error}`));
    for (const call of answer.backtrace ?? []) this.say(colors.dim(`  ${call}`));
    if (!this.isInteractive) process.exitCode = 1;
    return true;
  }

  /** `kill-emacs` ends the REPL too. */
  private restartIfKilled(how: string): boolean {
    const code = /^exit code (\d+)$/.exec(how)?.[1];
    if (code !== undefined || !this.isInteractive) {
      process.exitCode = Number(code ?? 1);
      return false;
    }
    this.say(colors.yellow('Lisp has been started anew.'));
    this.evaluator = this.start();
    return true;
  }

  private async command(name: string, operand: string): Promise<boolean> {
    if (name === 'quit') return false;
    if (name === 'help') this.say(HELP);
    else if (name !== 'doc' && name !== 'load') this.say(colors.red(`There is no command ,${name}. See ,help.`));
    else if (operand === '') this.say(colors.red(`,${name} needs ${name === 'doc' ? 'a symbol' : 'a file'}.`));
    else return this.perform(this.evaluator.ask(name === 'doc' ? 'describe' : 'load', operand));
    return true;
  }

  private remember(text: string): void {
    const entry = asOneLine(text);
    if (!this.isInteractive || entry === '') return;
    if (entry !== this.history[0]) {
      this.history.unshift(entry);
      appendToHistory(entry);
    }
    this.editorHistory.splice(0, Infinity, ...this.history);
  }

  private async accept(line: string): Promise<boolean> {
    const text = [...this.typed, line].join('\n');
    const command = /^\s*,(\S*)\s*(.*?)\s*$/.exec(text);
    if (command === null && isUnfinished(text)) {
      this.typed.push(line);
      return true;
    }
    this.typed = [];
    this.remember(text);
    return command === null ? this.perform(this.evaluator.ask('evaluate', text)) : this.command(command[1], command[2]);
  }

  async run(files: readonly string[]): Promise<void> {
    // Lines that come while the files load must not be lost.
    const lines = this.editor[Symbol.asyncIterator]();
    if (this.isInteractive) this.say(`Eland, with the Lisp of GNU Emacs ${EMACS_VERSION}. Type ,help for help.`);
    let goesOn = true;
    for (const file of files) goesOn &&= await this.perform(this.evaluator.ask('load', file));
    while (goesOn) {
      this.prompt();
      const next = await lines.next();
      if (next.done === true) break;
      goesOn = await this.accept(next.value);
    }
    if (goesOn && this.isInteractive) this.write('\n');
    else if (goesOn && this.typed.length > 0) await this.perform(this.evaluator.ask('evaluate', this.typed.join('\n')));
    this.editor.close();
    process.stdin.destroy();
    this.evaluator.close();
    await this.evaluator.ended;
  }
}

export const main = defineSubcommand('repl', (command, { dist }) => {
  const collect = (value: string, values: string[] = []): string[] => [...values, value];
  command
    .description("Reads, evaluates and prints Emacs Lisp, with the project's libraries on load-path.")
    .option('-L, --directory <folder>', 'put a folder on load-path', collect)
    .option('-l, --load <file>', 'load a file first', collect)
    .addHelpText('after', `\n${HELP}`)
    .action(({ directory = [], load = [] }: Options) => {
      const project = new Project(dist, undefined);
      const files = load.map(existing);
      return new Repl(dist, project.libraries([...directory.map(existing), ...project.sourceFolders])).run(files);
    });
});
