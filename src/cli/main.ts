/** The `eland` command. */
import fs from 'node:fs';
import path from 'node:path';
import { observeInternalErrors } from '../eval/foreign.ts';
import { onPoll } from '../eval/poll.ts';
import { describeFailure, failureCode } from '../host/failure.ts';
import type { Host } from '../host/host.ts';
import type { JitMode } from '../jit/mode.ts';
import { monotonic } from '../platform/node/clock.ts';
import { createNodeHost } from '../platform/node/index.ts';
import { tuneOptimizer } from '../platform/node/optimizer.ts';
import { runEditor } from '../runtime/editor.ts';
import { type StartOptions, startRuntime } from '../runtime/start.ts';
import { runTopLevel } from '../runtime/top-level.ts';
import { ImageError } from '../storage/image/reader.ts';
import { type CommandLine, parseCommandLine, UsageError } from './arguments.ts';
import { loadPrimitives } from './primitives.ts';
import { type Subcommand, SUBCOMMANDS } from './subcommands.ts';
import { HELP, VERSION } from './usage.ts';

const REBUILD = 'Run "npm run build" in Eland\'s folder.';

/** Runs `action`, and turns a failure of the system into a message that starts with `what`. */
function explaining<T>(what: string, action: () => T, advice = ''): T {
  try {
    return action();
  } catch (thrown) {
    const code = failureCode(thrown);
    if (code === undefined) throw thrown;
    throw new UsageError(`${what}: ${describeFailure(code)}${advice === '' ? '' : `. ${advice}`}`, { cause: thrown });
  }
}

function jitSetting(): JitMode {
  const setting = process.env.ELAND_JIT ?? '';
  if (setting === 'off' || setting === 'eager') return setting;
  if (setting === '' || setting === 'auto') return 'auto';
  throw new UsageError(`ELAND_JIT is "${setting}"; it must be "off", "eager" or unset`);
}

function findLibrary(dist: string): string {
  const setting = process.env.ELAND_LIBRARY ?? '';
  const folder = setting === '' ? path.join(dist, 'library') : setting;
  const advice = setting === '' ? REBUILD : "ELAND_LIBRARY must name a folder with Emacs's lisp/ and etc/.";
  const lisp = path.join(folder, 'lisp');
  explaining(`Cannot find the Lisp library in ${folder}`, () => fs.statSync(lisp), advice);
  return fs.realpathSync.native(folder);
}

function readImage(dist: string, chosen: string | undefined): StartOptions['image'] {
  const file = chosen === undefined ? path.join(dist, 'eland.image') : path.resolve(chosen);
  const advice = chosen === undefined ? REBUILD : '';
  const bytes = explaining(`Cannot read the image ${file}`, () => fs.readFileSync(file), advice);
  return { file, bytes: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), verify: chosen !== undefined };
}

function runLisp(
  host: Host,
  { args, settings, modules }: CommandLine,
  dist: string,
  loadLibrary: NodeJS.Require,
): never {
  const isBuilding = settings.has('--temacs');
  // V8 would refuse a cache that was written under other flags than those of a start.
  if (process.env.ELAND_WRITE_CODE_CACHE === undefined) {
    onPoll(tuneOptimizer(monotonic, settings.has('--dump-file') ? 'preloaded' : 'usual'));
  }
  const image = isBuilding ? undefined : readImage(dist, settings.get('--dump-file'));
  // `loadup.el` puts the image beside the program, which when building is taken to be right here.
  const program = isBuilding ? path.resolve('eland') : process.argv[1];
  const library = findLibrary(dist);
  try {
    const ownLisp = path.join(dist, '..', 'lisp');
    startRuntime({ host, loadLibrary, library, ownLisp, image, program, args: [program, ...args], jit: jitSetting() });
  } catch (thrown) {
    if (!(thrown instanceof ImageError)) throw thrown;
    throw new UsageError(`Cannot use the image ${image?.file ?? ''}: ${thrown.message}`, { cause: thrown });
  }
  if (modules.length > 0) loadPrimitives(modules, loadLibrary);
  return settings.has('--batch') ? runTopLevel() : runEditor();
}

function checkTerminal({ stdio }: Host, settings: CommandLine['settings']): void {
  if ([...settings.keys()].some((option) => option.endsWith('daemon')))
    throw new UsageError('Eland cannot run as a daemon');
  const advice = 'To run Lisp without a terminal, give --batch or --script FILE.';
  if (!stdio.isTerminal('stdin')) throw new UsageError(`standard input is not a tty. ${advice}`);
  if (!stdio.isTerminal('stdout')) throw new UsageError(`standard output is not a tty. ${advice}`);
  const type = process.env.TERM ?? '';
  if (type === '' || type === 'dumb')
    throw new UsageError(`TERM is "${type}"; the editor needs a terminal such as "xterm"`);
}

function run(host: Host, dist: string, loadLibrary: NodeJS.Require): never {
  const commandLine = parseCommandLine(process.argv.slice(2));
  const { settings } = commandLine;
  if (settings.has('--version') || settings.has('--help')) {
    host.stdio.write('stdout', settings.has('--version') ? VERSION : HELP);
    return host.exit(0);
  }
  if (!settings.has('--batch')) checkTerminal(host, settings);
  const directory = settings.get('--chdir');
  if (directory !== undefined) {
    explaining(`Can't chdir to ${directory}`, () => {
      process.chdir(directory);
    });
  }
  return runLisp(host, commandLine, dist, loadLibrary);
}

function runEmacs(dist: string, loadLibrary: NodeJS.Require): never {
  const host = createNodeHost();
  const isDebugging = process.env.ELAND_DEBUG !== undefined;
  const showStack = (thrown: Error): void => {
    host.stdio.write('stderr', `${thrown.stack ?? thrown.message}\n`);
  };
  if (isDebugging) observeInternalErrors(showStack);
  try {
    return run(host, dist, loadLibrary);
  } catch (thrown) {
    if (isDebugging && thrown instanceof Error) showStack(thrown);
    host.stdio.write('stderr', `eland: ${thrown instanceof Error ? thrown.message : 'Internal error'}\n`);
    return host.exit(1);
  }
}

/** `dist` is the folder of the built files, and `load` resolves npm packages from there. */
export function main(dist: string, load: NodeJS.Require): void {
  const name = process.argv.at(2) ?? '';
  if (!Object.hasOwn(SUBCOMMANDS, name)) runEmacs(dist, load);
  const subcommand = load(path.join(dist, `eland-${name}.cjs`)) as { main: Subcommand };
  void subcommand.main({ args: process.argv.slice(3), dist });
}
