/** `eland test`. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { InvalidArgumentError } from 'commander';
import { UsageError } from '../arguments.ts';
import { defineSubcommand } from '../command.ts';
import { inParallel } from '../project/child.ts';
import { colors } from '../project/colors.ts';
import { causeOf } from '../project/documents.ts';
import { existing, Project, shownName } from '../project/project.ts';
import { coverageTable, lcov, mergeCoverage } from './coverage.ts';
import { installDependencies, InstallError } from './dependencies.ts';
import { type Survey, survey, type TestFile } from './discovery.ts';
import { junit } from './junit.ts';
import { hasFailed, Reporter } from './reporter.ts';
import { type FileResult, runFile, type RunOptions } from './runner.ts';
import { Watcher } from './watch.ts';

const DEFAULT_TIMEOUT = 60;

interface Options {
  readonly name?: string;
  readonly timeout?: number;
  readonly jobs?: number;
  readonly watch?: boolean;
  readonly verbose?: boolean;
  readonly junit?: string;
  readonly coverage?: boolean;
  readonly lcov?: string;
  readonly directory?: string[];
  readonly load?: string[];
  readonly archive?: string[];
  readonly helper: boolean;
  readonly install: boolean;
  readonly config?: string;
}

function positive(isWhole: boolean): (text: string) => number {
  return (text) => {
    if (Number(text) > 0 && (!isWhole || Number.isInteger(Number(text)))) return Number(text);
    throw new InvalidArgumentError(`It must be a ${isWhole ? 'whole ' : ''}number above 0.`);
  };
}

function collect(value: string, values: string[] = []): string[] {
  return [...values, value];
}

function writeReport(file: string, text: string): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  } catch (thrown) {
    throw new UsageError(`Cannot write ${file}: ${causeOf(thrown)}`, { cause: thrown });
  }
}

class Session {
  private readonly dist: string;
  private readonly project: Project;
  private readonly options: Options;
  private readonly loadPath: string[];
  private readonly preloads: string[];
  readonly measuresCoverage: boolean;

  constructor(dist: string, project: Project, options: Options) {
    const configured = (project.settings.test?.load ?? []).map((file) => path.resolve(project.root, file));
    this.dist = dist;
    this.project = project;
    this.options = options;
    this.loadPath = [...(options.directory ?? []).map(existing), ...project.sourceFolders];
    this.preloads = [...configured, ...(options.load ?? [])].map(existing);
    this.measuresCoverage = options.coverage === true || options.lcov !== undefined;
  }

  private runOptions({ trees, sources, testFiles }: Survey): RunOptions {
    const { dist, project, options, measuresCoverage } = this;
    const age = (file: string): number => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    const isBypassed = (file: string): boolean => age(`${file}c`) < (measuresCoverage ? Infinity : age(file));
    const common = {
      ...project.libraries(this.loadPath),
      filter: options.name,
      testFiles,
      bypass: [...trees.keys()].filter(isBypassed).map((file) => `${file}c`),
      cover: measuresCoverage ? sources : [],
    };
    const requestFor = ({ file, needs, helper }: TestFile): object => ({
      ...common,
      // A folder of tests may hold an old copy of a standard library.
      lastLoadPath: [...new Set([file, ...needs, ...sources].map((each) => path.dirname(each)))],
      load: [...new Set([...this.preloads, ...(options.helper && helper !== undefined ? [helper] : []), ...needs])],
    });
    const timeout = options.timeout ?? project.settings.test?.timeout ?? DEFAULT_TIMEOUT;
    return { dist, root: project.root, timeout, requestFor };
  }

  private writeReports(found: Survey, results: readonly FileResult[]): void {
    const { options } = this;
    if (options.junit !== undefined) writeReport(options.junit, junit(results));
    if (!this.measuresCoverage) return;
    const coverage = mergeCoverage(
      found.sources,
      found.trees,
      results.flatMap((result) => result.coverage),
    );
    const file = options.lcov ?? shownName(path.join(this.project.root, 'coverage', 'lcov.info'));
    writeReport(file, lcov(coverage));
    console.log(`\n${coverageTable(coverage)}\n${colors.dim(`Wrote ${file}`)}`);
  }

  /** Says whether there were tests, and all of them passed. */
  async run(found: Survey, files: readonly TestFile[]): Promise<boolean> {
    const { dist, project, options, loadPath } = this;
    if (files.length === 0) {
      console.error(
        'No test files found. Eland looks for "ert-deftest", Buttercup\'s "describe", and macros that use them.',
      );
      return false;
    }
    try {
      if (options.install)
        await installDependencies({ dist, project, loadPath, archives: options.archive ?? [] }, found);
    } catch (thrown) {
      if (!(thrown instanceof InstallError)) throw thrown;
      console.error(thrown.message);
      return false;
    }
    const reporter = new Reporter(found.trees, files.length, options.verbose === true);
    const runOptions = this.runOptions(found);
    const results: FileResult[] = [];
    await inParallel([...files.entries()], options.jobs ?? os.availableParallelism(), async ([index, test]) => {
      reporter.fileEnded((results[index] = await runFile(test, runOptions, reporter)));
    });
    reporter.runEnded(results);
    this.writeReports(found, results);
    if (results.some(hasFailed)) return false;
    if (results.some(({ tests }) => tests.length > 0)) return true;
    console.error(options.name === undefined ? 'No tests found.' : `No test's name matches "${options.name}".`);
    return false;
  }
}

async function run(dist: string, paths: string[], options: Options): Promise<void> {
  const project = new Project(dist, options.config);
  const session = new Session(dist, project, options);
  let found = survey(project, paths);
  if (options.watch !== true) {
    process.exitCode = (await session.run(found, found.chosen)) ? 0 : 1;
    return;
  }
  const watcher = new Watcher();
  for (let files = found.chosen; ;) {
    watcher.cover(project.root, found.trees.keys());
    await session.run(found, files);
    console.log(colors.dim('\nWaiting for changes. Ctrl-C ends this.'));
    const changed = await watcher.changes();
    console.log(colors.dim(`\nChanged: ${[...changed].map(shownName).join(', ')}\n`));
    found = survey(project, paths);
    // Any test may depend on a file that is no test.
    const edited = found.chosen.filter(({ file }) => changed.has(file));
    files = edited.length === changed.size && !session.measuresCoverage ? edited : found.chosen;
  }
}

export const main = defineSubcommand('test', (command, { dist }) => {
  command
    .description("Runs a package's ERT and Buttercup tests, each file in an Eland of its own.")
    .argument('[path...]', 'files or folders (default: the current folder)')
    .option('-t, --name <regexp>', 'run the tests whose names match this Emacs regexp')
    .option('--timeout <seconds>', `the time that each test gets (default: ${DEFAULT_TIMEOUT})`, positive(false))
    .option('-j, --jobs <count>', 'how many files run at once (default: one for each core)', positive(true))
    .option('-w, --watch', 'run again when a Lisp file changes')
    .option('-v, --verbose', 'list every test')
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--coverage', 'count the lines that run, and write coverage/lcov.info')
    .option('--lcov <file>', 'the same, into another file')
    .option('-L, --directory <folder>', 'put a folder on load-path', collect)
    .option('-l, --load <file>', 'load a file before each test file', collect)
    .option('--no-helper', 'do not load test-helper.el')
    .option('--archive <url>', 'install dependencies from this package archive', collect)
    .option('--no-install', 'do not install dependencies')
    .option('--config <file>', 'the settings file (default: the nearest eland.json)')
    .addHelpText(
      'after',
      '\nExit code: 0 when tests ran and passed, 1 when one failed or none ran, 2 for a wrong call.',
    )
    .action((paths: string[], options: Options) => run(dist, paths, options));
});
