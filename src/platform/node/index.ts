/** The host that is the machine itself, through Node. */
import { describeFailure } from '../../host/failure.ts';
import type { Host, OutputStream } from '../../host/host.ts';
import { binding, type Bindings, isNode20 } from './bindings.ts';
import { builtin } from './builtins.ts';
import { clock, monotonic } from './clock.ts';
import { cryptography } from './cryptography.ts';
import { createEnvironment } from './environment.ts';
import { createFiles } from './files.ts';
import { Helper } from './helper.ts';
import { unitCodec } from './units.ts';
import { memory } from './memory.ts';
import { createProcesses } from './processes.ts';
import { createSockets } from './sockets.ts';
import { StandardStreams } from './stdio.ts';
import { NodeTerminal } from './terminal.ts';

/** Milliseconds for which output may be held back. */
const FLUSH_INTERVAL = 20;
/**
 * Only the helper can hear a signal while Lisp runs. It is started for that once a run has lasted
 * so many milliseconds, and until then a signal ends the run at once.
 */
const SIGNAL_WATCH_DELAY = 500;
/** What a shell reports for a program that SIGPIPE has ended. */
const BROKEN_PIPE_STATUS = 141;

/** What each host that is still open does when the process exits. */
const departures = new Set<() => void>();

function leaveAll(): void {
  for (const leave of departures) leave();
}

function crc32(bytes: Uint8Array): number | undefined {
  const native: Bindings['zlib'] = isNode20 ? binding('zlib') : builtin('zlib');
  return native.crc32?.(bytes, 0);
}

export interface NodeHostOptions {
  /** The helper worker's bundle, if it is not beside this one. */
  readonly workerScript?: string;
  /** With false, the signals that end a program are left to the application around Lisp. */
  readonly handlesSignals?: boolean;
}

export interface NodeHost extends Host {
  /** Ends the host's children and connections, for an application that goes on without it. */
  close(): void;
}

export function createNodeHost({ workerScript, handlesSignals = true }: NodeHostOptions = {}): NodeHost {
  let lostOutput: string | undefined;
  const stdio = new StandardStreams((stream: OutputStream, code: string) => {
    if (code === 'EPIPE') process.exit(BROKEN_PIPE_STATUS);
    if (stream === 'stdout') lostOutput = code;
  });
  const flush = (): void => stdio.flush();
  const helper = new Helper(workerScript ?? `${typeof __dirname === 'string' ? __dirname : '.'}/worker.cjs`);
  const { processes, channels, hangUp } = createProcesses(helper, flush);
  let nextFlush = 0;
  let signalWatchTime = handlesSignals ? monotonic() + SIGNAL_WATCH_DELAY : Infinity;

  function leave(): void {
    flush();
    hangUp();
  }

  function close(): void {
    departures.delete(leave);
    leave();
    helper.close();
  }

  if (!process.listeners('exit').includes(leaveAll)) process.on('exit', leaveAll);
  departures.add(leave);

  function poll(): number {
    const now = monotonic();
    if (now >= nextFlush) {
      nextFlush = now + FLUSH_INTERVAL;
      flush();
    }
    if (now >= signalWatchTime) {
      signalWatchTime = Infinity;
      if (helper.isAvailable) helper.send('watchSignals');
    }
    return helper.takeSignal();
  }

  function exit(status: number): never {
    flush();
    if (lostOutput === undefined) process.exit(status);
    stdio.write('stderr', `eland: Write error to standard output: ${describeFailure(lostOutput)}\n`);
    process.exit(1);
  }

  return {
    files: createFiles(flush),
    crc32,
    stdio,
    clock: {
      ...clock,
      sleep(milliseconds) {
        flush();
        clock.sleep(milliseconds);
      },
    },
    environment: createEnvironment(),
    memory,
    unitCodec,
    channels,
    processes,
    sockets: createSockets(helper),
    cryptography,
    terminal: new NodeTerminal(helper),
    poll,
    exit,
    close,
  };
}
