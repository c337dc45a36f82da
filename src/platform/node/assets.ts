/** The built files that the library loads. Each is read once, for all instances. */
import fs from 'node:fs';
import path from 'node:path';
import type { Script } from 'node:vm';
import type { LibraryLoader } from '../../host/libraries.ts';
import { type Library, OWN_LISP } from '../memory/library.ts';
import { nameOf, parentOf } from '../memory/volume.ts';
import { builtin } from './builtins.ts';

const CORE = 'core.js';

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** A bundler may have moved this code away from the other files, which stay in the installed package. */
const distFolder = once(() => {
  if (fs.existsSync(path.join(__dirname, 'eland.image'))) return __dirname;
  const { createRequire } = builtin('module');
  const folders = [__dirname, process.cwd()]
    .flatMap((start) => createRequire(path.join(start, CORE)).resolve.paths('eland') ?? [])
    .map((modules) => path.join(modules, 'eland', 'dist'));
  const found = folders.find((folder) => fs.existsSync(path.join(folder, 'eland.image')));
  if (found !== undefined) return fs.realpathSync(found);
  throw new Error(`Cannot find Eland's image in ${__dirname} or in node_modules. In a checkout, run "npm run build".`);
});

export function assetFile(name: string): string {
  return path.join(distFolder(), name);
}

export function readBytes(file: string | URL): Uint8Array {
  const bytes = fs.readFileSync(file);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export const standardImage = once(() => readBytes(assetFile('eland.image')));

export const packageLoader = once((): LibraryLoader => builtin('module').createRequire(assetFile(CORE)));

export const coreScript = once((): Script => {
  const filename = assetFile(CORE);
  return new (builtin('vm').Script)(fs.readFileSync(filename, 'latin1'), { filename });
});

export const libraryFolder = once(() => {
  const folder = process.env.ELAND_LIBRARY || assetFile('library');
  if (fs.existsSync(path.join(folder, 'lisp'))) return fs.realpathSync(folder);
  throw new Error(`Cannot find the Lisp library in ${folder}`);
});

export function ownLispFolder(): string {
  return assetFile('../lisp');
}

export const library = once((): Library => {
  const root = libraryFolder();
  const isOwn = (name: string): boolean => `${name}/`.startsWith(`${OWN_LISP}/`);
  const real = (name: string): string => (isOwn(name) ? ownLispFolder() + name.slice(OWN_LISP.length) : root + name);
  const listings = new Map<string, Map<string, 'file' | 'directory'>>();

  function listing(directory: string): Map<string, 'file' | 'directory'> {
    const known = listings.get(directory);
    if (known !== undefined) return known;
    const entries = new Map<string, 'file' | 'directory'>();
    for (const entry of fs.readdirSync(real(directory), { withFileTypes: true })) {
      const name = path.join(real(directory), entry.name);
      const found = entry.isSymbolicLink() ? fs.statSync(name, { throwIfNoEntry: false }) : entry;
      if (found !== undefined) entries.set(entry.name, found.isDirectory() ? 'directory' : 'file');
    }
    if (directory === '/') entries.set(nameOf(OWN_LISP), 'directory');
    listings.set(directory, entries);
    return entries;
  }

  return {
    kind: (name) => (name === '/' ? 'directory' : listing(parentOf(name)).get(nameOf(name))),
    list: (directory) => [...listing(directory).keys()],
    size: (file) => fs.statSync(real(file)).size,
    read: (file) => readBytes(real(file)),
  };
});
