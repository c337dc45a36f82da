/** What comes from a process: output for its filter, and changes of state for its sentinel. */
import { call2 } from '../../eval/call.ts';
import { withBinding } from '../../eval/bindings.ts';
import { defun } from '../../eval/define.ts';
import { joinBytes } from '../../host/bytes.ts';
import type { ChannelEvent, ChannelId } from '../../host/channels.ts';
import { failureNumber } from '../../host/failure.ts';
import { host } from '../../host/host.ts';
import { checkString } from '../../object/check.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { setPoint, withCurrentBuffer } from '../../text/buffer/current.ts';
import { inhibitReadOnly } from '../../text/buffer/variables.ts';
import { decodedToString, StreamDecoder } from '../../text/coding/convert.ts';
import { inheritEol, rawTextWithEolOf } from '../../text/coding/registry.ts';
import { lastCodingSystemUsed } from '../../text/coding/variables.ts';
import { Edit, insertString } from '../../text/edit/change.ts';
import { closeChannel, collectEvents, type Listener, listenOn } from '../events.ts';
import { runProtected } from '../protect.ts';
import { defaultFilter, deleteExitedProcesses, type Process, readProcessOutputMax } from './process.ts';
import { describeSignal } from './signal-names.ts';
import { addProcess, checkProcess, removeProcess } from './table.ts';

/** The exit code of a connection that the other side has closed. */
export const BROKEN_CONNECTION = 256;

/**
 * For so many milliseconds, only waiting shows that a child has ended. Starting one takes longer here
 * than a short one lives, and Lisp that waits only while it is alive would never see its output.
 */
const ENDING_DELAY = 50;

/** Brings the state of `process` up to date without running Lisp. */
export function refreshState(process: Process): void {
  collectEvents(0);
  process.acceptEnding(host.clock.monotonic() - ENDING_DELAY);
}

/** What a sentinel is told of the state of `process`. */
export function statusMessage({ state, code, type }: Process): string {
  if (state === 'signal' || state === 'stop')
    return `${describeSignal(code).replace(/^./, (first) => first.toLowerCase())}\n`;
  if (state === 'failed') return `failed with code ${code}\n`;
  if (state !== 'exit') return state;
  if (type === 'network') return code === 0 ? 'deleted\n' : 'connection broken by remote peer\n';
  return code === 0 ? 'finished\n' : `exited abnormally with code ${code}\n`;
}

export function runSentinel(process: Process, message: string): void {
  runProtected('error in process sentinel: ', () => call2(process.sentinel, process, makeString(message)));
}

function runFilter(process: Process, bytes: Uint8Array, isLast: boolean): void {
  const isUnibyte = process.filter === defaultFilter && process.buffer?.multibyte === false;
  process.decoder ??= new StreamDecoder(isUnibyte ? rawTextWithEolOf(process.decoding) : process.decoding);
  const { decoder } = process;
  const text = decodedToString(decoder.decode(bytes, isLast));
  if (!isLast) {
    lastCodingSystemUsed.value = decoder.used;
    if (!isUnibyte && process.decoding !== nil) process.decoding = decoder.used;
    if (process.encoding === nil && process.decoding !== nil) process.encoding = inheritEol(decoder.used, nil);
  }
  if (text.length > 0) runProtected('error in process filter: ', () => call2(process.filter, process, text));
}

/** Takes the output at the front of the inbox, as much as one read would give. */
function takeOutput(process: Process): Uint8Array {
  const { inbox } = process;
  const pieces: Uint8Array[] = [];
  let room = Math.max(1, readProcessOutputMax.integerOr(1));
  for (let event = inbox.at(0); event?.kind === 'data' && room > 0; event = inbox.at(0)) {
    const piece = event.bytes.subarray(0, room);
    pieces.push(piece);
    room -= piece.length;
    if (piece.length < event.bytes.length) inbox[0] = { ...event, bytes: event.bytes.subarray(piece.length) };
    else inbox.shift();
    if (process.isDatagram) {
      process.peer = event.from;
      break;
    }
  }
  return joinBytes(pieces);
}

function deliverOutput(process: Process): void {
  const bytes = takeOutput(process);
  if (process.channel !== null) host.channels?.acknowledge(process.channel, bytes.length);
  process.deliveries++;
  runFilter(process, bytes, false);
}

export function disconnect(process: Process): void {
  if (process.channel !== null) closeChannel(process.channel);
  process.channel = null;
  for (const event of process.inbox.splice(0)) if (event.kind === 'accepted') closeChannel(event.connection);
}

/** Tells the sentinel of a change of state, after any output that came before an end. */
export function announceState(process: Process): void {
  while (process.hasEnded && process.inbox.at(0)?.kind === 'data' && !process.isHeld) deliverOutput(process);
  // The filter may have waited, and the news have been told in that wait.
  if (!process.hasNews) return;
  process.hasNews = false;
  if (process.hasEnded) {
    disconnect(process);
    if (deleteExitedProcesses.isSet) removeProcess(process);
    if (process.decoder !== null && !process.isHeld) runFilter(process, new Uint8Array(0), true);
    process.decoder = null;
  }
  runSentinel(process, statusMessage(process));
}

/** Deals with the events that only a network process has. */
export type ConnectionHandler = (process: Process, event: ChannelEvent) => void;

class ProcessListener implements Listener {
  readonly process: Process;
  private readonly handleConnection: ConnectionHandler | undefined;

  constructor(process: Process, handleConnection: ConnectionHandler | undefined) {
    this.process = process;
    this.handleConnection = handleConnection;
  }

  receive(event: ChannelEvent): void {
    const { process } = this;
    if (event.kind === 'exit') {
      process.ending = event;
    } else if (event.kind === 'written') {
      process.unwritten -= event.count;
      process.writeFailure ??= event.failure;
    } else {
      process.inbox.push(event);
    }
  }

  get dueTime(): number {
    const { hasNews, ending, inbox, isHeld, state } = this.process;
    return hasNews || ending !== undefined || (inbox.length > 0 && (!isHeld || state === 'connect')) ? 0 : Infinity;
  }

  dispatch(): boolean {
    const { process } = this;
    const { deliveries } = process;
    process.acceptEnding();
    // The end of a child's standard error is told no later than the end of the child.
    const isFinishedPipe = process.type === 'pipe' && process.inbox.at(-1)?.kind === 'end';
    while (isFinishedPipe && process.inbox.at(0)?.kind === 'data' && !process.isHeld) deliverOutput(process);
    const event = process.isHeld && process.state !== 'connect' ? undefined : process.inbox.at(0);
    if (event?.kind === 'data') {
      deliverOutput(process);
    } else if (event !== undefined) {
      process.inbox.shift();
      this.handle(event);
    }
    if (process.hasNews) announceState(process);
    return process.deliveries > deliveries;
  }

  private handle(event: ChannelEvent): void {
    const { process } = this;
    if (event.kind === 'end') {
      process.changeState('exit', process.type === 'network' ? BROKEN_CONNECTION : 0);
    } else if (event.kind === 'refused') {
      process.changeState('failed', failureNumber(event.failure));
    } else {
      this.handleConnection?.(process, event);
    }
  }
}

/** Lists `process`, and has it hear what happens on `channel`. */
export function activate(process: Process, channel: ChannelId, handleConnection?: ConnectionHandler): void {
  process.channel = channel;
  addProcess(process);
  listenOn(channel, new ProcessListener(process, handleConnection), process);
}

/** Inserts at the process mark, or as near to it as narrowing allows. Point floats along with the text. */
function insertAtMark({ buffer, mark }: Process, text: LispString, options: number): void {
  if (buffer?.isLive !== true) return;
  withCurrentBuffer(buffer, () => {
    const { point } = buffer;
    const start = mark.buffer === null ? buffer.end : buffer.clip(mark.position);
    setPoint(start);
    withBinding(inhibitReadOnly.symbol, t, () => insertString(text, options));
    if (!buffer.isLive) return;
    mark.moveTo(buffer, buffer.point);
    buffer.point = buffer.clip(point < start ? point : point + buffer.point - start);
  });
}

defun('internal-default-process-filter', { min: 2, max: 2 }, (process, text) => {
  insertAtMark(checkProcess(process), checkString(text), Edit.beforeMarkers);
  return nil;
});

defun('internal-default-process-sentinel', { min: 2, max: 2 }, (value, message) => {
  const process = checkProcess(value);
  const { text } = checkString(message);
  if (process.state !== 'run') insertAtMark(process, makeString(`\nProcess ${process.name.text} ${text}`), Edit.plain);
  return nil;
});
