/**
 * A volume is one tree of files within a namespace. Its paths start with "/" at its own root, and
 * have no ".", no ".." and no link before the last name. It never follows a link: the namespace does.
 */
import { hostFailure } from '../../host/failure.ts';
import type { FileKind, Files, FileStatus } from '../../host/files.ts';

export interface ReadableVolume extends Pick<Files, 'refusal' | 'list' | 'readLink' | 'open'> {
  /** It never throws. */
  kind(path: string): FileKind | undefined;
  status(path: string): FileStatus;
  /** The path within the volume that the absolute target of one of its links stands for, if any. */
  readonly localize?: (target: string) => string | undefined;
}

type Change = 'makeDirectory' | 'removeDirectory' | 'remove' | 'rename' | 'link' | 'symbolicLink' | 'setMode';

export interface Volume extends ReadableVolume, Pick<Files, Change> {
  setTimes(path: string, accessed: bigint, modified: bigint): void;
}

/** The one account of a closed Emacs, which owns every file. */
export const OWNER = { uid: 1000, gid: 1000 } as const;

export function fail(code: string): never {
  throw hostFailure(code);
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(1, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
