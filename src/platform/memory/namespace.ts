/**
 * A file system made of mounted volumes. It resolves every name, every ".." and every link itself,
 * one step at a time and always within the namespace, so a volume is never asked for anything
 * outside of it.
 */
import { attempt, unlessFailing } from '../../host/failure.ts';
import type { FileKind, Files, FileStatus, OpenFile, OpenMode } from '../../host/files.ts';
import { fail, OWNER, type Volume } from './volume.ts';

const MOST_LINKS = 40;
const LONGEST_PATH = 4095;
const LONGEST_NAME = 255;

/** Where a name leads. Its directory exists, and the file itself does if it has a kind. */
interface Place {
  /** Within the namespace, where the root is "". */
  readonly name: string;
  readonly volume: Volume;
  readonly mountPoint: string;
  /** Within the volume. */
  readonly path: string;
  readonly kind: FileKind | undefined;
  readonly parent: Place | undefined;
}

export class Namespace implements Files {
  private readonly mounts = new Map<string, Volume>();
  private mask = 0o022;

  constructor(root: Volume) {
    this.mounts.set('', root);
  }

  /** Puts `volume` at `path`, whose parent must exist. A mount cannot be moved or removed. */
  mount(path: string, volume: Volume): void {
    const place = this.resolve(path, true);
    if (place.path === '/') fail('EBUSY');
    this.mounts.set(place.name, volume);
  }

  private child(parent: Place, entry: string): Place {
    if (entry.length > LONGEST_NAME) fail('ENAMETOOLONG');
    const name = `${parent.name}/${entry}`;
    const mounted = this.mounts.get(name);
    if (mounted !== undefined) return { name, volume: mounted, mountPoint: name, path: '/', kind: 'directory', parent };
    const { volume, mountPoint } = parent;
    const path = name.slice(mountPoint.length);
    return { name, volume, mountPoint, path, kind: volume.kind(path), parent };
  }

  private targetOf({ volume, path, mountPoint }: Place): string {
    const target = volume.readLink(path);
    const inside = volume.localize?.(target);
    return inside === undefined ? target : mountPoint + inside;
  }

  /** Gives the errno name if a directory on the way is missing, which is too usual for an exception. */
  private walk(path: string, followsLast: boolean): Place | string {
    if (path.length > LONGEST_PATH) return 'ENAMETOOLONG';
    if (path === '' || path.includes('\0')) return 'ENOENT';
    const volume = this.mounts.get('') ?? fail('ENOENT');
    const root: Place = { name: '', volume, mountPoint: '', path: '/', kind: 'directory', parent: undefined };
    const pending = path.split('/').reverse();
    let place = root;
    let links = 0;
    for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
      if (place.kind === undefined && entry === '') continue;
      if (place.kind !== 'directory') return place.kind === undefined ? 'ENOENT' : 'ENOTDIR';
      if (entry === '..') place = place.parent ?? root;
      if (entry === '' || entry === '.' || entry === '..') continue;
      const next = this.child(place, entry);
      if (next.kind === 'link' && (followsLast || pending.length > 0)) {
        if (++links > MOST_LINKS) return 'ELOOP';
        const target = this.targetOf(next);
        if (target.startsWith('/')) place = root;
        pending.push(...target.split('/').reverse());
      } else {
        place = next;
      }
    }
    return place;
  }

  private resolve(path: string, followsLast: boolean): Place {
    const place = this.walk(path, followsLast);
    return typeof place === 'string' ? fail(place) : place;
  }

  /** A place that may be removed or renamed: neither a mount nor a directory above one. */
  private movable(path: string): Place {
    const place = this.resolve(path, false);
    const holdsMount = [...this.mounts.keys()].some((point) => `${point}/`.startsWith(`${place.name}/`));
    return holdsMount ? fail('EBUSY') : place;
  }

  readFile(path: string): Uint8Array {
    const file = this.open(path, 'read');
    try {
      const bytes = new Uint8Array(file.status().size);
      let length = 0;
      for (let count = -1; count !== 0 && (count < 0 || length < bytes.length); length += count) {
        count = file.read(bytes.subarray(length), null);
      }
      return bytes.subarray(0, length);
    } finally {
      file.close();
    }
  }

  open(path: string, mode: OpenMode, permissions = 0o666): OpenFile {
    const place = this.resolve(path, mode !== 'create');
    return place.volume.open(place.path, mode, permissions & ~this.mask);
  }

  kind(path: string): FileKind | undefined {
    const place = unlessFailing(() => this.walk(path, true));
    return typeof place === 'object' ? place.kind : undefined;
  }

  status(path: string, followLinks: boolean): FileStatus {
    const place = this.resolve(path, followLinks);
    return place.volume.status(place.path);
  }

  refusal(path: string, wanted: number): string | undefined {
    const place = attempt(
      () => this.walk(path, true),
      (code) => code,
    );
    if (typeof place === 'string') return place;
    return place.kind === undefined ? 'ENOENT' : place.volume.refusal(place.path, wanted);
  }

  list(path: string): string[] {
    const { volume, path: inner, name } = this.resolve(path, true);
    const names = new Set(volume.list(inner));
    for (const point of this.mounts.keys()) {
      if (point.lastIndexOf('/') === name.length && point.startsWith(name)) names.add(point.slice(name.length + 1));
    }
    return [...names];
  }

  readLink(path: string): string {
    return this.targetOf(this.resolve(path, false));
  }

  realPath(path: string): string {
    const { kind, name } = this.resolve(path, true);
    return kind === undefined ? fail('ENOENT') : name || '/';
  }

  makeDirectory(path: string, permissions: number): void {
    const place = this.resolve(path, false);
    if (place.kind !== undefined) fail('EEXIST');
    place.volume.makeDirectory(place.path, permissions & ~this.mask);
  }

  removeDirectory(path: string): void {
    const place = this.movable(path);
    place.volume.removeDirectory(place.path);
  }

  remove(path: string): void {
    const place = this.movable(path);
    place.volume.remove(place.path);
  }

  rename(from: string, to: string): void {
    const [source, target] = [this.movable(from), this.movable(to)];
    if (source.volume !== target.volume) fail('EXDEV');
    source.volume.rename(source.path, target.path);
  }

  link(existing: string, path: string): void {
    const [source, target] = [this.resolve(existing, false), this.resolve(path, false)];
    if (source.volume !== target.volume) fail('EXDEV');
    source.volume.link(source.path, target.path);
  }

  symbolicLink(target: string, path: string): void {
    if (target === '') fail('ENOENT');
    if (target.length > LONGEST_PATH) fail('ENAMETOOLONG');
    const place = this.resolve(path, false);
    place.volume.symbolicLink(target, place.path);
  }

  setMode(path: string, mode: number): void {
    const place = this.resolve(path, true);
    place.volume.setMode(place.path, mode);
  }

  setOwner(path: string, uid: number, gid: number): void {
    this.status(path, true);
    if ((uid >= 0 && uid !== OWNER.uid) || (gid >= 0 && gid !== OWNER.gid)) fail('EPERM');
  }

  setTimes(path: string, accessed: bigint, modified: bigint, followLinks: boolean): void {
    const place = this.resolve(path, followLinks);
    place.volume.setTimes(place.path, accessed, modified);
  }

  creationMask(): number {
    return this.mask;
  }

  setCreationMask(mask: number): void {
    this.mask = mask & 0o777;
  }
}
