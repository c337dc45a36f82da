/**
 * Child processes, sockets and file watches. Each is a numbered channel, and what happens on it comes
 * back in order as events from the one queue.
 */

export type ChannelId = number;

export interface ExitStatus {
  /** The exit code, or the number of the signal if `signalled`. */
  readonly code: number;
  readonly signalled: boolean;
}

export type SocketAddress =
  | { readonly family: 'ipv4' | 'ipv6'; readonly host: string; readonly port: number }
  | { readonly family: 'local'; readonly path: string };

export interface Endpoints {
  readonly local?: SocketAddress;
  readonly remote?: SocketAddress;
}

export type ChannelEvent = { readonly channel: ChannelId } & (
  | { readonly kind: 'data'; readonly bytes: Uint8Array; readonly from?: SocketAddress }
  /** No more data will come. `failure` is an errno name. */
  | { readonly kind: 'end'; readonly failure?: string }
  /** A child has ended, at `time` by the monotonic clock, and what it wrote has been delivered. */
  | { readonly kind: 'exit'; readonly status: ExitStatus; readonly time: number }
  /** So many more bytes of what was written have been taken, or lost if there is a `failure`. */
  | { readonly kind: 'written'; readonly count: number; readonly failure?: string }
  | { readonly kind: 'connected'; readonly endpoints: Endpoints }
  | { readonly kind: 'refused'; readonly failure: string }
  | { readonly kind: 'accepted'; readonly connection: ChannelId; readonly endpoints: Endpoints }
  /** An entry of a watched directory, or the watched file itself, has come, gone or changed. */
  | { readonly kind: 'file'; readonly change: 'rename' | 'change'; readonly name: string }
);

export interface Channels {
  /** The next event, waiting for at most `milliseconds`. It may give up sooner. */
  next(milliseconds: number): ChannelEvent | undefined;
  /** Queues `bytes`; a `written` event follows. `to` is where a datagram goes. */
  write(channel: ChannelId, bytes: Uint8Array, to?: SocketAddress): void;
  /** Closes the writing side, after what is queued. */
  endInput(channel: ChannelId): void;
  /** Says that `count` bytes of data were dealt with. A channel stops reading while too many are not. */
  acknowledge(channel: ChannelId, count: number): void;
  close(channel: ChannelId): void;
  /** A channel that a child's standard error can be sent to. */
  openPipe(): ChannelId;
  /** A terminal device, to read and write as it is set up. */
  openSerial(path: string): ChannelId;
  watch(path: string): ChannelId;
}

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly directory: string;
  /** Each as NAME=VALUE, with no name twice. */
  readonly environment: readonly string[];
}

/** Where output goes: nowhere, back to the caller, or into a file that is emptied first. */
export type Destination = 'discard' | 'capture' | { readonly path: string };

export interface Redirections {
  readonly input: Uint8Array | { readonly path: string };
  readonly output: Destination;
  readonly errors: Destination | 'output';
}

export type ConnectionKind = 'pipe' | 'pty';

export interface Connections {
  readonly input: ConnectionKind;
  readonly output: ConnectionKind;
  /** The pipe that gets standard error. Without one, it goes with the output. */
  readonly errors?: ChannelId;
}

export interface Child {
  readonly channel: ChannelId;
  readonly pid?: number;
  readonly terminal?: string;
}

/** What the system knows of a process. Times are in nanoseconds, and sizes in kibibytes. */
export interface ProcessDetails {
  readonly uid: number;
  readonly gid: number;
  readonly command: string;
  readonly args: readonly string[];
  readonly state: string;
  readonly parent: number;
  readonly group: number;
  readonly session: number;
  readonly terminal: string;
  readonly foregroundGroup: number;
  readonly faults: { minor: number; major: number; childMinor: number; childMajor: number };
  readonly times: { user: bigint; system: bigint; childUser: bigint; childSystem: bigint };
  readonly priority: number;
  readonly nice: number;
  readonly threads: number;
  readonly elapsed: bigint;
  readonly virtualSize: number;
  readonly residentSize: number;
}

export interface Processes {
  /** Runs `command` to its end. */
  run(command: Command, redirections: Redirections): ExitStatus & { output: Uint8Array };
  /** Starts `command` and forgets it. Nothing is captured. */
  launch(command: Command, redirections: Redirections): void;
  /** Starts `command` in a session of its own. Without one, there is only a terminal for others to use. */
  start(command: Command | null, connections: Connections): Child;
  resize(channel: ChannelId, rows: number, columns: number): void;
  /** Sends a signal to a process, or with a negative `pid` to a group. */
  signal(pid: number, signal: number): void;
  /** The number of each signal, by its name without "SIG". */
  signalNumbers(): ReadonlyMap<string, number>;
  list(): number[];
  details(pid: number): ProcessDetails | undefined;
}

export interface SocketOptions {
  readonly keepAlive?: boolean;
  readonly noDelay?: boolean;
  readonly broadcast?: boolean;
  readonly reuseAddress?: boolean;
}

export interface NetworkInterface {
  readonly name: string;
  readonly family: 'ipv4' | 'ipv6';
  readonly address: string;
  readonly netmask: string;
  readonly hardwareAddress: string;
  readonly flags: number;
}

export interface TlsOptions {
  readonly hostName: string;
  /** The trusted authorities in PEM. Without any, the host's own list serves. */
  readonly authorities: readonly string[];
  readonly revocations: readonly string[];
  readonly identity?: { readonly key: string; readonly certificate: string; readonly passphrase?: string };
}

export interface TlsSession {
  /** Why the chain is not trusted, as OpenSSL names it, if it is not. */
  readonly distrust?: string;
  readonly hostMatches: boolean;
  /** The peer's certificates in DER, its own first. */
  readonly chain: readonly Uint8Array[];
  readonly protocol: string;
  /** The standard name of the cipher suite. */
  readonly suite: string;
  readonly exchange?: { readonly type: string; readonly bits: number };
}

export interface Sockets {
  lookUp(name: string, family?: 'ipv4' | 'ipv6'): { family: 'ipv4' | 'ipv6'; host: string }[];
  /** The port of a named service, if it is known. */
  servicePort(name: string, protocol: 'tcp' | 'udp'): number | undefined;
  /** Tries `addresses` in turn. A `connected` or a `refused` event follows. */
  connect(addresses: readonly SocketAddress[], options: SocketOptions): ChannelId;
  listen(address: SocketAddress, backlog: number): { channel: ChannelId; endpoints: Endpoints };
  /** A datagram socket that is bound to `address` if `isServer`, and else will send there. */
  openDatagram(
    address: SocketAddress,
    isServer: boolean,
    options: SocketOptions,
  ): { channel: ChannelId; endpoints: Endpoints };
  configure(channel: ChannelId, options: SocketOptions): void;
  /** Makes a connection a TLS client. The caller decides from the result whether to go on. */
  startTls(channel: ChannelId, options: TlsOptions): TlsSession;
  interfaces(): NetworkInterface[];
}
