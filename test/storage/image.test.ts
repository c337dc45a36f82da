import fs from 'node:fs';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { crc32 } from '../../src/storage/image/checksum.ts';
import { evaluate, lisp, run, scratch } from './run.ts';

const from = (image, env = {}) => ({ args: ['--dump-file', image], env });
const dumpTo = (image) => `(dump-emacs-portable ${JSON.stringify(image)})`;

const STATE = `;; -*- lexical-binding: t -*-
  (let ((count 0)) (defun next () (setq count (1+ count))) (defun peek () count))
  (next)
  (defvar compiled (funcall (byte-compile '(lambda (n) (lambda () (setq n (* n 2))))) 21))
  (defvar cycle (list "a" (make-symbol "own") 1.5 (expt 2 70)))
  (setcdr (last cycle) cycle)
  (defvar table (make-hash-table :test 'eq :weakness 'key))
  (puthash (car cycle) (vector cycle cycle) table)
  (defvar finalized nil)
  (defvar finalizer (make-finalizer (lambda () (setq finalized t))))
  (defvar constant (let ((purify-flag t)) (purecopy (list [1] "s"))))
  (put 'next 'note (propertize "é" 'face 'bold))
  (with-current-buffer (get-buffer-create "kept")
    (insert "one " (propertize "two" 'n 2))
    (setq-local fill-column 9)
    (overlay-put (make-overlay 1 3) 'o t)
    (defvar marker (copy-marker 5)))
  (add-hook 'after-pdump-load-hook (lambda () (put 'next 'started t)))
  (setq purify-flag t)
  (provide 'state)`;

test('"eland dump" keeps the state of Lisp, and leaves the surroundings to each run', () => {
  const file = scratch({ 'state.el': STATE, 'later.el': "(provide 'later)" });
  const image = file('my.image');
  const made = run(['dump', '-L', file(), '--load', 'state', '--eval', '(next)', '--output', image], {
    TOKEN: 'hunter2',
  });
  expect(made).toEqual({ stdout: '', stderr: '', status: 0 });
  expect(fs.readFileSync(image).includes('hunter2')).toBe(false);
  const forms = `
    (list (list (next) (peek) (funcall compiled))
          (list (eq (nthcdr 4 cycle) cycle) (eq (aref (gethash (car cycle) table) 1) cycle) (take 4 cycle))
          (get 'next 'note)
          (with-current-buffer "kept"
            (goto-char 1) (insert "+")
            (list (buffer-string) fill-column (marker-position marker) (overlay-end (car (overlays-at 2)))))
          (list purify-flag (cadr (caught (aset (car constant) 0 2))) (eq constant (let ((purify-flag t)) (purecopy '([1] "s")))))
          (list (type-of finalizer) (progn (garbage-collect) finalized))
          (list (get 'next 'started) (require 'later) temporary-file-directory (getenv "TOKEN"))
          (alist-get 'dump-file-name (pdumper-stats)))`;
  expect(lisp(forms, from(image, { TMPDIR: file() }))).toBe(
    `((3 3 42) (t t ("a" own 1.5 1180591620717411303424)) #("é" 0 1 (face bold)) (#("+one two" 5 8 (n 2)) 9 6 4) ` +
      `(nil "Attempt to modify read-only object" t) (finalizer nil) (t later "${file()}/" nil) "${image}")`,
  );
});

test('dump-emacs writes a program, whose image is refused with a cause once it is spoilt', () => {
  const file = scratch();
  expect(lisp(`(defvar kept 7) (dump-emacs ${JSON.stringify(file("it's"))} nil)`)).toBe('nil');
  expect(run(['--batch', '--eval', '(print kept)'], {}, file("it's")).stdout).toBe('\n7\n');
  const program = fs.readFileSync(file("it's"));
  const bytes = program.subarray(program.indexOf('ELANDIMG'));
  const refusal = (contents) => {
    fs.writeFileSync(file('bad'), contents);
    const { stderr, status } = evaluate('1', from(file('bad')));
    return `${status} ${stderr.replace(`eland: Cannot use the image ${file('bad')}: `, '')}`;
  };
  const changed = (at) => Buffer.from(bytes).fill(bytes[at] ^ 8, at, at + 1);
  expect(refusal(bytes.subarray(0, 5000))).toBe(`1 it is cut short: it has 5000 of ${bytes.length} bytes\n`);
  expect(refusal(changed(100_000))).toBe('1 it is damaged: its checksum does not match\n');
  expect(refusal(changed(24))).toBe('1 it is damaged: its checksum does not match\n');
  expect(refusal(changed(8))).toMatch(/^1 it has format version \d+, and this Eland reads version/);
  expect(refusal('DUMPEDGNUEMACS')).toBe('1 it is not an Eland image\n');
});

test('a dump that fails names the cause, and leaves the old file as it was', () => {
  const file = scratch({ 'my.image': 'old', 'bad.el': '(error "Broken")' });
  const forms = `(make-pipe-process :name "feed" :noquery t) (caught ${dumpTo(file('my.image'))})`;
  expect(lisp(forms)).toBe('(error "An image cannot hold the live process feed")');
  const { stderr, status } = run(['dump', '--load', file('bad.el'), '--output', file('my.image')]);
  expect(stderr).toMatch(/Broken\neland dump: The run ended before .* was written\n$/);
  expect(status).toBe(1);
  expect(fs.readFileSync(file('my.image'), 'utf8')).toBe('old');
  expect(fs.readdirSync(file()).sort()).toEqual(['bad.el', 'my.image']);
});

test('a host without a CRC-32 of its own comes to the same checksum', () => {
  const bytes = Uint8Array.from({ length: 1000 }, (_, at) => at * at);
  expect(crc32(bytes)).toBe(zlib.gzipSync(bytes).readUInt32LE(zlib.gzipSync(bytes).length - 8));
});

test('a large table is decoded as it is used, and keeps its entries and their order', () => {
  const image = scratch()('my.image');
  const state = `
    (defvar table (make-hash-table :test 'equal))
    (defvar odd-keys (list 'symbol nil (current-buffer) (list (make-hash-table)) 1.5 7))
    (dotimes (i 2000) (puthash (list "key" i) (make-list 50 i) table))
    (dolist (key odd-keys) (puthash key 'odd table))
    ${dumpTo(image)}`;
  expect(lisp(state)).toBe('nil');
  const forms = `
    (let* ((before cons-cells-consed) (found (car (gethash '("key" 1234) table))) (cost (- cons-cells-consed before)) keys)
      (remhash '("key" 0) table)
      (puthash "new" 1 table)
      (puthash '("key" 2) 'changed table)
      (list found (< cost 5000) (mapcar (lambda (key) (gethash key table)) odd-keys) (gethash "absent" table)
            (progn (garbage-collect) (maphash (lambda (key _) (push key keys)) table) (take 3 (reverse keys)))
            (length keys) (hash-table-count table) (gethash '("key" 2) table)))`;
  expect(lisp(forms, from(image))).toBe(
    '(1234 t (odd odd odd odd odd odd) nil ("new" ("key" 1) ("key" 2)) 2006 2006 changed)',
  );
});

test('a large table of symbols is decoded as it is used, and tells apart symbols of one name', () => {
  const image = scratch()('my.image');
  const state = `
    (defvar table (make-hash-table :test 'eq))
    (defvar odd-keys (list (make-symbol "key-7") nil "key-7" 7))
    (dotimes (i 2000) (puthash (intern (format "key-%d" i)) (make-list 50 i) table))
    (dolist (key odd-keys) (puthash key 'odd table))
    ${dumpTo(image)}`;
  expect(lisp(state)).toBe('nil');
  const forms = `
    (let* ((before cons-cells-consed) (found (car (gethash 'key-7 table))) (cost (- cons-cells-consed before)))
      (remhash 'key-0 table)
      (puthash 'key-1 'changed table)
      (list found (< cost 5000) (mapcar (lambda (key) (gethash key table)) odd-keys) (gethash (make-symbol "key-8") table)
            (let ((symbols-with-pos-enabled t)) (car (gethash (position-symbol 'key-9 1) table)))
            (progn (dotimes (_ 20000) (gethash 'absent table)) (gethash 'key-0 table))
            (gethash 'key-1 table) (hash-table-count table)))`;
  expect(lisp(forms, from(image))).toBe('(7 t (odd odd odd odd) nil 9 nil changed 2003)');
});
