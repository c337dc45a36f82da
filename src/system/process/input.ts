/** Sending input to a process. Sending waits until it is taken, and output is handled meanwhile. */
import { defun } from '../../eval/define.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { error } from '../../object/signal.ts';
import { nil } from '../../object/value.ts';
import { checkRegion } from '../../text/buffer/current.ts';
import { StreamEncoder } from '../../text/coding/convert.ts';
import { completeForEncoding, rawTextWithEolOf } from '../../text/coding/registry.ts';
import { lastCodingSystemUsed } from '../../text/coding/variables.ts';
import { bufferSubstring } from '../../text/edit/substring.ts';
import { collectEvents } from '../events.ts';
import { signalFileError } from '../file/errors.ts';
import { wait } from '../wait.ts';
import { BROKEN_CONNECTION, refreshState, statusMessage } from './output.ts';
import type { Process } from './process.ts';
import { resolveProcess } from './table.ts';
import type { LispString } from '../../object/string.ts';
import type { ChannelId } from '../../host/channels.ts';

/** Milliseconds for which a write may take its time before filters and timers get to run. */
const PROMPT_WRITE = 50;

export function awaitConnection(process: Process): void {
  if (process.state === 'connect') wait({ until: () => process.state !== 'connect' });
}

function openChannel(process: Process): ChannelId {
  awaitConnection(process);
  refreshState(process);
  if (process.state !== 'run' || process.channel === null) {
    return error(`Process ${process.name.text} not running: ${statusMessage(process)}`);
  }
  return process.channel;
}

function awaitWritten(process: Process): void {
  const isDone = (): boolean => process.unwritten <= 0 || process.channel === null;
  const deadline = host.clock.monotonic() + PROMPT_WRITE;
  while (!isDone() && host.clock.monotonic() < deadline) collectEvents(deadline - host.clock.monotonic());
  if (!isDone()) wait({ until: isDone });
}

function send(process: Process, text: LispString): void {
  const channel = openChannel(process);
  const coding = text.multibyte ? completeForEncoding(process.encoding) : rawTextWithEolOf(process.encoding);
  const encoder = text.multibyte ? (process.encoder ??= new StreamEncoder(coding)) : new StreamEncoder(coding);
  const bytes = encoder.encode(text, !text.multibyte);
  lastCodingSystemUsed.value = coding;
  if (bytes.length === 0) return;
  process.unwritten += bytes.length;
  host.channels?.write(channel, bytes, process.peer);
  awaitWritten(process);

  if (process.unwritten > 0) error(`Output file descriptor of ${process.name.text} is closed`);
  const failure = process.writeFailure;
  process.writeFailure = undefined;
  // Lisp has not been told yet that the child is gone, so for Lisp this input came just in time.
  if (failure === undefined || process.ending !== undefined) return;
  if (failure !== 'EPIPE')
    signalFileError(process.isDatagram ? 'Sending datagram' : 'Writing to process', failure, process);
  if (!process.hasEnded) process.changeState('exit', BROKEN_CONNECTION);
  error(`Process ${process.name.text} no longer connected to pipe; closed it`);
}

defun('process-send-string', { min: 2, max: 2 }, (process, string) => {
  const text = checkString(string);
  send(resolveProcess(process), text);
  return nil;
});

defun('process-send-region', { min: 3, max: 3 }, (process, start, end) => {
  send(resolveProcess(process), bufferSubstring(...checkRegion(start, end)));
  return nil;
});

defun('process-send-eof', { min: 0, max: 1 }, (which) => {
  const process = resolveProcess(which);
  if (!process.isDatagram) host.channels?.endInput(openChannel(process));
  return which;
});
