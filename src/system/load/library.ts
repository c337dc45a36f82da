/** The folders of GNU's library, which do not change while Emacs runs, so that a listing can answer for them. */
import { unlessFailing } from '../../host/failure.ts';
import { host } from '../../host/host.ts';

let root: string | undefined;
const listings = new Map<string, ReadonlySet<string> | undefined>();

/** `folder` holds the library's Lisp files. */
export function setLibraryFolder(folder: string): void {
  root = folder;
}

export function isInLibrary(path: string): boolean {
  if (root === undefined || !path.startsWith(root) || path.includes('/..')) return false;
  return path.length === root.length || path[root.length] === '/';
}

function stemOf(name: string): string {
  const dot = name.indexOf('.');
  return dot < 0 ? name : name.slice(0, dot);
}

/**
 * Whether `directory` is known to have no file that is called `name`, with any suffix that starts with
 * a dot. A folder is listed when it is asked the second time, since every start asks one of them once.
 */
export function libraryLacks(directory: string, name: string): boolean {
  let stems = listings.get(directory);
  if (stems === undefined) {
    if (!isInLibrary(directory)) return false;
    const names = listings.has(directory) ? unlessFailing(() => host.files.list(directory)) : undefined;
    listings.set(directory, (stems = names && new Set(names.map(stemOf))));
  }
  return stems !== undefined && !stems.has(stemOf(name));
}
