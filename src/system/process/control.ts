/** Signalling, stopping and deleting processes. */
import { defun } from '../../eval/define.ts';
import { runHookUntilSuccess } from '../../eval/hooks.ts';
import { attempt, unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkSymbol } from '../../object/check.ts';
import { listFrom } from '../../object/list.ts';
import { isNumber } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { observeBuffers } from '../../text/buffer/observer.ts';
import { checkIdentifier } from '../environment/accounts.ts';
import { collectEvents } from '../events.ts';
import { showMessage } from '../message/message.ts';
import { hostProcesses } from './command.ts';
import { announceState, disconnect } from './output.ts';
import { interruptProcessFunctions, type Process, signalProcessFunctions } from './process.ts';
import { signalNames, signalNumber } from './signal-names.ts';
import { allProcesses, getProcess, removeProcess, resolveProcess } from './table.ts';

const STOPPING_SIGNALS = ['STOP', 'TSTP', 'TTIN', 'TTOU'];
/** How many milliseconds a child gets to stop. The host reports only the end of a child by itself. */
const STOP_PATIENCE = 20;
const LARGEST_INT = 2 ** 31 - 1;

function numberOf(name: string): number {
  return signalNumber(name) ?? error(`Undefined signal name ${name}`);
}

/** Follows what a signal that has just been sent to `process` does to its running. */
function noteJobControl(process: Process, signal: number): void {
  const name = signalNames().get(signal) ?? '';
  if (name === 'CONT' && process.state === 'stop') process.changeState('run');
  if (!STOPPING_SIGNALS.includes(name) || process.state !== 'run' || process.pid === null) return;
  for (let waited = 0; waited < STOP_PATIENCE; waited++) {
    if ((hostProcesses().details(process.pid)?.state ?? (name === 'STOP' ? 'T' : '')) === 'T') {
      process.changeState('stop', signal);
      return;
    }
    host.clock.sleep(1);
  }
}

function checkActiveChild(which: Value): Process & { pid: number } {
  const process = resolveProcess(which);
  if (process.type !== 'real') error(`Process ${process.name.text} is not a subprocess`);
  if (process.channel === null || process.pid === null) error(`Process ${process.name.text} is not active`);
  return process as Process & { pid: number };
}

/** The process group that has the terminal of `process`, if that can be known. */
function foregroundGroup({ pid, terminal }: Process & { pid: number }): number | undefined {
  const group = terminal === null ? undefined : hostProcesses().details(pid)?.foregroundGroup;
  return group !== undefined && group > 0 ? group : undefined;
}

function signalGroup(which: Value, name: string, currentGroup: Value): Value {
  const process = checkActiveChild(which);
  const group = (currentGroup === nil ? undefined : foregroundGroup(process)) ?? process.pid;
  const isSpared = currentGroup === intern('lambda') && process.terminal !== null && group === process.pid;
  collectEvents(0);
  if (isSpared || process.hasEnded || process.ending !== undefined || group < 0) return which;
  const signal = numberOf(name);
  unlessFailing(() => hostProcesses().signal(-group, signal));
  if (group === process.pid) noteJobControl(process, signal);
  return which;
}

defun('internal-default-interrupt-process', { min: 0, max: 2 }, (process, group) => signalGroup(process, 'INT', group));

defun('interrupt-process', { min: 0, max: 2 }, (process, group) =>
  runHookUntilSuccess([interruptProcessFunctions.symbol, process, group]),
);

defun('kill-process', { min: 0, max: 2, interactive: '(list (read-process-name "Kill process"))' }, (process, group) =>
  signalGroup(process, 'KILL', group),
);

defun('quit-process', { min: 0, max: 2 }, (process, group) => signalGroup(process, 'QUIT', group));

defun('stop-process', { min: 0, max: 2 }, (which, group) => {
  const process = resolveProcess(which);
  if (process.type === 'real') return signalGroup(which, 'TSTP', group);
  process.command = t;
  return which;
});

defun('continue-process', { min: 0, max: 2 }, (which, group) => {
  const process = resolveProcess(which);
  if (process.type === 'real') return signalGroup(which, 'CONT', group);
  process.command = nil;
  return which;
});

defun('process-running-child-p', { min: 0, max: 1 }, (which) => {
  const process = checkActiveChild(which);
  const group = foregroundGroup(process);
  return group === process.pid ? nil : (group ?? t);
});

function checkSignal(code: Value): number {
  if (typeof code !== 'number')
    return numberOf(
      checkSymbol(code)
        .name.replace(/^(?:SIG|sig)/, '')
        .toUpperCase(),
    );
  return Math.abs(code) <= LARGEST_INT ? code : outOfRange(code, -LARGEST_INT - 1, LARGEST_INT);
}

/** The identifier of the process that `target` stands for, or `null` for a name that means nothing. */
function targetId(target: Value): number | null {
  if (typeof target === 'number') return target;
  if (isNumber(target)) return checkIdentifier(target);
  if (target instanceof LispString && getProcess(target) === nil)
    return /^-?\d+$/.test(target.text) ? Number(target.text) : nil;
  const process = resolveProcess(target);
  return process.pid !== null && process.pid > 0 ? process.pid : error(`Cannot signal process ${process.name.text}`);
}

defun('internal-default-signal-process', { min: 2, max: 3 }, (target, code) => {
  const pid = targetId(target);
  if (pid === nil) return nil;
  const signal = checkSignal(code);
  if (Math.abs(pid) > LARGEST_INT) error('Not an in-range integer, integral float, or cons of integers');
  const send = (): number => {
    hostProcesses().signal(pid, signal);
    const child = allProcesses().find((process) => process.pid === Math.abs(pid));
    if (child !== undefined) noteJobControl(child, signal);
    return 0;
  };
  return attempt(send, () => -1);
});

defun(
  'signal-process',
  { min: 2, max: 3, interactive: '(list (read-string "Process (name or number): ") (read-signal-name))' },
  (process, code, remote) => runHookUntilSuccess([signalProcessFunctions.symbol, process, code, remote]),
);

defun('signal-names', { min: 0, max: 0 }, () => listFrom([...signalNames().values()].reverse().map(makeString)));

export function deleteProcess(process: Process): void {
  collectEvents(0);
  process.acceptEnding();
  if (process.type !== 'real') {
    if (process.channel !== null) process.changeState('exit');
  } else if (!process.hasEnded) {
    const { pid } = process;
    if (pid !== null && pid > 0) unlessFailing(() => hostProcesses().signal(-pid, numberOf('KILL')));
    process.changeState('signal', numberOf('KILL'));
  }
  disconnect(process);
  removeProcess(process);
  announceState(process);
}

defun('delete-process', { min: 0, max: 1, interactive: "(list 'message)" }, (which) => {
  const isCommand = which === intern('message');
  const process = resolveProcess(isCommand ? nil : which);
  deleteProcess(process);
  if (isCommand) showMessage(`Deleted process ${process.name.text}`);
  return nil;
});

observeBuffers({
  killing(buffer) {
    for (const process of allProcesses()) {
      if (process.buffer !== buffer) continue;
      if (process.type !== 'real' || (process.pid ?? 0) < 0) deleteProcess(process);
      else if (process.channel !== null) signalGroup(process, 'HUP', nil);
    }
  },
});
