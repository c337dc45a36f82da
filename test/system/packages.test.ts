/** Debian's packages each do their main job as on the reference. `scripts/install-reference` unpacks them. */
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REFERENCE } from '../../scripts/forms/run.js';
import { ELAND } from '../platform/node/run.ts';

const INSTALLER = join(import.meta.dirname, '../../scripts/install-reference');

function runJob(emacs, name, folder) {
  const { stdout, stderr, status } = spawnSync(emacs, ['-Q', '--batch', '-L', folder, '-l', `./${name}-job.el`], {
    cwd: join(import.meta.dirname, 'packages'),
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
    encoding: 'utf8',
  });
  return { stdout: stdout.replace(/[\d.]+m?s\b/g, 'TIME'), stderr, status };
}

test.each([
  ['buttercup', '1 failed'],
  ['package-lint', 'reserved'],
  ['htmlize', '&lt;it&gt;'],
  ['yasnippet', 'Use WHOM in greet, 3 times.'],
  ['paredit', '(let ((a 1))'],
])('%s', (name, landmark) => {
  const folder = execFileSync(INSTALLER, [name], { encoding: 'utf8' }).trim();
  const expected = runJob(REFERENCE[0], name, folder);
  expect(expected.stdout).toContain(landmark);
  expect(runJob(ELAND, name, folder)).toEqual(expected);
});
