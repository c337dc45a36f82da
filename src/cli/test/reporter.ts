/** Showing a run: a line for each file as it ends, a status line on a terminal, and then the failures. */
import { plural, printable } from '../../lint/report/text.ts';
import { Lines } from '../../lint/source/lines.ts';
import type { Tree } from '../../lint/syntax/tree.ts';
import { colors, isLive } from '../project/colors.ts';
import { diffLines } from '../project/diff.ts';
import { shownName } from '../project/project.ts';
import type { Failure, FileResult, Observer, TestResult } from './runner.ts';

const MOST_OUTPUT_LINES = 30;
const CLEAR_LINE = '\r\x1b[2K';
const MARKS = { passed: colors.green('✓'), failed: colors.red('✗'), skipped: colors.yellow('↓') };

function tally(tests: readonly TestResult[]): string {
  const tints = { failed: colors.red, passed: colors.green, skipped: colors.yellow };
  const parts = Object.entries(tints).flatMap(([status, tint]) => {
    const count = tests.filter((test) => test.status === status).length;
    return count === 0 ? [] : [tint(`${count} ${status}`)];
  });
  return parts.length === 0 ? 'no tests' : parts.join(', ');
}

function linesOf(text: string): string[] {
  return text.trimEnd().split('\n').map(printable);
}

export function hasFailed({ error, tests }: FileResult): boolean {
  return error !== undefined || tests.some(({ status }) => status === 'failed');
}

export class Reporter implements Observer {
  private readonly trees: ReadonlyMap<string, Tree>;
  private readonly fileCount: number;
  private readonly isVerbose: boolean;
  private readonly started = performance.now();
  private readonly tests: TestResult[] = [];
  private filesDone = 0;

  constructor(trees: ReadonlyMap<string, Tree>, fileCount: number, isVerbose: boolean) {
    this.trees = trees;
    this.fileCount = fileCount;
    this.isVerbose = isVerbose;
  }

  private print(text: string): void {
    process.stdout.write(`${isLive ? CLEAR_LINE : ''}${text}\n`);
  }

  testStarted(_file: string, name: string): void {
    if (!isLive) return;
    const failed = this.tests.filter(({ status }) => status === 'failed').length;
    const status = `${this.filesDone}/${this.fileCount} files, ${this.tests.length} run, ${failed} failed: ${printable(name)}`;
    process.stdout.write(CLEAR_LINE + colors.dim(status.slice(0, (process.stdout.columns || 80) - 1)));
  }

  testEnded(file: string, test: TestResult): void {
    this.tests.push(test);
    if (!this.isVerbose && test.status !== 'failed') return;
    this.print(`  ${MARKS[test.status]} ${colors.dim(`${printable(shownName(file))} ›`)} ${printable(test.name)}`);
  }

  fileEnded(result: FileResult): void {
    this.filesDone++;
    const counts =
      result.error !== undefined && result.tests.length === 0 ? colors.red('failed to load') : tally(result.tests);
    const mark = MARKS[hasFailed(result) ? 'failed' : result.tests.length === 0 ? 'skipped' : 'passed'];
    this.print(
      `${mark} ${printable(shownName(result.file))} (${counts}) ${colors.dim(`${result.seconds.toFixed(1)} s`)}`,
    );
  }

  /** The line of the top-level form that names the test, for a failure that has none of its own. */
  private lineOfTest(file: string, name: string): number | undefined {
    const tree = this.trees.get(file);
    const form = tree?.forms.find(({ items }) => items.at(1)?.name === name);
    return tree === undefined || form === undefined ? undefined : new Lines(tree.text).indexAt(form.start) + 1;
  }

  private describe(home: string, name: string, failure: Failure, output: string): string {
    const { message, file = home, line = this.lineOfTest(file, name), expected, actual, backtrace = [] } = failure;
    const place = printable(shownName(file)) + (line === undefined ? '' : `:${line}`);
    const text = this.trees.get(file)?.text;
    const sections = [linesOf(message)];
    if (text !== undefined && line !== undefined) {
      sections.push([
        `${colors.dim(`${line} |`)} ${printable(
          new Lines(text)
            .line(line - 1)
            .trim()
            .slice(0, 200),
        )}`,
      ]);
    }
    if (expected !== undefined && actual !== undefined) {
      const legend = `${colors.red('- expected')} ${colors.green('+ actual')}`;
      const alike = [`Both print as ${printable(actual)}, but they are different objects.`];
      sections.push(expected === actual ? alike : [legend, ...diffLines(`${expected}\n`, `${actual}\n`, false)]);
    }
    if (backtrace.length > 0)
      sections.push([colors.dim('Backtrace:'), ...backtrace.map((call) => `  ${printable(call)}`)]);
    if (output.trim() !== '') {
      sections.push([
        colors.dim('Output:'),
        ...linesOf(output)
          .slice(-MOST_OUTPUT_LINES)
          .map((row) => `  ${row}`),
      ]);
    }
    const body = sections.map((rows) => rows.map((row) => `  ${row}`).join('\n')).join('\n\n');
    return `\n${colors.bold(place)}: ${colors.red('FAIL')} ${colors.bold(printable(name))}\n${body}`;
  }

  runEnded(results: readonly FileResult[]): void {
    for (const { file, tests, error } of results) {
      for (const { name, failure, output } of tests)
        if (failure !== undefined) this.print(this.describe(file, name, failure, output));
      if (error !== undefined)
        this.print(this.describe(file, `loading ${shownName(file)}`, error.failure, error.output));
    }
    const broken = results.filter(({ error }) => error !== undefined).length;
    const unloadable = broken === 0 ? '' : `; ${colors.red(`${plural(broken, 'file')} could not be run`)}`;
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    this.print(
      `\n${colors.bold('Tests:')} ${tally(this.tests)} in ${plural(results.length, 'file')}${unloadable} (${seconds} s)`,
    );
  }
}
