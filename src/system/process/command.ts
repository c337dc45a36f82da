/** From Lisp's program, arguments, directory and environment to a command for the host. */
import type { Command, Processes } from '../../host/channels.ts';
import { Access } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { listToArray } from '../../object/list.ts';
import { error } from '../../object/signal.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { defaultDirectory } from '../../text/buffer/variables.ts';
import { execPath, execSuffixes } from '../environment/places.ts';
import { childEnvironment } from '../environment/variables.ts';
import { encodeFileName, encodeForHost, nameString } from '../file/encoding.ts';
import { isAbsence, signalFileError } from '../file/errors.ts';
import { expandFileName, isAbsoluteName } from '../file/expand.ts';
import { unhandledFileNameDirectory, withoutFinalSlashes } from '../file/names.ts';
import { directoryRefusal } from '../file/predicates.ts';

export function hostProcesses(): Processes {
  return host.processes ?? error('This host cannot run programs');
}

/** `name` without the "/:" that keeps handlers away from it. */
export function unquoted(name: LispString): LispString {
  return name.text.startsWith('/:') ? nameString(name.text.slice(2) || '/', name.multibyte) : name;
}

/** Where a child runs: `default-directory`, or the home directory if that is remote. */
export function childDirectory(): LispString {
  const given = defaultDirectory.value;
  const local = given === nil ? nil : unhandledFileNameDirectory(given);
  const directory = unquoted(expandFileName(local ?? makeString('~')));
  const refusal = directoryRefusal(encodeFileName(directory));
  return refusal === undefined ? directory : signalFileError('Setting current directory', refusal, given);
}

/** Why `path` cannot be run, as an errno name, if it cannot. */
export function executionRefusal(path: string): string | undefined {
  return host.files.refusal(path, Access.execute) ?? (host.files.kind(path) === 'directory' ? 'EISDIR' : undefined);
}

/** The path of `program`, from `exec-path` unless it is absolute. */
export function findProgram(program: LispString): string {
  const directories = isAbsoluteName(program.text) ? [nil] : listToArray(execPath.value);
  const suffixes = execSuffixes.isSet ? listToArray(execSuffixes.value) : [makeString('')];
  let failure = 'ENOENT';
  for (const directory of directories) {
    const stem = encodeFileName(unquoted(expandFileName(program, directory)));
    for (const suffix of suffixes) {
      const path = stem + encodeFileName(checkString(suffix));
      const refusal = executionRefusal(path);
      if (refusal === undefined) return path;
      if (!isAbsence(refusal)) failure = refusal;
    }
  }
  return signalFileError('Searching for program', failure, program);
}

/** An argument ends at its first null byte, as the system has it. */
export function makeCommand(program: string, args: readonly Value[], coding: Value, directory: LispString): Command {
  const path = withoutFinalSlashes(encodeFileName(directory));
  return {
    program,
    args: args.map((arg) => encodeForHost(checkString(arg), coding).split('\0', 1)[0]),
    directory: path,
    environment: childEnvironment(path),
  };
}
