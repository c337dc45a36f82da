/** Where the run starts, and where programs and data are. `startup.el` decodes these names. */
import { defvar } from '../../eval/defvar.ts';
import { unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { onStart } from '../../object/lifecycle.ts';
import { list, listFrom } from '../../object/list.ts';
import { LispString, makeString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';
import { defaultDirectory } from '../../text/buffer/variables.ts';
import { nameString } from '../file/encoding.ts';
import { withFinalSlash, withoutFinalSlashes } from '../file/names.ts';

export const execPath = defvar('exec-path', nil);
export const execSuffixes = defvar('exec-suffixes', () => list(makeString('')));
export const execDirectory = defvar('exec-directory', nil);
export const dataDirectory = defvar('data-directory', nil);
export const docDirectory = defvar('doc-directory', nil);
const shellFileName = defvar('shell-file-name', nil);
defvar('configure-info-directory', () => makeString('/usr/share/info'));
defvar('shared-game-score-directory', nil);
for (const program of ['ctags', 'etags', 'hexl', 'emacsclient', 'movemail', 'ebrowse', 'rcs2log']) {
  defvar(`${program}-program-name`, () => makeString(program));
}

/** The working directory, spelled as the shell has it if that is through links. */
function workingDirectory(): string | undefined {
  const actual = unlessFailing(() => host.environment.workingDirectory());
  const logical = host.environment.variable('PWD');
  if (logical === undefined || logical === actual || !logical.startsWith('/')) return actual;
  return unlessFailing(() => host.files.realPath(logical)) === actual ? logical : actual;
}

/** Sets `exec-path` from PATH and `exec-directory`. */
export function initializeExecPath(): void {
  const directories = (host.environment.variable('PATH') ?? '/usr/bin:/bin').split(':');
  const own = execDirectory.value;
  if (own instanceof LispString) directories.push(withoutFinalSlashes(own.text));
  execPath.value = listFrom(directories.map((directory) => nameString(directory === '' ? '.' : directory, false)));
}

onStart(() => {
  const directory = workingDirectory();
  defaultDirectory.value = directory === undefined ? nil : nameString(withFinalSlash(directory), false);
  shellFileName.value = nameString(host.environment.variable('SHELL') ?? '/bin/sh', false);
  initializeExecPath();
});
