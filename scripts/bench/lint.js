// Times `eland lint` against `checkdoc-file` on the reference, over the same files of GNU's library.
// Usage: node scripts/bench/lint.js [--every N], which takes every Nth file (default: all).
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import zlib from 'node:zlib';

const { values } = parseArgs({ options: { every: { type: 'string', default: '1' } } });
const root = path.join(import.meta.dirname, '../..');
const library = path.join(root, 'dist/library/lisp');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'lint-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

// The linter has little to do on generated files, so they would flatter it.
const isWritten = (bytes) => !/do not edit|automatically/i.test(bytes.toString('latin1', 0, 200).split('\n')[0]);

const files = [];
let lines = 0;
const names = fs.readdirSync(library, { recursive: true }).filter((name) => name.endsWith('.el.gz'));
for (const name of names.sort().filter((_, index) => index % Number(values.every) === 0)) {
  const bytes = zlib.gunzipSync(fs.readFileSync(path.join(library, name)));
  if (!isWritten(bytes)) continue;
  const file = path.join(scratch, name.slice(0, -'.gz'.length));
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, bytes);
  files.push(file);
  lines += bytes.toString('latin1').split('\n').length - 1;
}

function seconds(command, args, goodStatuses) {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, HOME: scratch, LC_ALL: 'C.UTF-8' };
  const started = performance.now();
  const { status, error } = spawnSync(command, args, { cwd: scratch, env, stdio: 'ignore' });
  if (!goodStatuses.includes(status)) throw new Error(`${command} failed: ${error?.message ?? `status ${status}`}`);
  return (performance.now() - started) / 1000;
}

const CHECK_ALL = `(progn
  (setq enable-local-variables :safe)
  (while command-line-args-left
    (let ((file (pop command-line-args-left)))
      (ignore-errors (checkdoc-file file))
      (when (get-file-buffer file) (kill-buffer (get-file-buffer file))))))`;

const eland = seconds(path.join(root, 'bin/eland.js'), ['lint', '--format', 'gnu', ...files], [0, 1]);
const reference = seconds('emacs30', ['-Q', '--batch', '-l', 'checkdoc', '--eval', CHECK_ALL, ...files], [0]);
console.log(`${files.length} files, ${lines} lines`);
console.log(`eland lint     ${eland.toFixed(2)} s`);
console.log(`checkdoc-file  ${reference.toFixed(2)} s`);
console.log(`ratio          ${(eland / reference).toFixed(3)} (${(reference / eland).toFixed(1)} times faster)`);
