/** `eland cast`: checks and runs systems of components. */
import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { CastError } from '../../cast/errors.ts';
import { formatDiagnostic } from '../../cast/language/diagnostics.ts';
import { drawMermaid, drawTree } from '../../cast/language/drawing.ts';
import { type ReadOptions, readSystem } from '../../cast/language/read.ts';
import type { SystemDescription } from '../../cast/language/system.ts';
import type { NatsOptions } from '../../cast/nats/options.ts';
import { UsageError } from '../arguments.ts';
import { defineSubcommand } from '../command.ts';

const FORCED_STOP = 130;
/** `npx` and the like pass on a Ctrl-C that the terminal has also sent to us. */
const ECHO_MS = 500;

interface CheckFlags {
  readonly json?: true;
  readonly mermaid?: true;
  readonly expand?: true;
}

interface MachineFlags {
  readonly path?: string[];
  readonly nats?: string;
  readonly creds?: string;
  readonly nkey?: string;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

interface RunFlags extends MachineFlags {
  readonly restarts: number;
  readonly name?: string;
  readonly fresh?: true;
  readonly agentTimeout: number;
}

function read(file: string, options: ReadOptions): SystemDescription | undefined {
  const { system, diagnostics } = readSystem(file, options);
  process.stderr.write(diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`).join(''));
  if (system === undefined) process.exitCode = 1;
  return system;
}

function check(file: string, { json, mermaid, expand }: CheckFlags): void {
  const onExpanded = (line: string): void => void process.stdout.write(`${line}\n`);
  const system = read(file, { undefinedEnv: 'warning', ...(expand && { onExpanded }) });
  if (system === undefined || expand) return;
  if (json) process.stdout.write(`${JSON.stringify(system, undefined, 2)}\n`);
  else process.stdout.write(mermaid ? drawMermaid(system) : drawTree(system));
}

function wholeNumber(minimum: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= minimum) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, ${minimum} or more.`);
  };
}

function addMachineOptions(command: Command, needsNats: boolean): Command {
  const collect = (folder: string, earlier: string[] | undefined): string[] => [...(earlier ?? []), folder];
  return command
    .option('-p, --path <folder>', 'look for classes in this folder or jar (may be repeated)', collect)
    .addOption(new Option('--nats <url>', 'the NATS server that joins the machines').makeOptionMandatory(needsNats))
    .option('--creds <file>', 'NATS credentials: a .creds file')
    .option('--nkey <file>', "NATS credentials: a file with an NKey's seed")
    .option('--tls-ca <file>', "the authority that signed the server's certificate")
    .option('--tls-cert <file>', "this machine's certificate")
    .option('--tls-key <file>', "the key of this machine's certificate");
}

function searchPath(flags: MachineFlags): string[] {
  return [...(flags.path ?? []), ...(process.env.ELAND_CAST_PATH ?? '').split(path.delimiter)].filter(Boolean);
}

function natsOptions(url: string, flags: MachineFlags): NatsOptions {
  const { NATS_USER: user, NATS_PASSWORD: password, NATS_TOKEN: token } = process.env;
  const { creds: credsFile, nkey: nkeyFile, tlsCa: caFile, tlsCert: certFile, tlsKey: keyFile } = flags;
  return { url, user, password, token, credsFile, nkeyFile, caFile, certFile, keyFile };
}

/** The first interrupt stops the components in order, and the second kills them. */
async function untilInterrupted(action: (signal: AbortSignal) => Promise<number>): Promise<void> {
  const controller = new AbortController();
  let first: number | undefined;
  const interrupt = (): void => {
    first ??= Date.now();
    if (Date.now() - first > ECHO_MS) process.exit(FORCED_STOP);
    controller.abort();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt);
  // Threads that wait for messages do not all keep Node alive.
  const keepAlive = setInterval(() => undefined, 1 << 30);
  try {
    process.exitCode = await action(controller.signal);
  } catch (thrown) {
    if (!(thrown instanceof CastError)) throw thrown;
    process.stderr.write(`eland cast: ${thrown.message}\n`);
    process.exitCode = 1;
  } finally {
    clearInterval(keepAlive);
  }
}

async function run(dist: string, file: string, flags: RunFlags): Promise<void> {
  const { nats, restarts, fresh, name = path.parse(file).name, agentTimeout } = flags;
  if (nats === undefined && (fresh ?? flags.name) !== undefined) throw new UsageError('--name and --fresh need --nats');
  const system = read(file, {});
  if (system === undefined) return;
  const { runSystemFrom } = await import('../../cast/system/run.ts');
  await untilInterrupted((signal) =>
    runSystemFrom(dist, system, {
      path: [...searchPath(flags), path.dirname(file)],
      signal,
      restarts,
      ...(nats !== undefined && { nats: natsOptions(nats, flags), name, fresh, agentTimeoutMs: agentTimeout * 1000 }),
    }),
  );
}

async function host(dist: string, name: string, flags: MachineFlags): Promise<void> {
  const { runAgentFrom } = await import('../../cast/system/run.ts');
  const folders = searchPath(flags);
  await untilInterrupted(async (signal) => {
    const nats = natsOptions(flags.nats ?? '', flags);
    await runAgentFrom(dist, name, { path: folders.length > 0 ? folders : ['.'], nats, signal });
    return 0;
  });
}

export const main = defineSubcommand('cast', (command, { dist }) => {
  command.description('Check and run systems of components that CAST files describe.');
  command
    .command('check')
    .description("show a file's system, or its errors; starts nothing")
    .argument('<file>', 'a CAST file')
    .addOption(new Option('--json', 'print the components as JSON').conflicts(['mermaid', 'expand']))
    .addOption(new Option('--mermaid', 'draw the system as a Mermaid flowchart').conflicts('expand'))
    .option('--expand', 'print the lines that includes, conditions and variables leave')
    .action(check);
  addMachineOptions(command.command('run'), false)
    .description("run a file's system until it stops itself, or Ctrl-C")
    .argument('<file>', 'a CAST file; its folder ends the search path')
    .option('--restarts <count>', 'how often a component that crashes is restarted', wholeNumber(0), 3)
    .option('--name <name>', "the name under which NATS keeps the memories (default: the file's)")
    .option('--fresh', 'delete the memories that NATS has kept under that name')
    .option('--agent-timeout <seconds>', 'the silence after which an agent counts as gone', wholeNumber(1), 10)
    .action((file: string, flags: RunFlags) => run(dist, file, flags));
  addMachineOptions(command.command('host'), true)
    .description("run a host's components on this machine, for any system that asks")
    .argument('<name>', 'the label of the host in CAST files')
    .action((name: string, flags: MachineFlags) => host(dist, name, flags));
});
