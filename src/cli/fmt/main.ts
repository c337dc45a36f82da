/** `eland fmt`. Lisp works out the indentation, and only the blanks that start a line are taken from it. */
import os from 'node:os';
import type { Indentation } from '../../lint/code/outline.ts';
import { unreadableFinding } from '../../lint/linter.ts';
import { describeFinding, plural, printable } from '../../lint/report/text.ts';
import { Document, type Edit } from '../../lint/source/document.ts';
import { Lines } from '../../lint/source/lines.ts';
import { Unreadable } from '../../lint/syntax/cursor.ts';
import { tryParse } from '../../lint/syntax/parser.ts';
import { firstFrom, type Node, type Tree } from '../../lint/syntax/tree.ts';
import { defineSubcommand } from '../command.ts';
import { Child } from '../project/child.ts';
import { colors } from '../project/colors.ts';
import { diffLines } from '../project/diff.ts';
import { causeOf, openDocument, writeDocument } from '../project/documents.ts';
import { Project, shownName } from '../project/project.ts';

interface Options {
  readonly check?: boolean;
  readonly diff?: boolean;
  readonly config?: string;
}

/** The blanks that each line should start with, or why there is no telling. */
interface Answer {
  readonly margins?: string[];
  readonly error?: string;
}

type Outcome = 'same' | 'changed' | 'failed';

/** A running Eland that indents one text at a time. */
class Indenter {
  private readonly child: Child<Answer>;
  private answer: (answer: Answer) => void = () => undefined;
  private output = '';

  constructor(dist: string, folder: string, indentations: [string, Indentation][]) {
    const onOutput = (text: string): void => void (this.output = (this.output + text).slice(-500));
    this.child = new Child({
      dist,
      program: 'eland-fmt',
      folder,
      onEvent: (event: Answer) => this.answer(event),
      onOutput,
    });
    this.child.send({ indentations });
  }

  indent(file: string, text: string): Promise<Answer> {
    this.child.send({ file, text: text.replace(/\p{Cs}/gu, '\ufffd') });
    const ended = this.child.ended.then((how) => ({ error: `Eland ended with ${how}. ${this.output.trim()}` }));
    return Promise.race([new Promise<Answer>((resolve) => (this.answer = resolve)), ended]);
  }

  close(): void {
    this.child.close();
  }
}

/** Whether `offset` is within a token, such as a string, where a blank is part of the code. */
function isInToken(items: readonly Node[], offset: number): boolean {
  const index = firstFrom(items, offset) - 1;
  if (index < 0 || items[index].end <= offset) return false;
  const { kind, items: inner } = items[index];
  return inner.length === 0 ? kind !== 'list' && kind !== 'vector' : isInToken(inner, offset);
}

function editsFor({ text, forms }: Tree, margins: readonly string[]): Edit[] {
  const lines = new Lines(text);
  return margins.flatMap((margin, index) => {
    const line = lines.line(index);
    const blanks = /^[ \t]*/.exec(line)?.[0] ?? '';
    const start = lines.start(index);
    const stays = blanks === margin || blanks === line || isInToken(forms, start);
    return stays ? [] : [{ start, end: start + blanks.length, text: margin }];
  });
}

async function format(file: string, indenter: Indenter, options: Options): Promise<Outcome> {
  const name = shownName(file);
  const fail = (text: string): Outcome => {
    process.stderr.write(text);
    return 'failed';
  };
  const document = openDocument(file, name);
  if (!(document instanceof Document)) return fail(describeFinding(document, colors));
  const tree = tryParse(document.text);
  if (tree instanceof Unreadable) return fail(describeFinding(unreadableFinding(name, document.text, tree), colors));
  const { margins, error = '' } = await indenter.indent(file, document.text);
  const shown = printable(name);
  if (margins === undefined) return fail(`${shown}: cannot indent: ${error}\n`);
  const edits = editsFor(tree, margins);
  if (edits.length === 0) return 'same';
  const edited = document.edited(edits);
  if (edited === undefined) return fail(`${shown}: cannot indent it and keep its coding\n`);
  const count = plural(edits.length, 'line');
  if (options.diff === true) {
    console.log([`--- ${shown}`, `+++ ${shown}`, ...diffLines(document.text, edited.text, true)].join('\n'));
  } else if (options.check === true) {
    console.log(`${colors.bold(`${shown}:${new Lines(tree.text).indexAt(edits[0].start) + 1}`)}: ${count} to indent`);
  } else {
    try {
      writeDocument(file, edited);
    } catch (thrown) {
      return fail(`${shown}: cannot write: ${causeOf(thrown)}\n`);
    }
    console.log(`${colors.bold(shown)}: indented ${count}`);
  }
  return 'changed';
}

async function run(dist: string, paths: string[], options: Options): Promise<void> {
  const project = new Project(dist, options.config);
  const files = project.requireFiles(paths);
  const indentations = [...project.world(files).indentations()];
  const counts = { same: 0, changed: 0, failed: 0 };
  const queue = files.values();
  const drain = async (): Promise<void> => {
    const indenter = new Indenter(dist, project.root, indentations);
    try {
      for (const file of queue) counts[await format(file, indenter, options)]++;
    } finally {
      indenter.close();
    }
  };
  // Starting an Eland costs as much as indenting several files.
  await Promise.all(Array.from({ length: Math.min(os.availableParallelism(), Math.ceil(files.length / 25)) }, drain));
  const onlyLooks = options.check === true || options.diff === true;
  const parts = [
    counts.changed > 0
      ? `${plural(counts.changed, 'file')} ${onlyLooks ? 'to indent with "eland fmt"' : 'indented'}`
      : '',
    counts.same > 0 ? `${plural(counts.same, 'file')} already indented` : '',
    counts.failed > 0 ? `${plural(counts.failed, 'file')} failed` : '',
  ];
  process[options.diff === true ? 'stderr' : 'stdout'].write(`${parts.filter((part) => part !== '').join(', ')}.\n`);
  process.exitCode = counts.failed > 0 || (onlyLooks && counts.changed > 0) ? 1 : 0;
}

export const main = defineSubcommand('fmt', (command, { dist }) => {
  command
    .description("Indents Emacs Lisp files with Emacs's indent-region, without running them.")
    .argument('[path...]', 'files or folders (default: the current folder)')
    .option('--check', 'change nothing, and list the files that need indenting')
    .option('--diff', 'change nothing, and show what would change')
    .option('--config <file>', 'the settings file (default: the nearest eland.json)')
    .addHelpText(
      'after',
      '\nExit code: 0 when all is well, 1 when a file fails or a check finds one, 2 for a wrong call.',
    )
    .action((paths: string[], options: Options) => run(dist, paths, options));
});
