/**
 * The standard streams, by their descriptors: Node's own stream objects are slow to load, and write
 * to a pipe only when the event loop runs.
 */
import { hasEscapedBytes, hostTextToBytes, joinBytes } from '../../host/bytes.ts';
import { attempt, unlessFailing } from '../../host/failure.ts';
import type { OutputStream, Stdio } from '../../host/host.ts';
import { builtin } from './builtins.ts';
import { readWhenReady, writeFully } from './descriptors.ts';

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 } as const;
const CAPACITY = 1 << 16;
const NEWLINE = 10;

export class StandardStreams implements Stdio {
  /** Text that is held back. It is all for one stream, which keeps the order of the two. */
  private held = '';
  private heldFor: OutputStream = 'stdout';
  private unread: Uint8Array = new Uint8Array(0);
  private readonly onFailure: (stream: OutputStream, code: string) => void;

  constructor(onFailure: (stream: OutputStream, code: string) => void) {
    this.onFailure = onFailure;
  }

  write(stream: OutputStream, data: string | Uint8Array): void {
    if (stream !== this.heldFor) {
      this.flush();
      this.heldFor = stream;
    }
    if (typeof data === 'string') {
      this.held += data;
      if (this.held.length >= CAPACITY) this.flush();
    } else if (data.length < CAPACITY) {
      for (const byte of data) this.held += String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
      if (this.held.length >= CAPACITY) this.flush();
    } else {
      this.flush();
      this.send(data);
    }
  }

  flush(): void {
    const { held } = this;
    if (held === '') return;
    this.held = '';
    this.send(hasEscapedBytes(held) ? hostTextToBytes(held) : Buffer.from(held));
  }

  private send(bytes: Uint8Array): void {
    attempt(
      () => writeFully(DESCRIPTORS[this.heldFor], bytes, null),
      (code) => this.onFailure(this.heldFor, code),
    );
  }

  /** Makes `unread` hold something, and says whether it could. */
  private fill(): boolean {
    if (this.unread.length > 0) return true;
    this.flush();
    const chunk = new Uint8Array(CAPACITY);
    this.unread = chunk.subarray(0, unlessFailing(() => readWhenReady(DESCRIPTORS.stdin, chunk, null)) ?? 0);
    return this.unread.length > 0;
  }

  readLine(): Uint8Array | null {
    const pieces: Uint8Array[] = [];
    while (this.fill()) {
      const end = this.unread.indexOf(NEWLINE);
      pieces.push(end < 0 ? this.unread : this.unread.subarray(0, end));
      this.unread = this.unread.subarray(end < 0 ? this.unread.length : end + 1);
      if (end >= 0) break;
    }
    return pieces.length === 0 ? null : joinBytes(pieces);
  }

  readByte(): number {
    if (!this.fill()) return -1;
    const byte = this.unread[0];
    this.unread = this.unread.subarray(1);
    return byte;
  }

  isTerminal(stream: OutputStream | 'stdin'): boolean {
    return builtin('tty').isatty(DESCRIPTORS[stream]);
  }
}
