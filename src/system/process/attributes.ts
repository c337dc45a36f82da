/** The processes of the whole system. */
import { defun } from '../../eval/define.ts';
import type { ProcessDetails } from '../../host/channels.ts';
import { host } from '../../host/host.ts';
import { checkNumber } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { listFrom } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { nil, type Value } from '../../object/value.ts';
import { defaultDirectory } from '../../text/buffer/variables.ts';
import { findGroup, findUser } from '../environment/accounts.ts';
import { delegate } from '../file/handlers.ts';
import { makeTimestamp } from '../../data/time/timestamp.ts';

function percentage(part: number, whole: number): LispFloat {
  return new LispFloat(whole > 0 ? (100 * part) / whole : 0);
}

function commandLine({ args, command }: ProcessDetails): string {
  return args.map((arg) => arg.replace(/[\s\\]/g, '\\$&')).join(' ') || `[${command}]`;
}

function describe(details: ProcessDetails): Record<string, Value | string | undefined> {
  const { times, faults, elapsed } = details;
  return {
    args: commandLine(details),
    pmem: percentage(details.residentSize * 1024, host.memory?.system().total ?? 0),
    rss: details.residentSize,
    vsize: details.virtualSize,
    thcount: details.threads,
    nice: details.nice,
    pri: details.priority,
    pcpu: percentage(Number(times.user + times.system), Number(elapsed)),
    etime: makeTimestamp(elapsed),
    start: makeTimestamp(host.clock.now() - elapsed),
    ctime: makeTimestamp(times.childUser + times.childSystem),
    cstime: makeTimestamp(times.childSystem),
    cutime: makeTimestamp(times.childUser),
    time: makeTimestamp(times.user + times.system),
    stime: makeTimestamp(times.system),
    utime: makeTimestamp(times.user),
    cmajflt: faults.childMajor,
    cminflt: faults.childMinor,
    majflt: faults.major,
    minflt: faults.minor,
    tpgid: details.foregroundGroup,
    ttname: details.terminal,
    sess: details.session,
    pgrp: details.group,
    ppid: details.parent,
    state: details.state,
    comm: details.command,
    group: findGroup(details.gid)?.name,
    egid: details.gid,
    user: findUser(details.uid)?.name,
    euid: details.uid,
  };
}

defun('process-attributes', { min: 1, max: 1 }, (pid) => {
  const handled = delegate(defaultDirectory.value, intern('process-attributes'), pid);
  if (handled !== undefined) return handled;
  const number = checkNumber(pid);
  const details = host.processes?.details(Number(number instanceof LispFloat ? number.value : number));
  if (details === undefined) return nil;
  return listFrom(
    Object.entries(describe(details)).flatMap(([key, value]) =>
      value === undefined ? [] : [cons(intern(key), typeof value === 'string' ? makeString(value) : value)],
    ),
  );
});

defun('list-system-processes', { min: 0, max: 0 }, () => {
  const handled = delegate(defaultDirectory.value, intern('list-system-processes'));
  return handled !== undefined ? handled : listFrom(host.processes?.list() ?? []);
});
