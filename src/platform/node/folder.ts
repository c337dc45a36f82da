/**
 * A real folder as a volume. Only its plain files can be opened, and no link or set-ID file can be
 * made in it, since the application might later follow or run one.
 */
import fs from 'node:fs';
import { unlessFailing } from '../../host/failure.ts';
import type { FileKind, FileStatus } from '../../host/files.ts';
import { fail, OWNER, type Volume } from '../memory/volume.ts';
import { createFiles, kindOf, nativePath } from './files.ts';

const PLAIN_PERMISSIONS = 0o777;

export function openFolder(folder: string): Volume {
  const files = createFiles(() => undefined);
  const root = files.realPath(folder).replace(/\/$/, '');
  if (files.kind(`${root}/`) !== 'directory') fail('ENOTDIR');
  const real = (path: string): string => root + path;
  const owned = (status: FileStatus): FileStatus => ({ ...status, ...OWNER });

  function kind(path: string): FileKind | undefined {
    const stats = unlessFailing(() => fs.lstatSync(nativePath(real(path)), { throwIfNoEntry: false }));
    return stats && kindOf(stats.mode);
  }

  return {
    kind,
    status: (path) => owned(files.status(real(path), false)),
    refusal: (path, wanted) => files.refusal(real(path), wanted),
    list: (path) => files.list(real(path)),
    readLink: (path) => files.readLink(real(path)),
    localize: (target) => (`${target}/`.startsWith(`${root}/`) ? target.slice(root.length) : undefined),
    open(path, mode, permissions = 0o644) {
      const found = kind(path);
      if (found !== undefined && mode === 'create') fail('EEXIST');
      if (found !== undefined && found !== 'file' && found !== 'directory') fail('EACCES');
      const file = files.open(real(path), mode, permissions & PLAIN_PERMISSIONS);
      return { ...file, status: () => owned(file.status()) };
    },
    makeDirectory: (path, permissions) => files.makeDirectory(real(path), permissions & PLAIN_PERMISSIONS),
    removeDirectory: (path) => files.removeDirectory(real(path)),
    remove: (path) => files.remove(real(path)),
    rename: (from, to) => files.rename(real(from), real(to)),
    link: (existing, path) => (kind(existing) === 'link' ? fail('EPERM') : files.link(real(existing), real(path))),
    symbolicLink: () => fail('EPERM'),
    setMode: (path, mode) => files.setMode(real(path), mode & PLAIN_PERMISSIONS),
    setTimes: (path, accessed, modified) => files.setTimes(real(path), accessed, modified, false),
  };
}
