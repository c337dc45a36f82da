/** The terminal on standard input and output. This thread sets its modes and writes; the helper reads. */
import { hostTextToBytes } from '../../host/bytes.ts';
import { unlessFailing } from '../../host/failure.ts';
import type { TerminalDevice, TerminalSize } from '../../host/terminal.ts';
import { builtin } from './builtins.ts';
import { writeFully } from './descriptors.ts';
import type { Helper } from './helper.ts';
import { Shared } from './worker/protocol.ts';
import type { ReadStream, WriteStream } from 'node:tty';

const INPUT = 0;
const OUTPUT = 1;
const DEFAULT_SIZE = { columns: 80, lines: 24 };
const MONOCHROME = /^vt\d|-m(ono)?$/;

function colorsOf(type: string): number {
  if (type.includes('-direct') || ['truecolor', '24bit'].includes(process.env.COLORTERM ?? '')) return 1 << 24;
  return MONOCHROME.test(type) ? 0 : Number(/-(16|88|256)color/.exec(type)?.[1] ?? 8);
}

export class NodeTerminal implements TerminalDevice {
  private readonly helper: Helper;
  private streams: { readonly input: ReadStream; readonly output: WriteStream } | undefined;
  private known: { readonly size: TerminalSize; readonly resizes: number } | undefined;
  private farewell = '';
  private isOpen = false;

  constructor(helper: Helper) {
    this.helper = helper;
  }

  get type(): string {
    return process.env.TERM ?? 'dumb';
  }

  get colors(): number {
    return colorsOf(this.type);
  }

  open(): void {
    this.setRaw(true);
    this.known = undefined;
    this.helper.send('readKeyboard', true);
  }

  close(): void {
    this.helper.send('readKeyboard', false);
    this.setRaw(false);
  }

  size(): TerminalSize {
    const resizes = Atomics.load(this.helper.start().shared, Shared.resizes);
    if (this.known?.resizes === resizes) return this.known.size;
    const { output } = this.connect();
    // Node itself asks for the size again only from its event loop.
    (output as unknown as { _refreshSize(): void })._refreshSize();
    const size = { columns: output.columns || DEFAULT_SIZE.columns, lines: output.rows || DEFAULT_SIZE.lines };
    this.known = { size, resizes };
    return size;
  }

  write(text: string): void {
    // After a hang-up there is nobody to write to, and the run still has buffers to save.
    unlessFailing(() => {
      writeFully(OUTPUT, hostTextToBytes(text), null);
    });
  }

  read(): Uint8Array | undefined {
    return this.helper.takeKeys();
  }

  wait(milliseconds: number): void {
    this.helper.awaitKeys(milliseconds);
  }

  onAbruptEnd(text: string): void {
    if (text !== this.farewell) this.helper.send('setFarewell', text);
    this.farewell = text;
  }

  suspend(): void {
    process.kill(0, 'SIGTSTP');
  }

  private setRaw(isRaw: boolean): void {
    this.isOpen = isRaw;
    this.connect().input.setRawMode(isRaw);
  }

  private connect(): { readonly input: ReadStream; readonly output: WriteStream } {
    if (this.streams !== undefined) return this.streams;
    const tty = builtin('tty');
    this.streams = { input: new tty.ReadStream(INPUT), output: new tty.WriteStream(OUTPUT) };
    for (const stream of Object.values(this.streams)) stream.on('error', () => undefined);
    process.on('exit', () => {
      if (this.isOpen) this.write(this.farewell);
    });
    return this.streams;
  }
}
