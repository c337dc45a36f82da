/** A user's image opens in every later release. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { HASH_VERSION } from '../../src/object/hashing.ts';
import { lisp, ROOT, run } from './run.ts';

const NAMES = path.join(import.meta.dirname, 'stored-names.txt');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-upgrade-'));
const program = path.join(folder, 'eland.cjs');

beforeAll(() => {
  const entryPoints = [path.join(import.meta.dirname, 'later-release.js')];
  buildSync({ entryPoints, outfile: program, bundle: true, platform: 'node', packages: 'external', logLevel: 'error' });
});
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

function later(args, form, env = {}) {
  const words = [program, '-Q', '--batch', ...args, '--eval', `(princ ${form})`];
  const { stdout, stderr } = run(words, { DIST: path.join(ROOT, 'dist'), ...env }, process.execPath);
  return stdout + stderr;
}

test('an image opens after primitives, variables, roots and fields have been added or renamed', () => {
  const image = path.join(folder, 'old.image');
  const state = "(defvar kept (make-hash-table :size 50)) (puthash 'key 'value kept) (defun old () (new-primitive))";
  expect(lisp(`${state} (dump-emacs-portable ${JSON.stringify(image)})`)).toBe('nil');
  const form = `(list (old) new-variable (new-root) (table-field kept 'novelty) (table-field kept 'capacity)
                      (gethash 'key kept) (key-binding "a"))`;
  expect(later(['--dump-file', image], form, { WITH_CHANGES: '1' })).toBe('(1 2 3 4 50 value self-insert-command)');
});

test('every name that an image may hold is still known, or has a migration', async () => {
  const { current, migrated } = JSON.parse(later([], '(stored-names)'));
  const released = fs.readFileSync(NAMES, 'utf8').split('\n').filter(Boolean);
  const successors = new Map(migrated.map(([kind, name, now]) => [`${kind} ${name}`, now]));
  const isKnown = (line) => {
    if (line === null || current.includes(line)) return true;
    const [kind, type, field] = /^(\w+) ([^.]*)\.?(.*)$/.exec(line).slice(1);
    const newType = kind === 'field' ? successors.get(`type ${type}`) : undefined;
    if (newType !== undefined) return isKnown(newType && `field ${newType}.${field}`);
    const now = successors.get(line);
    return (
      now !== undefined &&
      (now === null || current.includes(kind === 'field' ? `field ${type}.${now}` : `${kind} ${now}`))
    );
  };
  expect(
    released.filter((line) => !isKnown(line)),
    'See src/storage/image/migrations.ts',
  ).toEqual([]);
  // "vitest run -u" adds new names to the list, and never takes one away.
  await expect(`${[...new Set([...released, ...current])].sort().join('\n')}\n`).toMatchFileSnapshot(NAMES);
});

test('the hashes by which an image sorts entries stay the same, or else HASH_VERSION changes', () => {
  const keys = `'(7 -1.5 name "text" "é😀" (a (b "c") . 4) [1 (2)] #s(record 1) #&3"a" 1180591620717411303424)`;
  const form = `(let ((table (make-hash-table :test 'equal)))
                  (dolist (key ${keys}) (puthash (list key) t table) (puthash key t table))
                  (md5 (format "%S" (sort (mapcar #'cdr (apply #'append (internal--hash-table-buckets table)))))))`;
  expect([HASH_VERSION, lisp(form)]).toEqual([1, '"ca70c9f2b5dd9b3c6616faea8b94a4a3"']);
});
