/** `eland dump`: loads Lisp in a run of Eland, and saves that run as an image. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Option } from 'commander';
import { UsageError } from '../arguments.ts';
import { defineSubcommand, programFor } from '../command.ts';

interface Options {
  readonly output: string;
  readonly from?: string;
  readonly site?: string;
  readonly primitives?: string[];
  readonly executable?: boolean;
}

const SITE_FILES = /^site-(load|init)\.elc?$/;
const LINES_SHOWN = 15;

/** Builds an image from the bare core within `scratch`, with the site files of `site`, and returns its name. */
function buildAnew(program: string, site: string, scratch: string): string {
  if (!fs.existsSync(site) || !fs.readdirSync(site).some((name) => SITE_FILES.test(name))) {
    throw new UsageError(`There is neither a site-load.el nor a site-init.el in ${site}`);
  }
  // After dumping, `loadup.el` gives a second name to a file called "emacs".
  fs.writeFileSync(path.join(scratch, 'emacs'), '');
  const env = { ...process.env, LC_ALL: 'C', GIT_DIR: scratch, EMACSLOADPATH: `:${path.resolve(site)}` };
  const run = spawnSync(program, ['--temacs=pdump', '--batch'], { cwd: scratch, env, encoding: 'utf8' });
  if (run.status === 0) return path.join(scratch, 'emacs.pdmp');
  const lastLines = run.error?.message ?? run.stderr.trimEnd().split('\n').slice(-LINES_SHOWN).join('\n');
  throw new UsageError(`Building with the files in ${site} failed:\n${lastLines}`);
}

function dump(program: string, actions: readonly string[], options: Options, from: string | undefined): void {
  const args = [
    ...['-Q', '--batch', ...(from === undefined ? [] : [`--dump-file=${from}`])],
    ...(options.primitives ?? []).map((file) => `--primitives=${file}`),
    ...['--eval', "(require 'eland-dump)", '-f', 'eland-dump-begin', ...actions],
    ...['-f', options.executable === true ? 'eland-dump-executable' : 'eland-dump-image', path.resolve(options.output)],
  ];
  const before = fs.statSync(options.output, { throwIfNoEntry: false })?.ino;
  const run = spawnSync(program, args, { stdio: 'inherit' });
  if (run.error !== undefined) throw run.error;
  // A file that calls `kill-emacs` ends the run with success, and with no image.
  if (run.status === 0 && fs.statSync(options.output, { throwIfNoEntry: false })?.ino !== before) return;
  process.stderr.write(`eland dump: The run ended before ${options.output} was written\n`);
  process.exitCode = 1;
}

export const main = defineSubcommand('dump', (command, { dist }) => {
  const actions: string[] = [];
  const action = (flag: string) => (value: string) => actions.push(flag, value);
  command
    .description('Load Lisp, and save the result as an image for "eland --dump-file". Actions happen in their order.')
    .requiredOption('-o, --output <image>', 'the file to write')
    .option('-L, --directory <folder>', 'put a folder on load-path, where the image keeps it', action('-L'))
    .option('-l, --load <files...>', 'load files, or libraries on load-path', action('-l'))
    .option('--eval <form>', 'evaluate a form', action('--eval'))
    .option('--primitives <modules...>', 'define the primitives of JavaScript modules first')
    .option('--from <image>', 'start from this image')
    .addOption(new Option('--site <folder>', 'build anew, with its site-load.el and site-init.el').conflicts('from'))
    .option('--executable', 'write a program that starts Eland from the image within it')
    .action((options: Options) => {
      const program = programFor(dist);
      if (options.site === undefined) {
        dump(program, actions, options, options.from);
        return;
      }
      const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-dump-')));
      try {
        dump(program, actions, options, buildAnew(program, options.site, scratch));
      } finally {
        fs.rmSync(scratch, { recursive: true, force: true });
      }
    });
});
