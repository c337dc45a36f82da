/** The process object: a child, a connection, a server or a pipe. Nothing here runs Lisp. */
import { defvar } from '../../eval/defvar.ts';
import type { ChannelEvent, ChannelId, SocketAddress, TlsSession } from '../../host/channels.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { Opaque } from '../../object/opaque.ts';
import { defineStoredType } from '../../object/persistence.ts';
import { type LispString, makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil, type Value } from '../../object/value.ts';
import type { LispBuffer } from '../../text/buffer/buffer.ts';
import type { StreamDecoder, StreamEncoder } from '../../text/coding/convert.ts';
import { Marker } from '../../text/marker/marker.ts';

export const deleteExitedProcesses = defvar('delete-exited-processes', t, { type: 'boolean' });
export const processConnectionType = defvar('process-connection-type', t);
export const readProcessOutputMax = defvar('read-process-output-max', 65_536, { type: 'integer' });
export const interruptProcessFunctions = defvar('interrupt-process-functions', () =>
  list(intern('internal-default-interrupt-process')),
);
export const signalProcessFunctions = defvar('signal-process-functions', () =>
  list(intern('internal-default-signal-process')),
);
defvar('process-adaptive-read-buffering', t);
defvar('process-prioritize-lower-fds', nil, { type: 'boolean' });
defvar('fast-read-process-output', t, { type: 'boolean' });
defvar('internal--daemon-sockname', nil);

export const defaultFilter = intern('internal-default-process-filter');
export const defaultSentinel = intern('internal-default-process-sentinel');

export type ProcessType = 'real' | 'network' | 'pipe' | 'serial';
export type ProcessState = 'run' | 'stop' | 'exit' | 'signal' | 'listen' | 'connect' | 'failed';

export class Process extends Opaque {
  readonly name: LispString;
  readonly type: ProcessType;
  buffer: LispBuffer | null = null;
  readonly mark = new Marker();
  filter: Value = defaultFilter;
  sentinel: Value = defaultSentinel;
  plist: Value = nil;
  /** The command of a child. For the other types, t while they are stopped. */
  command: Value = nil;
  /** The arguments that a connection was made with, and what was learned since. */
  contact: Value = t;
  queriesOnExit = true;
  inheritsCoding = false;
  decoding: Value = nil;
  encoding: Value = nil;

  state: ProcessState = 'exit';
  /** The exit code, signal or errno that goes with the state. */
  code = 0;
  /** Whether the sentinel has yet to hear of the state. */
  hasNews = false;
  /** A child's end that has been reported, and that `state` does not show yet. */
  ending: Extract<ChannelEvent, { kind: 'exit' }> | undefined = undefined;
  pid: number | null = null;
  terminal: string | null = null;
  /** Which of the standard streams are on the terminal. */
  terminalStreams: string[] = [];

  /** `null` once there is nothing more to read or write. An image keeps none of what follows. */
  channel: ChannelId | null = null;
  /** Output and new connections that have arrived, and wait their turn. */
  readonly inbox: ChannelEvent[] = [];
  decoder: StreamDecoder | null = null;
  encoder: StreamEncoder | null = null;
  /** How many times output has been handed to the filter. */
  deliveries = 0;
  unwritten = 0;
  writeFailure: string | undefined = undefined;
  isDatagram = false;
  /** Where the next datagram goes: where the last one came from. */
  peer: SocketAddress | undefined = undefined;
  tls: TlsSession | undefined = undefined;
  /** The arguments for `gnutls-boot`, while the connection that they are for is being made. */
  tlsParameters: Value = nil;

  constructor(name: LispString, type: ProcessType) {
    super();
    this.name = name;
    this.type = type;
  }

  override get typeName(): string {
    return 'process';
  }

  override describe(): string {
    return `process ${this.name.text}`;
  }

  override compare(other: this): number {
    const [mine, theirs] = [this.name.text, other.name.text];
    return Number(mine > theirs) - Number(mine < theirs);
  }

  get hasEnded(): boolean {
    return this.state === 'exit' || this.state === 'signal' || this.state === 'failed';
  }

  /** Whether output is left unread for now. */
  get isHeld(): boolean {
    return this.filter === t || (this.type !== 'real' && this.command === t);
  }

  /** Takes on the state in which the child has ended, if it had done so by `time`. */
  acceptEnding(time = Infinity): void {
    if (this.ending === undefined || this.ending.time > time) return;
    const { signalled, code } = this.ending.status;
    this.ending = undefined;
    this.changeState(signalled ? 'signal' : 'exit', code);
  }

  changeState(state: ProcessState, code = 0): void {
    this.state = state;
    this.code = code;
    this.hasNews = true;
  }
}

// A process does not outlive its run, so one from an image has ended.
defineStoredType('process', Process, {
  blank: () => new Process(makeString(''), 'real'),
  fields: [
    'name',
    'type',
    'buffer',
    'mark',
    'filter',
    'sentinel',
    'plist',
    'command',
    'contact',
    'decoding',
    'encoding',
  ],
});
