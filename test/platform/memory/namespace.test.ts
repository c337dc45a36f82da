import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Namespace } from '../../../src/platform/memory/namespace.ts';
import { MemoryVolume } from '../../../src/platform/memory/tree.ts';
import { createFiles } from '../../../src/platform/node/files.ts';

const name = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 2 }).map((parts) => parts.join('/'));

function write(files, file, mode, position) {
  const opened = files.open(file, mode);
  opened.write(Uint8Array.of(1, 2, 3), position);
  opened.close();
}

const OPERATIONS = {
  replace: (files, file) => write(files, file, 'replace', null),
  append: (files, file) => write(files, file, 'append', null),
  update: (files, file) => write(files, file, 'update', 5),
  create: (files, file) => write(files, file, 'create', null),
  read: (files, file) => [...files.readFile(file)],
  kind: (files, file) => [files.kind(file), files.status(file, false).kind],
  list: (files, file) => files.list(file).sort(),
  makeDirectory: (files, file) => files.makeDirectory(file, 0o777),
  removeDirectory: (files, file) => files.removeDirectory(file),
  remove: (files, file) => files.remove(file),
  rename: (files, file, other) => files.rename(file, other),
  link: (files, file, other) => files.link(file, other),
  symbolicLink: (files, file, other) => files.symbolicLink(path.basename(other), file),
};

/** Systems differ in which of several reasons they give, so only the failure itself is compared. */
function outcome(files, root, [operation, first, second]) {
  try {
    return OPERATIONS[operation](files, `${root}/${first}`, `${root}/${second}`);
  } catch (error) {
    expect(error.code).toMatch(/^E[A-Z]+$/);
    return 'failed';
  }
}

test("files in memory behave as the machine's do", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(OPERATIONS)), name, name), {
    minLength: 30,
    maxLength: 60,
  });
  const property = fc.property(steps, (all) => {
    const root = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-files-'));
    const [real, memory] = [createFiles(() => {}), new Namespace(new MemoryVolume({ now: () => 0n, reserve() {} }))];
    try {
      for (const step of all) expect(outcome(memory, '', step)).toEqual(outcome(real, root, step));
    } finally {
      fs.rmSync(root, { recursive: true });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
