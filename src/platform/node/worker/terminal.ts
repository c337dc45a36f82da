/** Pseudo-terminals for children. */
import fs from 'node:fs';
import type { Readable } from 'node:stream';
import { attempt } from '../../../host/failure.ts';
import { builtin } from '../builtins.ts';
import type { Sink } from './channel.ts';

interface PtyAddon {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
  resize(master: number, columns: number, rows: number): void;
}

interface AddonLoader {
  requireBinary(file: 'pty.node'): PtyAddon;
}

/** No echo, no added carriage returns, and no line editing: Emacs does those itself. */
const SETTINGS = '-echo -onlcr -istrip icanon isig erase undef kill undef';
const RETRY_DELAY = 2;

/** The addon's descriptors stay open in a new program, so each child gets these covered. */
export const openMasters = new Set<number>();

let addon: PtyAddon | null | undefined;

function loadAddon(): PtyAddon | null {
  try {
    // The package's own classes own the child and the descriptors, which has to be done here.
    const loader = builtin('module').createRequire(__filename)('@lydell/node-pty/requireBinary.js') as AddonLoader;
    return loader.requireBinary('pty.node');
  } catch {
    // There is no build of it for this system, and children get pipes.
    return null;
  }
}

export class Terminal implements Sink {
  readonly name: string;
  readonly master: number;
  /** Held until the end, since a hang-up would make Node drop what the child wrote last. */
  readonly slave: number;
  readonly output: Readable;
  private readonly addon: PtyAddon;
  private readonly queue: { bytes: Uint8Array; done: (failure?: string) => void }[] = [];

  static open(): Terminal | undefined {
    addon ??= loadAddon();
    return addon === null ? undefined : new Terminal(addon);
  }

  private constructor(native: PtyAddon) {
    const { master, slave, pty } = native.open(0, 0);
    this.addon = native;
    this.name = pty;
    this.master = master;
    this.slave = fs.openSync(pty, fs.constants.O_RDWR | fs.constants.O_NOCTTY);
    fs.closeSync(slave);
    openMasters.add(master);
    this.output = new (builtin('tty').ReadStream)(master);
  }

  /** Shell commands that make this the controlling terminal, set it up, and then close descriptor 3. */
  get prelude(): string {
    return `exec 4<>${this.name}; command -p stty ${SETTINGS} <&4 2>/dev/null; exec 3>&- 4>&-`;
  }

  resize(rows: number, columns: number): void {
    this.addon.resize(this.master, columns, rows);
  }

  /** Node's own stream would stop the whole worker while the child does not read. */
  write(bytes: Uint8Array, done: (failure?: string) => void): void {
    if (this.queue.push({ bytes, done }) === 1) this.writeQueued();
  }

  private writeQueued(): void {
    while (this.queue.length > 0) {
      const [first] = this.queue;
      const outcome = attempt(
        () => (this.output.destroyed ? 'EPIPE' : fs.writeSync(this.master, first.bytes)),
        (code) => code,
      );
      if (outcome === 'EAGAIN') {
        setTimeout(() => this.writeQueued(), RETRY_DELAY);
        return;
      }
      if (typeof outcome === 'number' && outcome < first.bytes.length) first.bytes = first.bytes.subarray(outcome);
      else this.queue.shift()?.done(typeof outcome === 'string' ? outcome : undefined);
    }
  }

  end(): void {
    this.write(Uint8Array.of(4), () => undefined);
  }

  close(): void {
    this.output.destroy();
    openMasters.delete(this.master);
    fs.closeSync(this.slave);
  }
}
