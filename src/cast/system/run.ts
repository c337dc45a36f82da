/** Running a system, and being an agent for systems that run elsewhere. The command loads NATS's client only to use it. */
import path from 'node:path';
import type { SystemDescription } from '../language/system.ts';
import type { NatsOptions } from '../nats/options.ts';
import type { Installation } from './station.ts';
import { type Reporter, Supervisor } from './supervisor.ts';
import { localTransport } from './transport.ts';

const DEFAULT_RESTARTS = 3;
const DEFAULT_AGENT_TIMEOUT_MS = 10_000;

interface CommonOptions {
  /** The folders, and jar files, in which this machine's classes are. */
  readonly path: readonly string[];
  /** Aborting it stops the components in order. */
  readonly signal?: AbortSignal;
  /** Gets each line of each component's log. By default they go to standard output, as `[id] line`. */
  readonly onLog?: (component: string, line: string) => void;
  /** Gets news of the system itself, such as a crash. By default it goes to standard error. */
  readonly onReport?: (text: string) => void;
}

export interface RunOptions extends CommonOptions {
  /** How often each component may be restarted; 3 by default. */
  readonly restarts?: number;
  /** Without it, every component runs here and the memories last as long as the run. */
  readonly nats?: NatsOptions;
  /** The name under which NATS keeps the memories; `default` by default. */
  readonly name?: string;
  /** Whether to delete the memories that an earlier run of this name left. */
  readonly fresh?: boolean;
  /** How long an agent may be silent before it counts as gone; 10 seconds by default. */
  readonly agentTimeoutMs?: number;
}

export interface AgentOptions extends CommonOptions {
  readonly nats: NatsOptions;
}

function reporterFor({ onLog, onReport }: CommonOptions): Reporter {
  const log = onLog ?? ((component, line) => process.stdout.write(`[${component}] ${line}\n`));
  return {
    print(component, text) {
      for (const line of text.replace(/\r?\n$/, '').split(/\r\n?|\n/)) log(component, line);
    },
    report: onReport ?? ((text) => process.stderr.write(`eland cast: ${text}\n`)),
  };
}

const installationFor = (dist: string, options: CommonOptions): Installation => ({
  dist,
  searchPath: [...new Set(options.path.map((folder) => path.resolve(folder)))],
});

export async function runSystemFrom(dist: string, system: SystemDescription, options: RunOptions): Promise<number> {
  const { nats, signal, restarts = DEFAULT_RESTARTS } = options;
  const { name = 'default', fresh = false, agentTimeoutMs = DEFAULT_AGENT_TIMEOUT_MS } = options;
  const reporter = reporterFor(options);
  const transport =
    nats === undefined
      ? localTransport()
      : await (
          await import('../nats/transport.ts')
        ).natsTransport(nats, { system, name, fresh, agentTimeoutMs }, reporter);
  const supervisor = new Supervisor(system, transport, {
    ...reporter,
    restarts,
    installation: installationFor(dist, options),
  });
  const stop = (): void => supervisor.stop(0);
  signal?.addEventListener('abort', stop);
  try {
    return signal?.aborted ? 0 : await supervisor.run();
  } finally {
    signal?.removeEventListener('abort', stop);
    await transport.close();
  }
}

export async function runAgentFrom(dist: string, host: string, options: AgentOptions): Promise<void> {
  const { serveHost } = await import('../nats/agent.ts');
  const signal = options.signal ?? new AbortController().signal;
  await serveHost(host, options.nats, installationFor(dist, options), reporterFor(options), signal);
}
