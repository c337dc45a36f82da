/** Reading and setting what a process object holds. */
import { defun } from '../../eval/define.ts';
import { checkList, checkWholeNumber } from '../../object/check.ts';
import { cons } from '../../object/cons.ts';
import { list, plistGet, plistPut } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { error, outOfRange, wrongType } from '../../object/signal.ts';
import { LispString, makeString } from '../../object/string.ts';
import { asSymbol, t, truth } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { checkBuffer } from '../../text/buffer/current.ts';
import { checkCodingSystem, inheritEol } from '../../text/coding/registry.ts';
import { addressToLisp } from '../network/address.ts';
import { hostProcesses } from './command.ts';
import { awaitConnection } from './input.ts';
import { refreshState } from './output.ts';
import { defaultFilter, defaultSentinel, type Process } from './process.ts';
import { checkProcess, getProcess, resolveProcess } from './table.ts';

const LARGEST_WINDOW = 0xffff;

function defineReader(name: string, read: (process: Process) => Value): void {
  defun(name, { min: 1, max: 1 }, (process) => read(checkProcess(process)));
}

function defineWriter(name: string, write: (process: Process, value: Value) => Value): void {
  defun(name, { min: 2, max: 2 }, (process, value) => write(checkProcess(process), value));
}

defineReader('process-name', ({ name }) => name);
defineReader('process-id', ({ pid }) => pid);
defineReader('process-command', ({ command }) => command);
defineReader('process-buffer', ({ buffer }) => buffer);
defineReader('process-mark', ({ mark }) => mark);
defineReader('process-filter', ({ filter }) => filter);
defineReader('process-sentinel', ({ sentinel }) => sentinel);
defineReader('process-plist', ({ plist }) => plist);
defineReader('process-query-on-exit-flag', ({ queriesOnExit }) => truth(queriesOnExit));
defineReader('process-inherit-coding-system-flag', ({ inheritsCoding }) => truth(inheritsCoding));
defineReader('process-coding-system', ({ decoding, encoding }) => cons(decoding, encoding));
// Without threads, no process is locked to one.
defineReader('process-thread', () => nil);
defineWriter('set-process-thread', (_, thread) => (thread === nil ? nil : wrongType('threadp', thread)));

defineReader('process-exit-status', (process) => {
  refreshState(process);
  return process.code;
});

defun('process-type', { min: 1, max: 1 }, (process) => intern(resolveProcess(process).type));

defun('process-status', { min: 1, max: 1 }, (which) => {
  const process = which instanceof LispString ? getProcess(which) : resolveProcess(which);
  if (process === nil) return nil;
  refreshState(process);
  const { type, state, command } = process;
  if (type === 'real') return intern(state);
  if (state === 'exit') return intern('closed');
  if (command === t) return intern('stop');
  return intern(state === 'run' ? 'open' : state);
});

/** The contact information of a connection follows its settings. */
export function noteContact(process: Process, key: string, value: Value): Value {
  if (process.type !== 'real') process.contact = plistPut(process.contact, intern(key), value);
  return value;
}

export function attachBuffer(process: Process, buffer: LispBuffer | null): void {
  if (process.buffer === buffer) return;
  process.buffer = buffer;
  if (buffer !== null) process.mark.moveTo(buffer, buffer.end);
}

defineWriter('set-process-buffer', (process, buffer) => {
  attachBuffer(process, buffer === nil ? nil : checkBuffer(buffer));
  return noteContact(process, ':buffer', buffer);
});

defineWriter('set-process-filter', (process, filter) => {
  process.filter = filter ?? defaultFilter;
  return noteContact(process, ':filter', process.filter);
});

defineWriter('set-process-sentinel', (process, sentinel) => {
  process.sentinel = sentinel ?? defaultSentinel;
  return noteContact(process, ':sentinel', process.sentinel);
});

defineWriter('set-process-plist', (process, plist) => (process.plist = checkList(plist)));

defineWriter('set-process-query-on-exit-flag', (process, flag) => {
  process.queriesOnExit = flag !== nil;
  return flag;
});

defineWriter('set-process-inherit-coding-system-flag', (process, flag) => {
  process.inheritsCoding = flag !== nil;
  return flag;
});

defun('set-process-coding-system', { min: 1, max: 3 }, (value, decoding, encoding) => {
  const process = checkProcess(value);
  checkCodingSystem(decoding);
  process.encoding = inheritEol(checkCodingSystem(encoding), nil);
  process.decoding = decoding;
  process.decoder = null;
  process.encoder = null;
  return nil;
});

defun('process-contact', { min: 1, max: 3 }, (value, key, noBlock) => {
  const process = checkProcess(value);
  if (process.type === 'real') return t;
  if (process.state === 'connect' && noBlock !== nil) return nil;
  if (key === t || key === intern(':local') || key === intern(':remote')) awaitConnection(process);
  if (process.peer !== undefined) noteContact(process, ':remote', addressToLisp(process.peer));
  const { contact } = process;
  if (key !== nil) return key === t ? contact : plistGet(contact, key);
  const keys = process.type === 'serial' ? [':port', ':speed'] : [':host', ':service'];
  return process.type === 'pipe' ? t : list(...keys.map((name) => plistGet(contact, intern(name))));
});

defun('process-tty-name', { min: 1, max: 2 }, (value, stream) => {
  const { terminal, terminalStreams } = checkProcess(value);
  const name = asSymbol(stream)?.name ?? '';
  if (!['nil', 'stdin', 'stdout', 'stderr'].includes(name)) error('Unknown stream', stream);
  return terminal !== null && (stream === nil || terminalStreams.includes(name)) ? makeString(terminal) : nil;
});

defun('set-process-window-size', { min: 3, max: 3 }, (value, height, width) => {
  const { channel, terminal } = checkProcess(value);
  const [rows, columns] = [height, width].map((size) =>
    checkWholeNumber(size) > LARGEST_WINDOW ? outOfRange(size, 0, LARGEST_WINDOW) : checkWholeNumber(size),
  );
  if (channel === null || terminal === null) return nil;
  hostProcesses().resize(channel, rows, columns);
  return t;
});
