/**
 * What the runtime needs from the world. Every call is synchronous.
 *
 * The runtime and the platform are bundled apart, so only plain data crosses this line. A failure is
 * thrown as an object with an errno `code` (see `failure.ts`). Names, arguments and output are "host
 * text": UTF-8 decoded, with each byte that is not UTF-8 as a lone surrogate (see `bytes.ts`).
 */
import type { Channels, Processes, Sockets } from './channels.ts';
import type { Cryptography } from './cryptography.ts';
import type { Files } from './files.ts';
import { type UnitCodec, setUnitCodec } from './units.ts';
import type { TerminalDevice } from './terminal.ts';

export type OutputStream = 'stdout' | 'stderr';

export interface Stdio {
  /** Output may be held back until `flush`, but the two streams keep their order. */
  write(stream: OutputStream, data: string | Uint8Array): void;
  flush(): void;
  /** Waits for the next line of standard input. It comes without its newline; the end is `null`. */
  readLine(): Uint8Array | null;
  /** Waits for the next byte of standard input. The end is -1. */
  readByte(): number;
  isTerminal(stream: OutputStream | 'stdin'): boolean;
}

export interface Clock {
  /** Nanoseconds since the epoch. */
  now(): bigint;
  /** Milliseconds, with a fraction, on a clock that never goes back. */
  monotonic(): number;
  /** Microseconds of processor time used so far. */
  cpuTime(): number;
  sleep(milliseconds: number): void;
  /** The TZif data of the zone `name`, or with `null` of the machine's own zone, if there is any. */
  zoneData(name: string | null): Uint8Array | undefined;
}

export interface User {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  /** The comment field of the account, which starts with the full name. */
  readonly description: string;
  readonly home: string;
}

export interface Group {
  readonly name: string;
  readonly gid: number;
}

export interface Identity {
  readonly uid: number;
  readonly gid: number;
  readonly realUid: number;
  readonly realGid: number;
}

export interface Environment {
  /** The kind of system, as Node names it: "linux", "darwin" and so on. */
  readonly platform: string;
  readonly pid: number;
  /** The variables that the run started with, in order, each as NAME=VALUE. */
  variables(): string[];
  /** One of the variables that the run started with. */
  variable(name: string): string | undefined;
  workingDirectory(): string;
  identity(): Identity;
  users(): readonly User[];
  groups(): readonly Group[];
  hostName(): string;
  systemRelease(): string;
  loadAverage(): number[];
  /** How many processors this run may use, and how many there are. */
  processors(): { available: number; all: number };
}

/** All but `young` cover the whole heap. `in-place` moves no old object, and `compacting` as many as it can. */
export type CollectionKind = 'young' | 'full' | 'in-place' | 'compacting';

/** All figures are in bytes. */
export interface Memory {
  usage(): { heapUsed: number; heapTotal: number; external: number; resident: number };
  system(): { total: number; free: number; swapTotal: number; swapFree: number };
  /** The size of the heap at which the engine gives up. */
  heapLimit?(): number;
  collect(kind: CollectionKind): void;
  /** Lets go of the targets of the `WeakRef`s that were made or read so far. */
  releaseWeakTargets(): void;
}

export interface Host {
  readonly files: Files;
  readonly stdio: Stdio;
  readonly clock: Clock;
  readonly environment: Environment;
  readonly memory?: Memory;
  readonly unitCodec?: UnitCodec;
  /** Needed by `processes` and `sockets` for all but synchronous runs, and for watching files. */
  readonly channels?: Channels;
  readonly processes?: Processes;
  readonly sockets?: Sockets;
  readonly cryptography?: Cryptography;
  /** The CRC-32 of `bytes`, if the system has a quick way to it. */
  crc32?(bytes: Uint8Array): number | undefined;
  /** Needed by the editor, and by nothing else. */
  readonly terminal?: TerminalDevice;
  /**
   * Called many times a second while Lisp runs or waits, so that held-back output gets out. Returns,
   * once, the number of a signal that asks the run to end, and otherwise 0.
   */
  poll?(): number;
  /** Writes what is held back, and ends the run. */
  exit(status: number): never;
}

export let host: Host;

export function setHost(implementation: Host): void {
  host = implementation;
  setUnitCodec(implementation.unitCodec);
}
