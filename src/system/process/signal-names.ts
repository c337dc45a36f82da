/** The names and descriptions of signals. Their numbers are the host's. */
import { host } from '../../host/host.ts';

const DESCRIPTIONS: Readonly<Partial<Record<string, string>>> = {
  HUP: 'Hangup',
  INT: 'Interrupt',
  QUIT: 'Quit',
  ILL: 'Illegal instruction',
  TRAP: 'Trace/breakpoint trap',
  ABRT: 'Aborted',
  BUS: 'Bus error',
  FPE: 'Floating point exception',
  KILL: 'Killed',
  USR1: 'User defined signal 1',
  SEGV: 'Segmentation fault',
  USR2: 'User defined signal 2',
  PIPE: 'Broken pipe',
  ALRM: 'Alarm clock',
  TERM: 'Terminated',
  STKFLT: 'Stack fault',
  CHLD: 'Child exited',
  CONT: 'Continued',
  STOP: 'Stopped (signal)',
  TSTP: 'Stopped',
  TTIN: 'Stopped (tty input)',
  TTOU: 'Stopped (tty output)',
  URG: 'Urgent I/O condition',
  XCPU: 'CPU time limit exceeded',
  XFSZ: 'File size limit exceeded',
  VTALRM: 'Virtual timer expired',
  PROF: 'Profiling timer expired',
  WINCH: 'Window changed',
  POLL: 'I/O possible',
  PWR: 'Power failure',
  SYS: 'Bad system call',
};

/** Linux's real-time signals, which are named from both ends of their range. */
const FIRST_REAL_TIME = 34;
const LAST_REAL_TIME = 64;

function realTimeName(number: number): string {
  const [up, down] = [number - FIRST_REAL_TIME, LAST_REAL_TIME - number];
  if (up === 0 || down === 0) return up === 0 ? 'RTMIN' : 'RTMAX';
  return up <= down ? `RTMIN+${up}` : `RTMAX-${down}`;
}

/** The name of each signal by its number, in rising order. */
export function signalNames(): Map<number, string> {
  const known = [...(host.processes?.signalNumbers() ?? [])].filter(([name]) => name in DESCRIPTIONS);
  const names = new Map([[0, 'EXIT']]);
  for (const [name, number] of known.sort((a, b) => a[1] - b[1])) names.set(number, name);
  if (host.environment.platform !== 'linux') return names;
  for (let number = FIRST_REAL_TIME; number <= LAST_REAL_TIME; number++) names.set(number, realTimeName(number));
  return names;
}

/** `name` is in capitals, without "SIG". */
export function signalNumber(name: string): number | undefined {
  return host.processes?.signalNumbers().get(name) ?? [...signalNames()].find((entry) => entry[1] === name)?.[0];
}

export function describeSignal(number: number): string {
  return DESCRIPTIONS[signalNames().get(number) ?? ''] ?? `Unknown signal ${number}`;
}
