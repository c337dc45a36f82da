/**
 * A component's queue of events. Its two ends are in memory and the rest is in a nameless file, so a slow
 * reader costs no memory, loses no event and holds no writer up.
 */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const CHUNK_LENGTH = 1 << 17;
const MAX_BACKLOG = 1 << 30;

export class Spool {
  /** The oldest lines, the next one last. */
  private head: string[] = [];
  private readonly chunks: { position: number; length: number }[] = [];
  private tail: string[] = [];
  private tailLength = 0;
  private backlog = 0;
  private position = 0;
  private file: number | undefined;

  /** `line` must have no newline. */
  push(line: string): void {
    this.tail.push(line);
    this.tailLength += line.length;
    if (this.tailLength >= CHUNK_LENGTH) this.spill();
  }

  shift(): string | undefined {
    if (this.head.length === 0) this.head = (this.load() ?? this.takeTail()).reverse();
    return this.head.pop();
  }

  clear(): void {
    this.head = [];
    this.chunks.length = 0;
    this.takeTail();
    this.closeFile();
  }

  private takeTail(): string[] {
    const lines = this.tail;
    this.tail = [];
    this.tailLength = 0;
    return lines;
  }

  private spill(): void {
    if (this.backlog > MAX_BACKLOG) throw new Error('more than 1 GB of events are waiting for it');
    if (this.file === undefined) {
      const name = path.join(os.tmpdir(), `eland-cast-${randomUUID()}`);
      this.file = fs.openSync(name, 'wx+', 0o600);
      fs.unlinkSync(name);
    }
    // The file is a ring, with room for twice the largest backlog.
    if (this.position > 2 * MAX_BACKLOG) this.position = 0;
    const bytes = Buffer.from(this.takeTail().join('\n'));
    for (let done = 0; done < bytes.length;) {
      done += fs.writeSync(this.file, bytes, done, bytes.length - done, this.position + done);
    }
    this.chunks.push({ position: this.position, length: bytes.length });
    this.position += bytes.length;
    this.backlog += bytes.length;
  }

  private load(): string[] | undefined {
    const chunk = this.chunks.shift();
    if (chunk === undefined || this.file === undefined) return undefined;
    const bytes = Buffer.alloc(chunk.length);
    fs.readSync(this.file, bytes, 0, chunk.length, chunk.position);
    this.backlog -= chunk.length;
    if (this.chunks.length === 0) this.closeFile();
    return bytes.toString().split('\n');
  }

  private closeFile(): void {
    if (this.file !== undefined) fs.closeSync(this.file);
    this.file = undefined;
    this.position = 0;
    this.backlog = 0;
  }
}
