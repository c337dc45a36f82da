import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ELAND } from '../platform/node/run.ts';

function orgToHtml(...args) {
  const script = join(import.meta.dirname, '../../examples/org-to-html.el');
  return spawnSync(ELAND, ['--script', script, ...args], { encoding: 'utf8' });
}

test('the sample note becomes a page, with its table worked out', () => {
  const { stdout, stderr, status } = orgToHtml();
  expect([stderr, status]).toEqual(['', 0]);
  expect(stdout).toContain('<title>A weekend in the hills</title>');
  expect(stdout).toContain('<i>before dark</i>');
  expect(stdout).toContain('<td class="org-right">186</td>');
});

test('a file that is not there is named', () => {
  expect(orgToHtml('absent.org')).toMatchObject({ stdout: '', stderr: 'Cannot read absent.org\n', status: 1 });
});
