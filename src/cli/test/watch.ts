/** Running again whenever a Lisp file changes. */
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Milliseconds for an editor to finish saving. */
const SETTLING_TIME = 100;

export class Watcher {
  private readonly watchers = new Map<string, fs.FSWatcher>();
  private changed = new Set<string>();
  private wake: () => void = () => undefined;

  /** Watches `root`, and the folders from there to each of `files`. */
  cover(root: string, files: Iterable<string>): void {
    this.watch(root);
    for (const file of files) {
      let folder = path.dirname(file);
      do this.watch(folder);
      while ((folder = path.dirname(folder)).startsWith(`${root}/`));
    }
  }

  private watch(folder: string): void {
    if (this.watchers.has(folder) || !fs.existsSync(folder)) return;
    const watcher = fs.watch(folder, (_event, name) => {
      if (name === null || name.startsWith('.')) return;
      const file = path.join(folder, name);
      if (name.endsWith('.el')) {
        this.changed.add(file);
        this.wake();
      } else if (name !== 'node_modules') {
        // A folder that is new, or made again, needs a watcher of its own.
        this.watchers.get(file)?.close();
        this.watchers.delete(file);
        if (fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory() === true) this.watch(file);
      }
    });
    this.watchers.set(
      folder,
      watcher.on('error', () => this.watchers.delete(folder)),
    );
  }

  /** The files that have changed since the last call, once there are any. */
  async changes(): Promise<ReadonlySet<string>> {
    if (this.changed.size === 0) await new Promise<void>((resolve) => (this.wake = resolve));
    await sleep(SETTLING_TIME);
    const { changed } = this;
    this.changed = new Set();
    return changed;
  }
}
