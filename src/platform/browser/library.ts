/**
 * Emacs's library in the packs that scripts/build/packs.js writes. The index answers everything
 * about a file but its contents, so searching `load-path` downloads nothing.
 *
 * A pack is `MAGIC` and then its files, each deflated if and only if that made it smaller.
 */
import { inflateSync } from 'fflate';
import { hostFailure } from '../../host/failure.ts';
import type { Library } from '../memory/library.ts';

const MAGIC = 'ELAND-PACK';

/** The files of each pack, in order. */
export type PackIndex = readonly (readonly (readonly [name: string, size: number, storedSize: number])[])[];

interface Entry {
  readonly pack: number;
  readonly start: number;
  readonly end: number;
  readonly size: number;
}

export class PackedLibrary implements Library {
  private readonly files = new Map<string, Entry>();
  private readonly directories = new Map<string, string[]>([['/', []]]);
  private readonly packs = new Map<number, Uint8Array>();
  private readonly fetchPack: (pack: number) => Uint8Array | undefined;

  constructor(index: PackIndex, fetchPack: (pack: number) => Uint8Array | undefined) {
    this.fetchPack = fetchPack;
    index.forEach((entries, pack) => {
      let start = MAGIC.length;
      for (const [name, size, storedSize] of entries) {
        this.files.set(`/${name}`, { pack, start, end: start + storedSize, size });
        this.addToParent(`/${name}`);
        start += storedSize;
      }
    });
  }

  private addToParent(path: string): void {
    const split = path.lastIndexOf('/');
    const parent = path.slice(0, split) || '/';
    if (!this.directories.has(parent)) {
      this.directories.set(parent, []);
      this.addToParent(parent);
    }
    this.directories.get(parent)?.push(path.slice(split + 1));
  }

  private entry(file: string): Entry {
    const entry = this.files.get(file);
    if (entry === undefined) throw hostFailure('ENOENT');
    return entry;
  }

  kind(path: string): 'file' | 'directory' | undefined {
    if (this.files.has(path)) return 'file';
    return this.directories.has(path) ? 'directory' : undefined;
  }

  list(directory: string): string[] {
    return [...(this.directories.get(directory) ?? [])];
  }

  size(file: string): number {
    return this.entry(file).size;
  }

  /** Only a pack that has given a sound file is kept, so after a failure the next read asks again. */
  read(file: string): Uint8Array {
    const entry = this.entry(file);
    const pack = this.packs.get(entry.pack) ?? this.fetchPack(entry.pack);
    if (pack === undefined) throw hostFailure('ENETUNREACH');
    const contents = unpack(pack, entry);
    if (contents?.length !== entry.size) {
      this.packs.delete(entry.pack);
      throw hostFailure('EIO');
    }
    this.packs.set(entry.pack, pack);
    return contents;
  }
}

function unpack(pack: Uint8Array, { start, end, size }: Entry): Uint8Array | undefined {
  // Many servers answer for a missing file with the application's page.
  if (pack.length < end || String.fromCharCode(...pack.subarray(0, MAGIC.length)) !== MAGIC) return undefined;
  if (end - start === size) return pack.slice(start, end);
  try {
    return inflateSync(pack.subarray(start, end), { out: new Uint8Array(size) });
  } catch (thrown) {
    // A full stack is Lisp's to hear of. The errors of `fflate` are numbered.
    if (thrown instanceof Error && 'code' in thrown) return undefined;
    throw thrown;
  }
}
