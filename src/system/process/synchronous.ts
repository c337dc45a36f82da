/** `call-process` and `call-process-region`: running a program to its end. */
import { call1 } from '../../eval/call.ts';
import { defun } from '../../eval/define.ts';
import { poll } from '../../eval/poll.ts';
import type { Destination, Redirections } from '../../host/channels.ts';
import { attempt } from '../../host/failure.ts';
import { Access } from '../../host/files.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { car, carSafe, Cons } from '../../object/cons.ts';
import { intern } from '../../object/obarray.ts';
import { LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import { getBufferCreate } from '../../text/buffer/create.ts';
import { checkLive, checkRegion, currentBuffer, withCurrentBuffer } from '../../text/buffer/current.ts';
import { widen } from '../../text/buffer/restriction.ts';
import { decodeBytes, encodeRegion, encodeString } from '../../text/coding/convert.ts';
import { completeForEncoding, rawTextWithEolOf } from '../../text/coding/registry.ts';
import { codingSystemForWrite, inheritProcessCodingSystem, lastCodingSystemUsed } from '../../text/coding/variables.ts';
import { deleteRange } from '../../text/edit/change.ts';
import { prepareToModify, signalAfterChange } from '../../text/edit/hooks.ts';
import { insertDecoded } from '../file/decoded.ts';
import { encodeFileName } from '../file/encoding.ts';
import { reporting, signalFileError } from '../file/errors.ts';
import { expandFileName } from '../file/expand.ts';
import { chooseCodings } from './codings.ts';
import { childDirectory, findProgram, hostProcesses, makeCommand, unquoted } from './command.ts';
import { describeSignal } from './signal-names.ts';

const fileKeyword = intern(':file');

/** A file for output. Making it here gives a failure its proper message. */
function fileDestination(name: Value, action: string): Destination {
  const file = unquoted(expandFileName(name));
  const path = encodeFileName(file);
  if (host.files.kind(path) !== 'fifo') reporting(action, [file], () => host.files.open(path, 'append').close());
  return { path };
}

interface Outputs extends Omit<Redirections, 'input'> {
  readonly buffer?: LispBuffer;
  readonly waits: boolean;
}

function parseDestination(destination: Value): Outputs {
  const isPair = destination instanceof Cons && destination.car !== fileKeyword;
  const target = isPair ? destination.car : destination;
  const errorTarget = isPair && destination.cdr instanceof Cons ? destination.cdr.car : t;
  let errors: Redirections['errors'] = errorTarget === t ? 'output' : 'discard';
  if (errorTarget !== t && errorTarget !== nil) errors = fileDestination(errorTarget, 'Cannot redirect stderr');
  if (target === nil || typeof target === 'number') return { output: 'discard', errors, waits: target === nil };
  if (target instanceof Cons && carSafe(target) === fileKeyword) {
    return { output: fileDestination(car(target.cdr), 'Opening process output file'), errors, waits: true };
  }
  const buffer = target === t ? currentBuffer : checkLive(getBufferCreate(target, nil));
  return { output: 'capture', errors, buffer, waits: true };
}

function insertOutput(output: Uint8Array, coding: Value): void {
  const { multibyte } = currentBuffer;
  const decoded = decodeBytes(output, multibyte ? coding : rawTextWithEolOf(coding), !multibyte);
  const count = decoded.chars.length;
  if (count > 0) {
    prepareToModify(currentBuffer.point, currentBuffer.point);
    const start = currentBuffer.point;
    insertDecoded(decoded, 0, count);
    signalAfterChange(start, 0, count);
  }
  lastCodingSystemUsed.value = decoded.used;
  if (inheritProcessCodingSystem.isSet) call1(intern('after-insert-file-set-coding'), count);
}

/** `args` are those of `call-process`, whose input file is replaced by `input`. */
function run(args: Value[], input: Redirections['input']): Value {
  const [program, , destination = nil, , ...words] = args;
  const name = checkString(program);
  words.forEach(checkString);
  const { decoding, encoding } = chooseCodings(nil, 'call-process', args);
  const command = makeCommand(findProgram(name), words, completeForEncoding(encoding), childDirectory());
  const { buffer, waits, output, errors } = parseDestination(destination);
  const fail = (code: string): never => {
    // A signal that asks Eland to end also ends the wait.
    if (code === 'EINTR') poll();
    return signalFileError('Doing vfork', code);
  };
  if (!waits) {
    attempt(() => hostProcesses().launch(command, { input, output, errors }), fail);
    return nil;
  }
  poll();
  const result = attempt(() => hostProcesses().run(command, { input, output, errors }), fail);
  if (buffer !== undefined) withCurrentBuffer(buffer, () => insertOutput(result.output, decoding));
  return result.signalled ? makeString(describeSignal(result.code)) : result.code;
}

export const callProcess = defun('call-process', { min: 1, max: 'many' }, (args) => {
  const name = args.at(1) ?? nil;
  if (name === nil) return run(args, { path: '/dev/null' });
  const file = unquoted(expandFileName(name, childDirectory()));
  const path = encodeFileName(file);
  const refusal = host.files.refusal(path, Access.read);
  return refusal === undefined ? run(args, { path }) : signalFileError('Opening process input file', refusal, file);
});

function encodeInput(args: Value[]): Uint8Array {
  const [start, end] = args;
  const isRaw = !codingSystemForWrite.isSet && !currentBuffer.multibyte;
  const coding = isRaw
    ? intern('raw-text')
    : completeForEncoding(chooseCodings(nil, 'call-process-region', args).encoding);
  if (start instanceof LispString) return encodeString(start, coding);
  const [from, to] = start === nil ? [1, currentBuffer.limit] : checkRegion(start, end);
  // The bytes may be the buffer's own, which is about to change.
  return encodeRegion(from, to, coding).slice();
}

defun('call-process-region', { min: 3, max: 'many' }, (args) => {
  const [start, end, program, deletes = nil, ...rest] = args;
  checkString(program);
  const input = encodeInput(args);
  if (deletes !== nil && start === nil) {
    widen();
    deleteRange(1, currentBuffer.limit);
  } else if (deletes !== nil) {
    deleteRange(...checkRegion(start, end));
  }
  return run([program, nil, ...rest], input);
});
