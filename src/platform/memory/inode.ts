/** One file, directory or link in memory. */
import type { FileKind, FileStatus, OpenFile, OpenMode } from '../../host/files.ts';
import { fail, OWNER } from './volume.ts';

const LARGEST_FILE = 2 ** 31 - 1;
const NO_BYTES = new Uint8Array(0);

export interface Resources {
  now(): bigint;
  /** Hears of an allocation before it is made, and throws to refuse it. */
  reserve(bytes: number): void;
}

export class Inode {
  readonly kind: FileKind;
  readonly number: number;
  readonly entries = new Map<string, Inode>();
  mode: number;
  links = 0;
  target = '';
  /** The contents, and then zeros. */
  bytes = NO_BYTES;
  size = 0;
  accessed: bigint;
  modified: bigint;
  changed: bigint;
  private readonly resources: Resources;

  constructor(kind: FileKind, number: number, mode: number, resources: Resources) {
    this.kind = kind;
    this.number = number;
    this.mode = mode;
    this.resources = resources;
    this.accessed = this.modified = this.changed = resources.now();
  }

  touch(): void {
    this.modified = this.changed = this.resources.now();
  }

  /** Whether the owner has all the `Access` bits in `wanted`. */
  allows(wanted: number): boolean {
    return ((this.mode >> 6) & wanted) === wanted;
  }

  status(): FileStatus {
    const { kind, mode, links, accessed, modified, changed } = this;
    const size = kind === 'link' ? this.target.length : this.size;
    return { kind, mode, size, links, accessed, modified, changed, inode: BigInt(this.number), device: 1n, ...OWNER };
  }

  private resize(size: number): void {
    if (size > LARGEST_FILE) fail('EFBIG');
    if (size > this.bytes.length || size < this.bytes.length >> 2) {
      const capacity = size < this.size ? size : Math.max(size, Math.min(this.size * 1.5, LARGEST_FILE) | 0);
      this.resources.reserve(capacity);
      const bytes = new Uint8Array(capacity);
      bytes.set(this.bytes.subarray(0, Math.min(size, this.size)));
      this.bytes = bytes;
    }
    this.bytes.fill(0, size, this.size);
    this.size = size;
  }

  open(mode: OpenMode): OpenFile {
    let offset = 0;
    const change = (size: number): boolean => {
      if (mode === 'read') fail('EBADF');
      // The only device is the one that discards what it gets.
      if (this.kind !== 'file') return false;
      this.resize(size);
      this.touch();
      return true;
    };
    if (mode === 'replace') change(0);
    return {
      read: (into, position) => {
        if (this.kind === 'directory') fail('EISDIR');
        const start = position ?? offset;
        const part = this.bytes.subarray(start, Math.min(this.size, start + into.length));
        into.set(part);
        if (position === null) offset += part.length;
        return part.length;
      },
      write: (bytes, position) => {
        if (bytes.length === 0) return;
        const start = mode === 'append' ? this.size : (position ?? offset);
        if (change(Math.max(this.size, start + bytes.length))) this.bytes.set(bytes, start);
        if (position === null) offset = start + bytes.length;
      },
      truncate: (size) => void change(size),
      status: () => this.status(),
      sync: () => undefined,
      close: () => undefined,
    };
  }
}
