/** `eland lint`. */
import v8 from 'node:v8';
import { Option } from 'commander';
import type { World } from '../../lint/code/world.ts';
import { type Finding, refusal } from '../../lint/finding.ts';
import { fix, lint, type LintOptions } from '../../lint/linter.ts';
import { MACHINE_FORMATS } from '../../lint/report/machine.ts';
import { describeFinding, summarize } from '../../lint/report/text.ts';
import { RULES } from '../../lint/rules/index.ts';
import { Document } from '../../lint/source/document.ts';
import { defineSubcommand } from '../command.ts';
import { colors } from '../project/colors.ts';
import { causeOf, openDocument, writeDocument } from '../project/documents.ts';
import { Project, shownName } from '../project/project.ts';

interface Options {
  readonly format: 'text' | keyof typeof MACHINE_FORMATS;
  readonly fix?: boolean;
  readonly preset?: string;
  readonly config?: string;
  readonly rules?: boolean;
}

const EPILOGUE = `
Rules are set in eland.json, and silenced by a comment such as
"; eland-disable-line RULE" (or -next-line, -next-form, -file).

Exit code: 0 when clean, 1 with findings, 2 for a wrong call.`;

function listRules(): string {
  const width = Math.max(...RULES.map(({ name }) => name.length)) + 2;
  const rows = RULES.map(({ name, summary, isClassic }) => {
    return `${colors.bold(name.padEnd(width))}${summary}${isClassic === true ? colors.dim(' (classic)') : ''}\n`;
  });
  return rows.join('');
}

/** Gives the options for a file: the project's, and then those of each override that matches it. */
function optionsByFile(project: Project, world: World, preset: string | undefined): (file: string) => LintOptions {
  const settings = project.settings.lint ?? {};
  const isClassic = (preset ?? settings.preset) === 'classic';
  const overrides = (settings.overrides ?? []).map((override) => ({
    ...override,
    matches: project.matcher(override.files ?? []),
  }));
  return (file) => {
    const layers = [settings, ...overrides.filter(({ matches }) => matches(file))];
    const levels = Object.fromEntries(layers.flatMap(({ rules }) => Object.entries(rules ?? {})));
    return {
      world,
      isClassic,
      levels,
      prefixes: layers.findLast(({ prefixes }) => prefixes !== undefined)?.prefixes ?? [],
    };
  };
}

function checkFile(
  file: string,
  options: LintOptions,
  mends: boolean,
  opened?: Document,
): { findings: Finding[]; fixed: number } {
  const name = shownName(file);
  const original = opened ?? openDocument(file, name);
  if (!(original instanceof Document)) return { findings: [original], fixed: 0 };
  const { document, count } = mends ? fix(name, original, options) : { document: original, count: 0 };
  try {
    if (count > 0) writeDocument(file, document);
  } catch (thrown) {
    const failure = refusal(name, 'unreadable', `Cannot write the fixes: ${causeOf(thrown)}`, 'The file is as it was.');
    return { findings: [failure, ...lint(name, original, options)], fixed: 0 };
  }
  return { findings: lint(name, document, options), fixed: count };
}

function run(dist: string, paths: string[], options: Options): void {
  // After one large file, V8 would take trees for long-lived, and the collector would carry every later one along.
  v8.setFlagsFromString('--no-allocation-site-pretenuring');
  const { format } = options;
  const project = new Project(dist, options.config);
  const files = project.requireFiles(paths);
  const mends = options.fix === true;
  // A file that may be written is read again just before, in case it has changed.
  const opened = mends ? undefined : new Map<string, Document>();
  const optionsFor = optionsByFile(project, project.world(files, opened), options.preset);
  const all: Finding[] = [];
  let total = 0;
  for (const file of files) {
    const { findings, fixed } = checkFile(file, optionsFor(file), mends, opened?.get(file));
    opened?.delete(file);
    if (format === 'text') process.stdout.write(findings.map((finding) => describeFinding(finding, colors)).join(''));
    for (const finding of findings) all.push({ ...finding, excerpt: ['', '', ''] });
    total += fixed;
  }
  process.exitCode = all.length > 0 ? 1 : 0;
  process.stdout.write(format === 'text' ? summarize(all, files.length, total, colors) : MACHINE_FORMATS[format](all));
}

export const main = defineSubcommand('lint', (command, { dist }) => {
  command
    .description('Checks Emacs Lisp files against the coding conventions, without running them.')
    .argument('[path...]', 'files or folders (default: the current folder)')
    .option('--fix', 'mend what can be mended without changing the code')
    .addOption(
      new Option('--format <format>', 'how to print findings')
        .choices(['text', ...Object.keys(MACHINE_FORMATS)])
        .default('text'),
    )
    .addOption(
      new Option('--preset <name>', 'classic adds the conventions that Emacs has dropped').choices([
        'modern',
        'classic',
      ]),
    )
    .option('--config <file>', 'the settings file (default: the nearest eland.json)')
    .option('--rules', 'list the rules')
    .addHelpText('after', EPILOGUE)
    .action((paths: string[], options: Options) => {
      if (options.rules === true) process.stdout.write(listRules());
      else run(dist, paths, options);
    });
});
