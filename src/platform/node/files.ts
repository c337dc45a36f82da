/** The machine's file system. */
import fs from 'node:fs';
import { bytesToHostText, hasEscapedBytes, hostTextToBytes } from '../../host/bytes.ts';
import { attempt, hostFailure, unlessFailing } from '../../host/failure.ts';
import { Access, type FileKind, type Files, type FileStatus, type OpenFile, type OpenMode } from '../../host/files.ts';
import { readWhenReady, writeFully } from './descriptors.ts';

const { O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_TRUNC, O_WRONLY } = fs.constants;

const OPEN_FLAGS: Record<OpenMode, number> = {
  read: O_RDONLY,
  replace: O_WRONLY | O_CREAT | O_TRUNC,
  update: O_WRONLY | O_CREAT,
  append: O_WRONLY | O_CREAT | O_APPEND,
  create: O_WRONLY | O_CREAT | O_EXCL,
};

const NO_THROWING = { throwIfNoEntry: false };

const KINDS_BY_TYPE_BITS: Partial<Record<number, FileKind>> = {
  1: 'fifo',
  2: 'character-device',
  4: 'directory',
  6: 'block-device',
  10: 'link',
  12: 'socket',
};

/** Node takes a name that is not UTF-8 only as bytes. */
export function nativePath(path: string): string | Buffer {
  return hasEscapedBytes(path) ? Buffer.from(hostTextToBytes(path)) : path;
}

/** A view that is no `Buffer`, whose `slice` would not copy and whose shape would slow the runtime. */
function plainBytes(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function kindOf(mode: number): FileKind {
  return KINDS_BY_TYPE_BITS[mode >> 12] ?? 'file';
}

function toStatus(stats: fs.BigIntStats): FileStatus {
  const mode = Number(stats.mode);
  return {
    kind: kindOf(mode),
    mode: mode & 0o7777,
    size: Number(stats.size),
    links: Number(stats.nlink),
    uid: Number(stats.uid),
    gid: Number(stats.gid),
    inode: stats.ino,
    device: stats.dev,
    accessed: stats.atimeNs,
    modified: stats.mtimeNs,
    changed: stats.ctimeNs,
  };
}

/**
 * Node cuts a time down to microseconds, so aim at the middle of one lest rounding lose it. It reads
 * a negative number as the present, but not a negative string.
 */
function toSeconds(nanoseconds: bigint): string {
  return String((Number(nanoseconds / 1000n) + (nanoseconds % 1_000_000_000n > 0n ? 0.5 : 0)) / 1e6);
}

function openFile(descriptor: number): OpenFile {
  return {
    read: (into, position) => readWhenReady(descriptor, into, position),
    write: (bytes, position) => writeFully(descriptor, bytes, position),
    status: () => toStatus(fs.fstatSync(descriptor, { bigint: true })),
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    sync: () => fs.fsyncSync(descriptor),
    close: () => fs.closeSync(descriptor),
  };
}

function refusal(path: string, wanted: number): string | undefined {
  const native = nativePath(path);
  return attempt(
    () => {
      // A missing file is the usual refusal, and this finds it without the cost of an exception.
      if (fs.statSync(native, NO_THROWING) === undefined) return 'ENOENT';
      if (wanted !== Access.exists) fs.accessSync(native, wanted);
      return undefined;
    },
    (code) => code,
  );
}

/** Most names that are asked about are no links, and making an error takes longer than the system call. */
let noLink: Error | undefined;

function readLink(path: string): string {
  const native = nativePath(path);
  const stats = fs.lstatSync(native, NO_THROWING) as fs.Stats | undefined;
  if (stats?.isSymbolicLink() === false) throw (noLink ??= hostFailure('EINVAL'));
  return bytesToHostText(fs.readlinkSync(native, 'buffer'));
}

function list(path: string): string[] {
  const names = fs.readdirSync(nativePath(path));
  if (!names.some((name) => name.includes('\ufffd'))) return names;
  return fs.readdirSync(nativePath(path), 'buffer').map(bytesToHostText);
}

/** `beforeOpening` runs before a device is opened, since that may be standard output. */
export function createFiles(beforeOpening: () => void): Files {
  return {
    readFile: (path) => plainBytes(fs.readFileSync(nativePath(path))),
    open(path, mode, permissions = 0o666) {
      if (path.startsWith('/dev/') || path.startsWith('/proc/')) beforeOpening();
      return openFile(fs.openSync(nativePath(path), OPEN_FLAGS[mode], permissions));
    },
    kind(path) {
      const stats = unlessFailing(() => fs.statSync(nativePath(path), NO_THROWING));
      return stats && kindOf(stats.mode);
    },
    status: (path, follow) => toStatus((follow ? fs.statSync : fs.lstatSync)(nativePath(path), { bigint: true })),
    refusal,
    list,
    readLink,
    realPath: (path) => bytesToHostText(fs.realpathSync.native(nativePath(path), 'buffer')),
    makeDirectory: (path, permissions) => fs.mkdirSync(nativePath(path), permissions),
    removeDirectory: (path) => fs.rmdirSync(nativePath(path)),
    remove: (path) => fs.unlinkSync(nativePath(path)),
    rename: (from, to) => fs.renameSync(nativePath(from), nativePath(to)),
    link: (existing, path) => fs.linkSync(nativePath(existing), nativePath(path)),
    symbolicLink: (target, path) => fs.symlinkSync(nativePath(target), nativePath(path)),
    setMode: (path, mode) => fs.chmodSync(nativePath(path), mode),
    setOwner: (path, uid, gid) => fs.chownSync(nativePath(path), uid, gid),
    setTimes(path, accessed, modified, followLinks) {
      (followLinks ? fs.utimesSync : fs.lutimesSync)(nativePath(path), toSeconds(accessed), toSeconds(modified));
    },
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- There is no other way to read the mask.
    creationMask: () => process.umask(),
    setCreationMask: (mask) => void process.umask(mask),
    space(path) {
      const { bsize, blocks, bfree, bavail } = fs.statfsSync(nativePath(path), { bigint: true });
      return { total: blocks * bsize, free: bfree * bsize, available: bavail * bsize };
    },
  };
}
