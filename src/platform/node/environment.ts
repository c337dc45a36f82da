/** The variables, accounts and names of the machine. Small system files spare loading `node:os`. */
import fs from 'node:fs';
import { bytesToHostText } from '../../host/bytes.ts';
import { unlessFailing } from '../../host/failure.ts';
import type { Environment, Group, User } from '../../host/host.ts';
import { builtin } from './builtins.ts';

const UNDECODABLE = '\ufffd';

export function readSystemFile(path: string): string | undefined {
  return unlessFailing(() => fs.readFileSync(path, 'utf8'));
}

function readTable(path: string): string[][] {
  const lines = (readSystemFile(path) ?? '').split('\n');
  return lines.filter((line) => line.includes(':') && !line.startsWith('#')).map((line) => line.split(':'));
}

function readUsers(): User[] {
  const users = readTable('/etc/passwd').map(([name, , uid, gid, description = '', home = '']) => {
    return { name, uid: Number(uid), gid: Number(gid), description, home };
  });
  if (users.some(({ uid }) => uid === process.geteuid?.())) return users;
  // The account may come from a directory service.
  const own = unlessFailingAtAll(() => builtin('os').userInfo());
  if (own) users.push({ name: own.username, uid: own.uid, gid: own.gid, description: '', home: own.homedir });
  return users;
}

/** For a call that reports a missing account with no errno of its own. */
function unlessFailingAtAll<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function variables(): string[] {
  const { env } = process;
  const entries = Object.keys(env).map((name) => `${name}=${env[name] ?? ''}`);
  if (!entries.some((entry) => entry.includes(UNDECODABLE))) return entries;
  const exact = unlessFailing(() => fs.readFileSync('/proc/self/environ'));
  return exact === undefined ? entries : bytesToHostText(exact).split('\0').slice(0, -1);
}

function workingDirectory(): string {
  const directory = process.cwd();
  return directory.includes(UNDECODABLE) ? bytesToHostText(fs.realpathSync.native('.', 'buffer')) : directory;
}

export function createEnvironment(): Environment {
  let users: User[] | undefined;
  let groups: Group[] | undefined;
  return {
    platform: process.platform,
    pid: process.pid,
    variables,
    variable: (name) => process.env[name],
    workingDirectory,
    identity: () => ({
      uid: process.geteuid?.() ?? 0,
      gid: process.getegid?.() ?? 0,
      realUid: process.getuid?.() ?? 0,
      realGid: process.getgid?.() ?? 0,
    }),
    users: () => (users ??= readUsers()),
    groups: () => (groups ??= readTable('/etc/group').map(([name, , gid]) => ({ name, gid: Number(gid) }))),
    hostName: () => readSystemFile('/proc/sys/kernel/hostname')?.trim() ?? builtin('os').hostname(),
    systemRelease: () => readSystemFile('/proc/sys/kernel/osrelease')?.trim() ?? builtin('os').release(),
    loadAverage: () => builtin('os').loadavg(),
    processors() {
      const os = builtin('os');
      const available = os.availableParallelism();
      return { available, all: Math.max(available, os.cpus().length) };
    },
  };
}
