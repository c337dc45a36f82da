/** A running component, whatever its language: something that speaks the protocol and can be ended. */
import type { Message } from './peer.ts';

export interface ChannelEvents {
  /** Resolves when the message has been dealt with. */
  onMessage(message: Message): Promise<void>;
  /** A line that the component printed outside the protocol. */
  onOutput(line: string): void;
  /** `failure` is undefined if the component ended of its own accord, with status 0. */
  onExit(failure: string | undefined): void;
}

export interface Channel {
  send(message: Message): void;
  /** Resolves when nothing of the component is left. If `isOrderly`, it first gets a moment to end by itself. */
  end(isOrderly: boolean): Promise<void>;
}

export type Launcher = (events: ChannelEvents) => Channel;

const MAX_OUTPUT_LINE = 1 << 16;

/** Joins pieces of text into lines. A line longer than `limit` is handed on in parts. */
export class LineSplitter {
  private readonly onLine: (line: string, isWhole: boolean) => void;
  private readonly limit: number;
  private rest = '';

  constructor(onLine: (line: string, isWhole: boolean) => void, limit = MAX_OUTPUT_LINE) {
    this.onLine = onLine;
    this.limit = limit;
  }

  write(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.rest + lines[0];
    this.rest = lines.pop() ?? '';
    for (const line of lines) this.onLine(line.endsWith('\r') ? line.slice(0, -1) : line, true);
    if (this.rest.length > this.limit) this.flush(false);
  }

  flush(isWhole = true): void {
    const { rest } = this;
    this.rest = '';
    if (rest !== '') this.onLine(rest, isWhole);
  }
}

/** Hands each line of a stream to `onLine`, and resolves at its end. */
export function readLines(stream: NodeJS.ReadableStream, onLine: (line: string) => void): Promise<void> {
  const lines = new LineSplitter(onLine);
  return new Promise((resolve) => {
    const finish = (): void => {
      lines.flush();
      resolve();
    };
    stream.setEncoding('utf8');
    stream.on('data', (text: string) => lines.write(text));
    stream.on('end', finish).on('close', finish).on('error', finish);
  });
}
