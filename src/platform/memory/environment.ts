/** The surroundings of a closed Emacs, which tell nothing of the real machine. */
import type { Environment } from '../../host/host.ts';
import { OWNER } from './volume.ts';

export const HOME = '/home/user';

const STANDARD_VARIABLES = { HOME, LANG: 'C.UTF-8', TZ: 'UTC0' };

export function closedEnvironment(): Environment {
  const empty: Environment = {
    platform: 'linux',
    pid: 1,
    variables: () => [],
    variable: () => undefined,
    workingDirectory: () => '/',
    identity: () => ({ ...OWNER, realUid: OWNER.uid, realGid: OWNER.gid }),
    users: () => [{ name: 'user', description: '', home: HOME, ...OWNER }],
    groups: () => [{ name: 'user', gid: OWNER.gid }],
    hostName: () => 'localhost',
    systemRelease: () => '',
    loadAverage: () => [0, 0, 0],
    processors: () => ({ available: 1, all: 1 }),
  };
  return amendEnvironment(empty, STANDARD_VARIABLES, undefined);
}

/** `base` with more variables, of which those without a value are taken away, and another directory. */
export function amendEnvironment(
  base: Environment,
  variables: Readonly<Record<string, string | undefined>>,
  directory: string | undefined,
): Environment {
  const changes = new Map(Object.entries(variables));
  return {
    ...base,
    variables: () => [
      ...base.variables().filter((entry) => !changes.has(entry.split('=', 1)[0])),
      ...[...changes].flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value}`])),
    ],
    variable: (name) => (changes.has(name) ? changes.get(name) : base.variable(name)),
    workingDirectory: () => directory ?? base.workingDirectory(),
  };
}
