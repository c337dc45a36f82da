/** Emacs's `lisp` and `etc` as a volume. */
import { Access, type FileStatus, type OpenFile } from '../../host/files.ts';
import { readOnly } from './read-only.ts';
import { fail, OWNER, type Volume } from './volume.ts';

/** Paths start with "/", as in "/lisp/subr.elc". There are no links. */
export interface Library {
  kind(path: string): 'file' | 'directory' | undefined;
  /** The rest are asked only about what exists and is of the right kind. */
  list(directory: string): string[];
  size(file: string): number;
  read(file: string): Uint8Array;
}

/** The folder of a library that holds Eland's own Lisp files. */
export const OWN_LISP = '/site-lisp';

/** The day of Emacs 30.1's release. With one time for all, no source is newer than its compiled file. */
const RELEASED = 1_740_268_800n * 1_000_000_000n;

export function libraryVolume(library: Library): Volume {
  const inodes = new Map<string, bigint>();

  function status(path: string): FileStatus {
    const kind = library.kind(path) ?? fail('ENOENT');
    const inode = inodes.get(path) ?? BigInt(inodes.size + 1);
    inodes.set(path, inode);
    const shape = kind === 'file' ? { mode: 0o444, size: library.size(path) } : { mode: 0o555, size: 0 };
    const times = { accessed: RELEASED, modified: RELEASED, changed: RELEASED };
    return { kind, links: 1, inode, device: 2n, ...shape, ...OWNER, ...times };
  }

  function open(path: string): OpenFile {
    const kind = library.kind(path) ?? fail('ENOENT');
    let bytes: Uint8Array | undefined;
    let offset = 0;
    return {
      read(into, position) {
        bytes ??= kind === 'file' ? library.read(path) : fail('EISDIR');
        const start = position ?? offset;
        const part = bytes.subarray(start, start + into.length);
        into.set(part);
        if (position === null) offset += part.length;
        return part.length;
      },
      status: () => status(path),
      write: () => fail('EBADF'),
      truncate: () => fail('EBADF'),
      sync: () => undefined,
      close: () => undefined,
    };
  }

  return readOnly({
    kind: (path) => library.kind(path),
    status,
    open,
    list: (path) => ((library.kind(path) ?? fail('ENOENT')) === 'directory' ? library.list(path) : fail('ENOTDIR')),
    readLink: (path) => fail(library.kind(path) === undefined ? 'ENOENT' : 'EINVAL'),
    refusal(path, wanted) {
      const kind = library.kind(path);
      if (kind === undefined) return 'ENOENT';
      return kind === 'file' && (wanted & Access.execute) !== 0 ? 'EACCES' : undefined;
    },
  });
}
