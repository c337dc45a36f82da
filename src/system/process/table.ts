/** The list of processes, and the ways in which an argument can name one. */
import { defun } from '../../eval/define.ts';
import { checkString } from '../../object/check.ts';
import { listFrom } from '../../object/list.ts';
import { error, wrongType } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import { LispBuffer } from '../../text/buffer/buffer.ts';
import { currentBuffer } from '../../text/buffer/current.ts';
import { getBuffer } from '../../text/buffer/registry.ts';
import { Process, type ProcessType } from './process.ts';

/** By name, oldest first. */
const processes = new Map<string, Process>();

/** Newest first. */
export function allProcesses(): Process[] {
  return [...processes.values()].reverse();
}

/** A process that is named `name` or, if that is taken, like it. It is not in the list yet. */
export function newProcess(name: LispString, type: ProcessType): Process {
  let unique = name.text;
  for (let number = 1; processes.has(unique); number++) unique = `${name.text}<${number}>`;
  return new Process(unique === name.text ? name : makeString(unique), type);
}

export function addProcess(process: Process): void {
  processes.set(process.name.text, process);
}

export function removeProcess(process: Process): void {
  if (processes.get(process.name.text) === process) processes.delete(process.name.text);
}

export function checkProcess(value: Value): Process {
  return value instanceof Process ? value : wrongType('processp', value);
}

export const getProcess = defun('get-process', { min: 1, max: 1 }, (name): Process | null =>
  name instanceof Process ? name : (processes.get(checkString(name).text) ?? nil),
);

const getBufferProcess = defun('get-buffer-process', { min: 1, max: 1 }, (name): Process | null => {
  const buffer = name === nil ? nil : getBuffer(name);
  return buffer === nil || processes.size === 0 ? nil : (allProcesses().find((each) => each.buffer === buffer) ?? nil);
});

/** The process that `value` is or names, or that of the buffer that it is or names. */
export function resolveProcess(value: Value): Process {
  let found = value ?? currentBuffer;
  if (value instanceof LispString) {
    found = getProcess(value) ?? getBuffer(value) ?? error(`Process ${value.text} does not exist`);
  }
  if (!(found instanceof LispBuffer)) return checkProcess(found);
  if (found.name === nil) error('Attempt to get process for a dead buffer');
  return getBufferProcess(found) ?? error(`Buffer ${found.name.text} has no process`);
}

defun('processp', { min: 1, max: 1 }, (value) => truth(value instanceof Process));

defun('process-list', { min: 0, max: 0 }, () => listFrom(allProcesses()));
