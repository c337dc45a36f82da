/** A volume of files in memory. */
import { Access, type FileKind, type FileStatus, type OpenFile, type OpenMode } from '../../host/files.ts';
import { Inode, type Resources } from './inode.ts';
import { fail, nameOf, parentOf, type Volume } from './volume.ts';

/** About what an inode takes without its contents. */
const INODE_BYTES = 500;

export class MemoryVolume implements Volume {
  private readonly resources: Resources;
  private readonly root: Inode;
  private lastNumber = 1;

  constructor(resources: Resources) {
    this.resources = resources;
    this.root = new Inode('directory', this.lastNumber, 0o755, resources);
    this.root.links = 1;
  }

  /** The bytes that all files take. */
  weight(): number {
    const inodes = new Set([this.root]);
    let total = 0;
    for (const inode of inodes) {
      total += INODE_BYTES + inode.bytes.length;
      for (const entry of inode.entries.values()) inodes.add(entry);
    }
    return total;
  }

  private find(path: string): Inode | undefined {
    let inode: Inode | undefined = this.root;
    for (const name of path.split('/')) if (name !== '') inode = inode?.entries.get(name);
    return inode;
  }

  private get(path: string): Inode {
    return this.find(path) ?? fail('ENOENT');
  }

  private writableParent(path: string): Inode {
    const parent = this.get(parentOf(path));
    if (parent.kind !== 'directory') fail('ENOTDIR');
    return parent.allows(Access.write) ? parent : fail('EACCES');
  }

  private attach(path: string, inode: Inode): Inode {
    if (this.find(path) !== undefined) fail('EEXIST');
    const parent = this.writableParent(path);
    parent.entries.set(nameOf(path), inode);
    parent.touch();
    inode.links++;
    return inode;
  }

  private detach(path: string): void {
    const parent = this.writableParent(path);
    this.get(path).links--;
    parent.entries.delete(nameOf(path));
    parent.touch();
  }

  create(path: string, kind: FileKind, mode: number): Inode {
    this.resources.reserve(INODE_BYTES);
    return this.attach(path, new Inode(kind, ++this.lastNumber, mode, this.resources));
  }

  kind(path: string): FileKind | undefined {
    return this.find(path)?.kind;
  }

  status(path: string): FileStatus {
    return this.get(path).status();
  }

  refusal(path: string, wanted: number): string | undefined {
    const inode = this.find(path);
    if (inode === undefined) return 'ENOENT';
    return inode.allows(wanted) ? undefined : 'EACCES';
  }

  list(path: string): string[] {
    const inode = this.get(path);
    if (inode.kind !== 'directory') fail('ENOTDIR');
    return inode.allows(Access.read) ? [...inode.entries.keys()] : fail('EACCES');
  }

  readLink(path: string): string {
    const inode = this.get(path);
    return inode.kind === 'link' ? inode.target : fail('EINVAL');
  }

  open(path: string, mode: OpenMode, permissions = 0o644): OpenFile {
    const inode = this.find(path);
    if (inode === undefined)
      return mode === 'read' ? fail('ENOENT') : this.create(path, 'file', permissions).open(mode);
    if (mode === 'create') fail('EEXIST');
    if (mode !== 'read' && inode.kind === 'directory') fail('EISDIR');
    return inode.allows(mode === 'read' ? Access.read : Access.write) ? inode.open(mode) : fail('EACCES');
  }

  makeDirectory(path: string, permissions: number): void {
    this.create(path, 'directory', permissions);
  }

  removeDirectory(path: string): void {
    const inode = this.get(path);
    if (inode.kind !== 'directory') fail('ENOTDIR');
    if (inode.entries.size > 0) fail('ENOTEMPTY');
    this.detach(path);
  }

  remove(path: string): void {
    if (this.get(path).kind === 'directory') fail('EISDIR');
    this.detach(path);
  }

  rename(from: string, to: string): void {
    const inode = this.get(from);
    const replaced = this.find(to);
    if (replaced === inode) return;
    if (to.startsWith(`${from}/`)) fail('EINVAL');
    this.writableParent(from);
    if (replaced !== undefined && inode.kind === 'directory') this.removeDirectory(to);
    else if (replaced !== undefined) this.remove(to);
    this.attach(to, inode);
    this.detach(from);
  }

  link(existing: string, path: string): void {
    const inode = this.get(existing);
    this.attach(path, inode.kind === 'directory' ? fail('EPERM') : inode);
  }

  symbolicLink(target: string, path: string): void {
    this.create(path, 'link', 0o777).target = target;
  }

  setMode(path: string, mode: number): void {
    const inode = this.get(path);
    inode.mode = mode & 0o7777;
    inode.changed = this.resources.now();
  }

  setTimes(path: string, accessed: bigint, modified: bigint): void {
    Object.assign(this.get(path), { accessed, modified, changed: this.resources.now() });
  }
}
