/** The file system of a host. Paths are absolute, and a call that fails throws (see `failure.ts`). */

export type FileKind = 'file' | 'directory' | 'link' | 'fifo' | 'socket' | 'character-device' | 'block-device';

export interface FileStatus {
  readonly kind: FileKind;
  /** The twelve permission bits. */
  readonly mode: number;
  readonly size: number;
  readonly links: number;
  readonly uid: number;
  readonly gid: number;
  readonly inode: bigint;
  readonly device: bigint;
  /** Times are in nanoseconds since the epoch. */
  readonly accessed: bigint;
  readonly modified: bigint;
  readonly changed: bigint;
}

/**
 * All but `read` make a file that is missing. `replace` empties one that exists, `update` keeps its
 * contents, and `create` refuses it.
 */
export type OpenMode = 'read' | 'replace' | 'update' | 'append' | 'create';

export interface OpenFile {
  /** Reads at `position`, or with `null` where the last read ended. Returns the count, 0 at the end. */
  read(into: Uint8Array, position: number | null): number;
  /** Writes all of `bytes`. */
  write(bytes: Uint8Array, position: number | null): void;
  status(): FileStatus;
  truncate(size: number): void;
  sync(): void;
  close(): void;
}

export const Access = { exists: 0, execute: 1, write: 2, read: 4 } as const;

export interface Files {
  readFile(path: string): Uint8Array;
  /** `permissions` are those of a new file, before the mask is applied. */
  open(path: string, mode: OpenMode, permissions?: number): OpenFile;
  /** What `path` leads to, or `undefined` if it cannot be reached. It never throws, and is fast. */
  kind(path: string): FileKind | undefined;
  status(path: string, followLinks: boolean): FileStatus;
  /** The errno code for why the `Access` bits in `wanted` are refused, or `undefined` if they are not. */
  refusal(path: string, wanted: number): string | undefined;
  /** The names in a directory, without "." and "..". */
  list(path: string): string[];
  readLink(path: string): string;
  realPath(path: string): string;
  makeDirectory(path: string, permissions: number): void;
  removeDirectory(path: string): void;
  remove(path: string): void;
  rename(from: string, to: string): void;
  link(existing: string, path: string): void;
  symbolicLink(target: string, path: string): void;
  setMode(path: string, mode: number): void;
  setOwner(path: string, uid: number, gid: number): void;
  setTimes(path: string, accessed: bigint, modified: bigint, followLinks: boolean): void;
  /** The permission bits that new files are denied. */
  creationMask(): number;
  setCreationMask(mask: number): void;
  /** The bytes of the file system that holds `path`. */
  space?(path: string): { total: bigint; free: bigint; available: bigint };
}
