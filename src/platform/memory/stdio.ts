/** Standard streams that end in functions of the application. */
import { hasEscapedBytes, hostTextToBytes, joinBytes } from '../../host/bytes.ts';
import type { OutputStream, Stdio } from '../../host/host.ts';

const NEWLINE = 10;

export interface Streams {
  readonly stdout?: (text: string) => void;
  readonly stderr?: (text: string) => void;
  /** All of the input, or a function that gives the next piece of it, and at the end nothing. */
  readonly stdin?: string | Uint8Array | (() => unknown);
}

function inputBytes(piece: unknown): Uint8Array {
  if (piece instanceof Uint8Array) return piece;
  if (piece === null || piece === undefined) return new Uint8Array(0);
  if (typeof piece !== 'string') throw new TypeError('The stdin function must return a string, bytes or null');
  return hostTextToBytes(piece);
}

/** A stream that is not given is that of `fallback`, or else is empty and discards what it gets. */
export class CallbackStdio implements Stdio {
  private readonly streams: Streams;
  private readonly fallback: Stdio | undefined;
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  private unread: Uint8Array;

  constructor(streams: Streams, fallback?: Stdio) {
    this.streams = streams;
    this.fallback = fallback;
    this.unread = inputBytes(typeof streams.stdin === 'function' ? null : streams.stdin);
  }

  write(stream: OutputStream, data: string | Uint8Array): void {
    const receive = this.streams[stream];
    if (receive === undefined) {
      this.fallback?.write(stream, data);
      return;
    }
    const piece = typeof data === 'string' && hasEscapedBytes(data) ? hostTextToBytes(data) : data;
    const text = typeof piece === 'string' ? piece : this.decoders[stream].decode(piece, { stream: true });
    if (text !== '') receive(text);
  }

  flush(): void {
    this.fallback?.flush();
  }

  private fill(): boolean {
    const { stdin } = this.streams;
    if (this.unread.length === 0 && typeof stdin === 'function') this.unread = inputBytes(stdin());
    return this.unread.length > 0;
  }

  readLine(): Uint8Array | null {
    if (this.streams.stdin === undefined) return this.fallback?.readLine() ?? null;
    const pieces: Uint8Array[] = [];
    for (let end = -1; end < 0 && this.fill();) {
      end = this.unread.indexOf(NEWLINE);
      pieces.push(end < 0 ? this.unread : this.unread.subarray(0, end));
      this.unread = this.unread.subarray(end < 0 ? this.unread.length : end + 1);
    }
    return pieces.length === 0 ? null : joinBytes(pieces);
  }

  readByte(): number {
    if (this.streams.stdin === undefined) return this.fallback?.readByte() ?? -1;
    if (!this.fill()) return -1;
    const [byte] = this.unread;
    this.unread = this.unread.subarray(1);
    return byte;
  }

  isTerminal(stream: OutputStream | 'stdin'): boolean {
    return this.streams[stream] === undefined && (this.fallback?.isTerminal(stream) ?? false);
  }
}
