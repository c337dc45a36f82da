/** The world that an instance gets from its options: a closed one, or the machine itself. */
import { hostTextToBytes } from '../host/bytes.ts';
import { attempt, describeFailure } from '../host/failure.ts';
import type { Files } from '../host/files.ts';
import type { Host } from '../host/host.ts';
import type { Platform } from '../platform/embedding.ts';
import { amendEnvironment, closedEnvironment, HOME } from '../platform/memory/environment.ts';
import { libraryVolume, OWN_LISP } from '../platform/memory/library.ts';
import { Namespace } from '../platform/memory/namespace.ts';
import { readOnly } from '../platform/memory/read-only.ts';
import { CallbackStdio } from '../platform/memory/stdio.ts';
import { MemoryVolume } from '../platform/memory/tree.ts';
import { parentOf } from '../platform/memory/volume.ts';
import type { EmacsOptions } from './options.ts';

const LIBRARY = '/usr/share/emacs/30.1';

export interface Surroundings {
  /** The core supplies `exit`. */
  readonly host: Omit<Host, 'exit'>;
  readonly library: string;
  readonly ownLisp: string;
  readonly program: string;
  /** The bytes that the files in memory take. */
  weight(): number;
  close(): void;
}

/** Runs `action`, and has a failure of the system say what was being done. */
export function explaining<T>(what: string, action: () => T): T {
  return attempt(action, (code) => {
    throw Object.assign(new Error(`${what}: ${describeFailure(code)}`), { code });
  });
}

export function absoluteName(name: string, directory: string): string {
  return name.startsWith('/') ? name : `${directory.replace(/\/$/, '')}/${name}`;
}

function makeDirectories(files: Files, path: string): void {
  if (files.kind(path) === 'directory') return;
  makeDirectories(files, parentOf(path));
  if (files.kind(path) !== 'directory') files.makeDirectory(path, 0o777);
}

export function writeWholeFile(files: Files, path: string, contents: string | Uint8Array): void {
  explaining(`Cannot write ${path}`, () => {
    makeDirectories(files, parentOf(path));
    const file = files.open(path, 'replace');
    try {
      file.write(typeof contents === 'string' ? hostTextToBytes(contents) : contents, null);
    } finally {
      file.close();
    }
  });
}

function openSurroundings(platform: Platform, options: EmacsOptions): Surroundings {
  const system = platform.openSystem?.();
  if (system === undefined) throw new Error('The option "system" needs Node');
  const { host, library, ownLisp, program } = system;
  const cwd = absoluteName(options.cwd ?? '', host.environment.workingDirectory());
  const environment = amendEnvironment(host.environment, options.env ?? {}, cwd);
  const poll = (): number => {
    platform.poll?.();
    return host.poll?.() ?? 0;
  };
  if (host.files.kind(cwd) !== 'directory') {
    system.close();
    throw new Error(`The option "cwd" names no folder: ${cwd}`);
  }
  const stdio = new CallbackStdio(options, host.stdio);
  return {
    host: { ...host, environment, stdio, poll },
    library,
    ownLisp,
    program,
    weight: () => 0,
    close: () => system.close(),
  };
}

function mountFolders(files: Namespace, { openFolder }: Platform, options: EmacsOptions, cwd: string): void {
  // Outer mounts come first, so that the inner ones are not hidden.
  const mounts = Object.entries(options.mounts ?? {}).sort(([a], [b]) => a.length - b.length);
  for (const [name, mount] of mounts) {
    if (openFolder === undefined) throw new Error('The option "mounts" needs Node');
    const { path, writable = false } = typeof mount === 'string' ? { path: mount } : mount;
    const point = absoluteName(name, cwd).replace(/(?<=.)\/+$/, '');
    if (point === '/') throw new Error(`Cannot mount ${path} at /: give it a folder of its own, such as /work`);
    explaining(`Cannot mount ${path} at ${point}`, () => {
      const volume = openFolder(path);
      makeDirectories(files, parentOf(point));
      files.mount(point, writable ? volume : readOnly(volume));
    });
  }
}

async function closedSurroundings(
  platform: Platform,
  options: EmacsOptions,
  reserve: (bytes: number) => void,
): Promise<Surroundings> {
  const { clock, memory, cryptography, unitCodec } = platform;
  const cwd = absoluteName(options.cwd ?? '', '/');
  const root = new MemoryVolume({ now: () => clock.now(), reserve });
  const files = new Namespace(root);
  for (const directory of ['/tmp', '/dev', HOME, parentOf(LIBRARY)]) makeDirectories(files, directory);
  root.create('/dev/null', 'character-device', 0o666);
  files.mount(LIBRARY, libraryVolume(await platform.openLibrary()));
  // The files go in first, so that none of them lands in a real folder.
  const names = Object.entries(options.files ?? {}).map(([name, contents]) => {
    writeWholeFile(files, absoluteName(name, cwd), contents);
    return absoluteName(name, cwd);
  });
  mountFolders(files, platform, options, cwd);
  const hidden = names.find((name) => root.kind(name) === 'file' && !isInMemory(files, root, name));
  if (hidden !== undefined) throw new Error(`The file ${hidden} is hidden by a mount`);
  explaining(`Cannot use ${cwd} as "cwd"`, () => makeDirectories(files, cwd));
  const environment = amendEnvironment(closedEnvironment(), options.env ?? {}, cwd);
  const poll = (): number => {
    platform.poll?.();
    return 0;
  };
  const host = { files, stdio: new CallbackStdio(options), clock, environment, memory, cryptography, unitCodec, poll };
  return {
    host,
    library: LIBRARY,
    ownLisp: LIBRARY + OWN_LISP,
    program: '/usr/bin/emacs',
    weight: () => root.weight(),
    close: () => undefined,
  };
}

function isInMemory(files: Files, root: MemoryVolume, name: string): boolean {
  return files.kind(name) !== undefined && files.status(name, true).device === root.status(name).device;
}

/** `reserve` hears of what the files in memory are about to allocate. */
export async function createSurroundings(
  platform: Platform,
  options: EmacsOptions,
  reserve: (bytes: number) => void,
): Promise<Surroundings> {
  return options.system === true ? openSurroundings(platform, options) : closedSurroundings(platform, options, reserve);
}
