// What an image with Org in it saves, and whether memory stays flat under garbage.
// Usage: node scripts/bench/image.js [--runs 11] [--gigabytes 10]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';

const { values: options } = parseArgs({
  options: { runs: { type: 'string', default: '11' }, gigabytes: { type: 'string', default: '10' } },
});
const root = path.join(import.meta.dirname, '../..');
const ELAND = path.join(root, 'bin/eland.js');
const REFERENCE = 'emacs30';
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-image-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

// Node reads every extra certificate as it starts, which would count against Eland alone.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, HOME: scratch, LC_ALL: 'C.UTF-8', TZ: 'UTC' };

function timed(command, args) {
  const started = performance.now();
  const result = spawnSync(command, args, { cwd: scratch, env, encoding: 'utf8', timeout: 300_000 });
  if (result.status !== 0)
    throw new Error(`${path.basename(command)} failed: ${result.error?.message ?? result.stderr}`);
  return { seconds: (performance.now() - started) / 1000, output: result.stdout };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function orgSmall() {
  const image = path.join(scratch, 'org.image');
  const dump = timed(ELAND, ['dump', '--load', path.join(root, 'examples/org-image.el'), '--output', image]);
  const job = ['-Q', '--batch', '-l', path.join(root, 'bench/jobs/org-small.el'), '-f', 'main'];
  const rounds = Array.from({ length: Number(options.runs) }, () => {
    const runs = [timed(REFERENCE, job), timed(ELAND, job), timed(ELAND, ['--dump-file', image, ...job])];
    if (runs.some(({ output }) => output !== runs[0].output))
      throw new Error('Eland prints something else than the reference');
    return runs.map(({ seconds }) => seconds);
  });
  console.log(`dumping Org: ${dump.seconds.toFixed(1)} s, ${(fs.statSync(image).size / 1e6).toFixed(1)} MB`);
  ['reference', 'eland', 'eland with the image'].forEach((name, index) => {
    const seconds = median(rounds.map((round) => round[index]));
    const ratio = median(rounds.map((round) => round[index] / round[0]));
    console.log(`org-small, ${name.padEnd(20)} ${seconds.toFixed(3)} s  ratio ${ratio.toFixed(2)}`);
  });
}

/** Each turn makes a list, a vector, a string and an entry in a weak table, and drops those of the turn before. */
function garbage() {
  const form = `
    (let* ((sizes (garbage-collect))
           (turn (+ (* 100 (cadr (assq 'conses sizes))) (* 500 (cadr (assq 'vector-slots sizes))) 2000))
           (table (make-hash-table :weakness 'key :test 'eq))
           (text (make-string 2000 ?a))
           held)
      (dotimes (_ 5)
        (dotimes (i (round (* ${Number(options.gigabytes)} 1e9) (* 5 turn)))
          (setq held (list (make-list 100 i) (make-vector 500 i) (upcase text)))
          (puthash (list i) i table))
        (princ (format " %d" (/ (alist-get 'rss (process-attributes (emacs-pid))) 1024)))))`;
  const { seconds, output } = timed(ELAND, ['-Q', '--batch', '--eval', form]);
  console.log(`${options.gigabytes} GB of garbage: ${seconds.toFixed(1)} s, resident MB after each fifth:${output}`);
}

orgSmall();
garbage();
