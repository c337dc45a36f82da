/** Reading and rewriting `.forms` files. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readFormsFile, writeFormsFile } from '../scripts/forms/file.js';

const directory = mkdtempSync(join(tmpdir(), 'eland-test-'));
const path = join(directory, 'sample.forms');
afterAll(() => rmSync(directory, { recursive: true }));

function read(text) {
  writeFileSync(path, text);
  return readFormsFile(path);
}

test('brackets in strings, comments, characters and symbols do not count', () => {
  const source = String.raw`(list ?\( ?( ?\C-( ?" 'a\( "(\"
" ; (
  'b?)`;
  const { forms } = read(`${source}\n;=> 1\n\n'next\n`);
  expect(forms).toMatchObject([
    { source, line: 1, expected: '1' },
    { source: "'next", line: 6, expected: undefined },
  ]);
});

test('recording replaces results and keeps comments', () => {
  writeFormsFile(path, read(';; First.\n(a) ; Why.\n;=> old\n\n(b)\n;; Last.\n'), ['1', '2']);
  expect(readFileSync(path, 'utf8')).toBe(';; First.\n(a) ; Why.\n;=> 1\n\n(b)\n;=> 2\n;; Last.\n');
});

test('unbalanced forms are refused, with their line', () => {
  expect(() => read('(a)\n(b\n')).toThrow(':2: this form is never closed');
  expect(() => read('(a))\n')).toThrow(':1: text after the end of a form');
});
