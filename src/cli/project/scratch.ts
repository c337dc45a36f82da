/** Temporary folders, which are gone when the command ends. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

let parent: string | undefined;

export function makeScratchFolder(): string {
  if (parent === undefined) {
    const made = (parent = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-')));
    process.on('exit', () => removeScratchFolder(made));
  }
  return fs.mkdtempSync(`${parent}/`);
}

export function removeScratchFolder(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // A test may leave something that cannot be removed, which is no reason to fail the run.
  }
}
