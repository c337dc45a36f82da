import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ELAND, packageFolder } from './package-folder.ts';

const QUIET = ';; eland-disable-file first-line copyright author keywords sections footer\n';

test("Eland's own Lisp is clean and indented", () => {
  for (const args of [['lint'], ['fmt', '--check']]) {
    const { stdout, stderr, status } = spawnSync(ELAND, [...args, 'lisp'], {
      cwd: path.join(ELAND, '../..'),
      encoding: 'utf8',
    });
    expect(status, stdout + stderr).toBe(0);
  }
});

test('lint goes on past files that it cannot read, and obeys the settings', async () => {
  const settings = {
    ignore: ['old/'],
    lint: { overrides: [{ files: ['c.el'], rules: { 'interactive-only': 'error' } }] },
  };
  const folder = packageFolder({
    'eland.json': JSON.stringify(settings),
    'a.el': '\n (a',
    'b.el': '',
    'c.el': `${QUIET}(next-line)`,
    'old/d.el': '(',
  });
  fs.truncateSync(path.join(folder.root, 'b.el'), 17 << 20);
  const { status, output } = await folder.run(['lint', '--format', 'json']);
  expect(status).toBe(1);
  expect(JSON.parse(output)).toEqual([
    { file: 'a.el', line: 2, column: 2, rule: 'syntax', severity: 'error', message: 'This bracket is never closed' },
    { file: 'b.el', line: 1, column: 1, rule: 'limit', severity: 'error', message: expect.stringContaining('16 MiB') },
    {
      file: 'c.el',
      line: 2,
      column: 2,
      rule: 'interactive-only',
      severity: 'error',
      message: expect.stringContaining('next-line'),
    },
  ]);
});

test('lint has formats for programs, and colours only when they are wanted', async () => {
  const folder = packageFolder({ 'a, b.el': `${QUIET}(next-line)` });
  const output = async (args, variables) => (await folder.run(['lint', ...args], { variables })).output;
  expect(await output(['--format=gnu'])).toBe(
    'a, b.el:2:2: warning: `next-line` is meant for interactive use [interactive-only]\n',
  );
  expect(await output(['--format=github'])).toMatch(
    /^::warning file=a%2C b.el,line=2,col=2,title=interactive-only::.*%0A.*\n$/,
  );
  expect(JSON.parse(await output(['--format=sarif'])).runs[0].results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: 'a%2C%20b.el' },
    region: { startLine: 2, startColumn: 2 },
  });
  expect(await output([], { FORCE_COLOR: '1' })).toContain('\x1b[');
  expect(await output([], { FORCE_COLOR: '1', NO_COLOR: '1' })).toContain('  2 | (next-line)\n    |  ^^^^^^^^^\n');
});

test('--fix writes through a link, and keeps the mode', async () => {
  const folder = packageFolder({ 'real.txt': `${QUIET}(list 1\n)\n` });
  fs.chmodSync(path.join(folder.root, 'real.txt'), 0o750);
  fs.symlinkSync('real.txt', path.join(folder.root, 'a.el'));
  expect((await folder.run(['lint', '--fix'])).status).toBe(0);
  expect(folder.read('real.txt')).toBe(`${QUIET}(list 1)\n`);
  expect(fs.statSync(path.join(folder.root, 'real.txt')).mode & 0o777).toBe(0o750);
});

test('a wrong call names its cause', async () => {
  const folder = packageFolder({ 'wrong.json': '{"lint": {"rules": {"prefx": "off"}}}' });
  for (const [args, cause] of [
    [['lint', 'none.el'], 'There is no file or folder none.el'],
    [['lint', '--config', 'wrong.json'], '"lint.rules.prefx" is unknown'],
    [['fmt'], 'There are no Lisp files'],
    [['test', '--timeout', 'soon'], 'must be a number'],
  ]) {
    expect(await folder.run(args)).toEqual({ status: 2, output: expect.stringContaining(cause) });
  }
});

test("fmt honours the project's declarations and variables, without running them", async () => {
  const indented = `(require 'cl-lib)
(foo-with a
   "one
two"
   (foo-local b
      (cl-flet ((c ()
                   1))
         (foo-odd
                   d))))
`.replaceAll('\n', '\r\n');
  const folder = packageFolder({
    '.dir-locals.el': `((nil (lisp-body-indent . 3) (eval . (put 'foo-local 'lisp-indent-function 1)) (eval . (make-directory "ran"))))`,
    'macros.el':
      '(make-directory "ran")\n(defmacro foo-with (a &rest b) (declare (indent 1)) a)\n(defun foo-odd (a) (declare (indent foo-indent)) a)\n',
    'use.el': indented.replace(/^ +(?=["(1])/gm, ''),
  });
  expect(await folder.run(['fmt', '--check'])).toEqual({
    status: 1,
    output: expect.stringContaining('use.el:3: 5 lines to indent'),
  });
  expect((await folder.run(['fmt'])).status).toBe(0);
  expect(folder.read('use.el')).toBe(indented);
  expect(fs.existsSync(path.join(folder.root, 'ran'))).toBe(false);
});
