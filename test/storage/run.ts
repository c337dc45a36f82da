/** Running Eland for the tests of storage. Each gets a run of its own, since they change the state of the heap. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = path.join(import.meta.dirname, '../..');
export const ELAND = path.join(ROOT, 'bin/eland.js');

export function run(args, env = {}, program = ELAND) {
  const options = { encoding: 'utf8', timeout: 55_000, env: { ...process.env, LC_ALL: 'C.UTF-8', ...env } };
  const { stdout, stderr, status } = spawnSync(program, args, options);
  return { stdout, stderr, status };
}

/** `churn` allocates garbage until its argument is true, and `caught` gives the error of its body. */
const PRELUDE = `
  (defmacro churn (done) \`(while (not ,done) (make-list 100 0)))
  (defmacro caught (&rest body) \`(condition-case failure (progn ,@body) (error failure)))
  (defun collections-for (lists) (let ((before gcs-done)) (dotimes (_ lists) (make-list 100 0)) (- gcs-done before)))`;

export function evaluate(forms, { args = [], env = {} } = {}) {
  return run(['-Q', '--batch', ...args, '--eval', `(progn ${PRELUDE})`, '--eval', `(prin1 (progn ${forms}))`], env);
}

/** The printed value of `forms`, or what went wrong. */
export function lisp(forms, options) {
  const { stdout, stderr, status } = evaluate(forms, options);
  return status === 0 ? stdout : `exit ${status}: ${stderr}`;
}

/** Makes a folder with `files` that goes away after the test, and returns a function that names a file in it. */
export function scratch(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'eland-storage-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return (name = '') => path.join(folder, name);
}
