import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';

const eland = path.join(import.meta.dirname, '../../bin/eland.js');

const PROGRAM = `(progn
  (defvar level 0)
  (defun dive (n) (let ((level n)) (unwind-protect (condition-case nil (mapc #'dive (list (1+ n))) (arith-error 1)) (format "%S" n))))
  (defun count-down (n) (if (= n 0) 0 (1+ (count-down (1- n)))))
  (byte-compile 'count-down)
  (setq max-lisp-eval-depth 100000000)
  (dotimes (_ 2) (princ (car (condition-case failure (dive 0) (error failure)))) (terpri))
  (princ (car (condition-case failure (count-down 10000000) (error failure))))
  (print (list level (count-down 5000))))`;

test.each(['', 'off', 'eager'])("recursion that fills JavaScript's stack is a Lisp error (ELAND_JIT=%s)", (mode) => {
  const env = { ...process.env, ELAND_JIT: mode };
  const { stdout, status } = spawnSync(eland, ['-Q', '--batch', '--eval', PROGRAM], { env, encoding: 'utf8' });
  expect(stdout).toBe(`${'excessive-lisp-nesting\n'.repeat(3)}(0 5000)\n`);
  expect(status).toBe(0);
});

test("byte code reaches the default depth on Node's default stack", () => {
  const program = `(progn (defun sink (n) (if (= n 0) 0 (1+ (sink (1- n))))) (byte-compile 'sink) (princ (sink 1580)))`;
  const { stdout } = spawnSync(process.execPath, [eland, '-Q', '--batch', '--eval', program], { encoding: 'utf8' });
  expect(stdout).toBe('1580');
});
