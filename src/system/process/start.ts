/** `make-process` and `make-pipe-process`. */
import { defun } from '../../eval/define.ts';
import type { Channels, Command, ConnectionKind } from '../../host/channels.ts';
import { attempt, describeFailure } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { Cons } from '../../object/cons.ts';
import { listToArray } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, wrongType } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { defaultDirectory } from '../../text/buffer/variables.ts';
import { completeForEncoding } from '../../text/coding/registry.ts';
import { encodeFileName } from '../file/encoding.ts';
import { reporting, signalFileError } from '../file/errors.ts';
import { delegate } from '../file/handlers.ts';
import { chooseCodings } from './codings.ts';
import { childDirectory, executionRefusal, findProgram, hostProcesses, makeCommand, unquoted } from './command.ts';
import { deleteProcess } from './control.ts';
import { Options } from './options.ts';
import { activate } from './output.ts';
import { Process, processConnectionType } from './process.ts';

/** The identifier of a process that is only a terminal, for another program to use. */
const NO_CHILD = -2;

export function hostChannels(): Channels {
  return host.channels ?? error('This host has no asynchronous processes');
}

const makePipeProcess = defun('make-pipe-process', { min: 0, max: 'many' }, (args): Process | null => {
  if (args.length === 0) return nil;
  const options = new Options(args);
  const buffer = options.buffer(options.name);
  const process = options.makeProcess('pipe', buffer, chooseCodings(options.get(':coding'), '', undefined));
  activate(
    process,
    reporting('Creating pipe', [], () => hostChannels().openPipe()),
  );
  return process;
});

function connectionKind(type: Value): ConnectionKind {
  if (type === nil) return processConnectionType.isSet ? 'pty' : 'pipe';
  if (type === intern('pty')) return 'pty';
  return type === intern('pipe') ? 'pipe' : signalFileError('Unknown connection type', 'EINVAL', type);
}

function errorPipeOf(options: Options): Process | null {
  const target = options.get(':stderr');
  if (target instanceof Process) return target.type === 'pipe' ? target : error('Process is not a pipe process');
  if (target === nil) return nil;
  const name = makeString(`${options.name.text} stderr`);
  const noQuery = truth(options.has(':noquery'));
  return makePipeProcess([intern(':name'), name, intern(':buffer'), target, intern(':noquery'), noQuery]);
}

/** An absolute name that cannot be run is no error here: the child says so, and fails as in a shell. */
function commandFor(program: LispString, args: Value[], coding: Value, directory: LispString): Command {
  if (!program.text.startsWith('/')) return makeCommand(findProgram(program), args, coding, directory);
  const path = encodeFileName(unquoted(program));
  const refusal = executionRefusal(path);
  if (refusal === undefined) return makeCommand(path, args, coding, directory);
  if (refusal === 'EISDIR') error('Specified program for new process is a directory');
  const complaint = ['-c', `printf '%s\\n' "$0" >&2; exit ${refusal === 'ENOENT' ? 127 : 126}`];
  return {
    ...makeCommand('/bin/sh', [], nil, directory),
    args: [...complaint, `eland: ${path}: ${describeFailure(refusal)}`],
  };
}

defun('make-process', { min: 0, max: 'many' }, (args) => {
  if (args.length === 0) return nil;
  const options = new Options(args);
  const handled = options.has(':file-handler')
    ? delegate(defaultDirectory.value, intern('make-process'), ...args)
    : undefined;
  if (handled !== undefined) return handled;
  const buffer = options.buffer();
  const directory = childDirectory();
  const { name } = options;
  const words = listToArray(options.get(':command'));
  const program = (words.at(0) ?? nil) === nil ? nil : checkString(words[0]);
  if (options.has(':stop')) wrongType('null', options.get(':stop'));
  const type = options.get(':connection-type');
  const [input, output] = (type instanceof Cons ? [type.car, type.cdr] : [type, type]).map(connectionKind);
  const codings = chooseCodings(
    options.get(':coding'),
    'start-process',
    program ? [name, buffer, ...words] : undefined,
  );
  const command = program && commandFor(program, words.slice(1), completeForEncoding(codings.encoding), directory);

  const errorPipe = errorPipeOf(options);
  const child = attempt(
    () => hostProcesses().start(command, { input, output, errors: errorPipe?.channel ?? undefined }),
    (code) => {
      if (errorPipe !== null && errorPipe !== options.get(':stderr')) deleteProcess(errorPipe);
      return signalFileError('Doing vfork', code);
    },
  );
  const process = options.makeProcess('real', buffer, codings);
  process.command = options.get(':command');
  process.pid = child.pid ?? NO_CHILD;
  process.terminal = child.terminal ?? null;
  if (input === 'pty') process.terminalStreams.push('stdin');
  if (output === 'pty') process.terminalStreams.push('stdout', ...(errorPipe === null ? ['stderr'] : []));
  activate(process, child.channel);
  return process;
});
