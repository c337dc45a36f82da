/** What /proc says about processes. Other systems list none. */
import fs from 'node:fs';
import type { ProcessDetails } from '../../host/channels.ts';
import { unlessFailing } from '../../host/failure.ts';
import { readSystemFile } from './environment.ts';

/** Linux reports times in hundredths of a second. */
const TICK = 10_000_000n;
const FIRST_PTY_MAJOR = 136;
const CONSOLE_MAJOR = 4;

export function listProcesses(): number[] {
  const names = unlessFailing(() => fs.readdirSync('/proc')) ?? [];
  return names.filter((name) => /^\d+$/.test(name)).map(Number);
}

function terminalName(device: number): string {
  const major = (device >> 8) & 0xfff;
  const minor = (device & 0xff) | ((device >> 12) & 0xfff00);
  if (major >= FIRST_PTY_MAJOR) return `/dev/pts/${minor}`;
  return major === CONSOLE_MAJOR ? `/dev/tty${minor}` : '';
}

export function processDetails(pid: number): ProcessDetails | undefined {
  const report = readSystemFile(`/proc/${pid}/stat`);
  const owner = unlessFailing(() => fs.statSync(`/proc/${pid}`));
  if (report === undefined || owner === undefined) return undefined;
  const nameEnd = report.lastIndexOf(')');
  const fields = report.slice(nameEnd + 2).split(' ');
  // The numbers are those of proc(5), where the state is the third field.
  const field = (number: number): number => Number(fields[number - 3]);
  const time = (number: number): bigint => BigInt(field(number)) * TICK;
  const uptime = BigInt(Math.round(Number.parseFloat(readSystemFile('/proc/uptime') ?? '0') * 100)) * TICK;
  const resident = /^VmRSS:\s*(\d+)/m.exec(readSystemFile(`/proc/${pid}/status`) ?? '');
  return {
    uid: owner.uid,
    gid: owner.gid,
    command: report.slice(report.indexOf('(') + 1, nameEnd),
    args: (readSystemFile(`/proc/${pid}/cmdline`) ?? '').replace(/\0+$/, '').split('\0'),
    state: fields[0],
    parent: field(4),
    group: field(5),
    session: field(6),
    terminal: terminalName(field(7)),
    foregroundGroup: field(8),
    faults: { minor: field(10), childMinor: field(11), major: field(12), childMajor: field(13) },
    times: { user: time(14), system: time(15), childUser: time(16), childSystem: time(17) },
    priority: field(18),
    nice: field(19),
    threads: field(20),
    elapsed: uptime - time(22),
    virtualSize: Math.floor(field(23) / 1024),
    residentSize: Number(resident?.[1] ?? 0),
  };
}
