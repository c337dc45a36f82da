/** Child processes and channels, as the Lisp thread sees them. */
import fs from 'node:fs';
import type { ChannelId, Channels, Command, Processes, Redirections } from '../../host/channels.ts';
import { unlessFailing } from '../../host/failure.ts';
import { builtin } from './builtins.ts';
import { Descriptors, exitStatusOf, invocationOf } from './command.ts';
import { readWhenReady } from './descriptors.ts';
import type { Helper } from './helper.ts';
import { listProcesses, processDetails } from './process-table.ts';

function contentsOf(descriptor: number): Uint8Array {
  const bytes = new Uint8Array(fs.fstatSync(descriptor).size);
  for (let done = 0, count = 1; done < bytes.length && count > 0; done += count) {
    count = readWhenReady(descriptor, bytes.subarray(done), done);
  }
  return bytes;
}

/** Output is captured in a file, since a child cannot open Node's sockets again as /dev/stdout. */
function runHere(command: Command, redirections: Redirections): ReturnType<Processes['run']> {
  const { file, args, options } = invocationOf(command);
  const descriptors = new Descriptors();
  try {
    const stdio = descriptors.standard(redirections);
    const result = builtin('child_process').spawnSync(file, args, { ...options, stdio });
    if (result.error !== undefined) throw result.error;
    const captured = redirections.output === 'capture' ? stdio[1] : 'ignore';
    const output = captured === 'ignore' ? new Uint8Array(0) : contentsOf(captured);
    return { ...exitStatusOf(result.status, result.signal), output };
  } finally {
    descriptors.close();
  }
}

/** Whether a shell is told to run one program with its errors sent to a file, which spares starting the helper. */
function divertsErrors({ args }: Command): boolean {
  return args.at(-2) === '-c' && /^[\w./ -]+ 2> ?(?!\/dev\/|\/proc\/)[\w./-]+ *$/.test(args.at(-1) ?? '');
}

function signalNumbers(): Map<string, number> {
  return new Map(Object.entries(builtin('os').constants.signals).map(([name, number]) => [name.slice(3), number]));
}

/** `beforeStarting` runs before each child does, which may write to the same terminal. */
export function createProcesses(
  helper: Helper,
  beforeStarting: () => void,
): { processes: Processes; channels: Channels; hangUp: () => void } {
  const children = new Map<ChannelId, number>();
  const processes: Processes = {
    run(command, redirections) {
      beforeStarting();
      // Two streams in one need a real pipe: opening /dev/stderr would empty a file.
      const isMixed = redirections.output === 'capture' && redirections.errors === 'output' && !divertsErrors(command);
      return isMixed && helper.isAvailable
        ? helper.ask('run', command, redirections.input)
        : runHere(command, redirections);
    },
    launch: (command, redirections) => helper.ask('launch', command, redirections),
    start(command, connections) {
      const child = helper.ask('start', command, connections);
      if (child.pid !== undefined) children.set(child.channel, child.pid);
      return child;
    },
    resize: (channel, rows, columns) => helper.ask('resize', channel, rows, columns),
    signal: (pid, signal) => void process.kill(pid, signal),
    signalNumbers,
    list: listProcesses,
    details: processDetails,
  };
  const channels: Channels = {
    next(milliseconds) {
      const event = helper.nextEvent(milliseconds);
      if (event?.kind === 'exit') children.delete(event.channel);
      return event;
    },
    // A view would take its whole buffer along to the other thread.
    write: (channel, bytes, to) => helper.send('write', channel, bytes.slice(), to),
    endInput: (channel) => helper.send('endInput', channel),
    acknowledge: (channel, count) => helper.send('acknowledge', channel, count),
    close(channel) {
      children.delete(channel);
      unlessFailing(() => helper.ask('close', channel));
    },
    openSerial: (path) => helper.ask('openSerial', path),
    openPipe: () => helper.ask('openPipe'),
    watch: (path) => helper.ask('watch', path),
  };
  const hangUp = (): void => {
    for (const pid of children.values()) unlessFailing(() => process.kill(-pid, 'SIGHUP'));
  };
  return { processes, channels, hangUp };
}
