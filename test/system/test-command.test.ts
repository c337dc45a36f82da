import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packageFolder } from './package-folder.ts';

const PATIENTLY = { timeout: 120_000 };

const FOO = `;; -*- lexical-binding: t -*-
(defun foo-sign (n)
  (if (< n 0)
      (list 'negative)
    (list 'positive)))
(provide 'foo)
`;

test('failures have a place and a diff, and the reports have every test and line', async () => {
  const folder = packageFolder({
    'foo.el': FOO,
    'foo.elc': '(error "The compiled file was loaded")',
    'test/macros.el': '(defmacro example (name form) `(ert-deftest ,name () (should ,form)))',
    'test/foo-test.el': `(require 'foo)
(example passes (foo-sign 1))
(ert-deftest skips () (ert-skip "no"))
(ert-deftest differs ()
  (message "said <é>")
  (should (equal (foo-sign 1) '(zero))))
(ert-deftest signals ()
  (foo-sign 'a))`,
    'test/broken-test.el': "\n(require 'absent)",
  });
  const { status, output } = await folder.run(['test', '--junit', 'out/junit.xml', '--coverage']);
  expect(status).toBe(1);
  expect(output).toMatch(/foo-test.el:6: FAIL differs\n[^]*-\(zero\)\n {2}\+\(positive\)\n[^]*said <é>/);
  expect(output).toMatch(/foo-test.el:8: FAIL signals\n {2}Wrong type argument[^]*\(foo-sign a\)/);
  expect(output).toMatch(/broken-test.el:2: FAIL loading.*\n.*absent/);
  expect(folder.read('out/junit.xml')).toContain('<testsuites tests="5" failures="2" errors="1" skipped="1"');
  expect(folder.read('out/junit.xml')).toContain('said &#60;é&#62;');
  expect(folder.read('coverage/lcov.info')).toMatch(/SF:foo.el\n[^]*FNDA:3,foo-sign\n[^]*DA:3,3\nDA:4,0\nDA:5,2\n/);
});

test('a test that hangs or exits fails alone', async () => {
  const folder = packageFolder({
    'a-test.el': '(ert-deftest a () (while t))\n(ert-deftest b () (kill-emacs 0))\n(ert-deftest c () t)',
  });
  const { status, output } = await folder.run(['test', '--timeout', '3']);
  expect(status).toBe(1);
  expect(output).toMatch(/a-test.el:1: FAIL a\n {2}Timed out[^]*a-test.el:2: FAIL b\n[^]*2 failed, 1 passed/);
});

test('running no tests fails, and a filter stays text', async () => {
  const folder = packageFolder({ 'foo.el': FOO });
  expect(await folder.run(['test'])).toEqual({ status: 1, output: expect.stringContaining('No test files') });
  folder.write('a.el', '(ert-deftest good () t) (ert-deftest bad () (should nil))');
  expect(await folder.run(['test', '-t', '^go'])).toEqual({ status: 0, output: expect.stringContaining('1 passed') });
  expect(await folder.run(['test', '-t', '") (kill-emacs 0'])).toEqual({
    status: 1,
    output: expect.stringContaining("No test's name"),
  });
});

/** The part of Buttercup's interface that a runner uses. */
const BUTTERCUP = `(require 'cl-lib)
(cl-defstruct buttercup-spec full-name body status)
(defvar buttercup-suites nil)
(defvar buttercup-reporter nil)
(defmacro describe (_name &rest specs) \`(setq buttercup-suites (list ,@specs)))
(defmacro it (name &rest body) \`(make-buttercup-spec :full-name ,name :body (lambda () ,@body)))
(defun buttercup-mark-skipped (test) (dolist (spec buttercup-suites) (when (funcall test spec) (setf (buttercup-spec-status spec) 'pending))))
(defun buttercup-run (_noerror)
  (dolist (spec buttercup-suites)
    (funcall buttercup-reporter 'spec-started spec)
    (unless (buttercup-spec-status spec) (funcall (buttercup-spec-body spec)) (setf (buttercup-spec-status spec) 'passed))
    (funcall buttercup-reporter 'spec-done spec)))`;

test('dependencies and Buttercup are installed from an archive, once', async () => {
  const library = (name, code) =>
    `;;; ${name}.el --- Test  -*- lexical-binding: t -*-\n;; Version: 1.0\n${code}\n(provide '${name})\n;;; ${name}.el ends here\n`;
  const archive = {
    '/archive-contents': '(1 (bar . [(1 0) nil "Test" single nil]) (buttercup . [(1 0) nil "Test" single nil]))',
    '/bar-1.0.el': library('bar', '(defun bar-one () 1)'),
    '/buttercup-1.0.el': library('buttercup', BUTTERCUP),
  };
  const asked = [];
  const server = http.createServer(({ url }, response) => {
    asked.push(url);
    response.writeHead(url in archive ? 200 : 404, { connection: 'close' }).end(archive[url]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const folder = packageFolder({
    'eland.json': JSON.stringify({ test: { archives: { local: `http://127.0.0.1:${server.address().port}` } } }),
    'foo.el': `;; Package-Requires: ((emacs "27.1")\n;;    (bar "1.0") (cl-lib "0.5"))\n(require 'bar)\n(provide 'foo)`,
    'spec.el': `(require 'foo) (describe "foo" (it "counts" (bar-one)) (it "is left out" (error "Ran")))`,
  });
  const passed = { status: 0, output: expect.stringContaining('Tests: 1 passed in') };
  expect(await folder.run(['test', '-t', 'counts'])).toEqual(passed);
  expect(fs.existsSync(path.join(folder.root, '.eland/packages/bar-1.0/bar.elc'))).toBe(true);
  asked.length = 0;
  expect(await folder.run(['test', '-t', 'counts'])).toEqual(passed);
  expect(asked).toEqual([]);
  folder.write('foo.el', ';; Package-Requires: ((bar "2.0"))\n');
  expect(await folder.run(['test'])).toEqual({ status: 1, output: expect.stringContaining('needs bar 2.0') });
});

test('--watch runs again when a library changes', async () => {
  const folder = packageFolder({
    'foo.el': FOO,
    'test/a.el': "(require 'foo) (ert-deftest a () (should (foo-sign 1)))",
  });
  const run = folder.start(['test', '--watch']);
  await expect.poll(() => run.output, PATIENTLY).toMatch(/1 passed[^]*Waiting/);
  folder.write('foo.el', "(defun foo-sign (_) nil) (provide 'foo)");
  await expect.poll(() => run.output, PATIENTLY).toMatch(/Changed: foo.el[^]*Tests: 1 failed/);
});
