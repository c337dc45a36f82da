import { expect, test } from 'vitest';
import { evaluate, lisp, scratch } from './run.ts';

const PRELUDE = `
  (require 'storeutils)
  (defvar table (make-hash-table :weakness 'key))
  (defvar held nil)
  (defun add-garbage () (puthash (list 1) t table) nil)
  (defun entries () (gc) (hash-table-count table))`;
const store = (forms) => lisp(`${PRELUDE} ${forms}`);

test('the module also loads by a keyword', () => {
  expect(lisp("(list (require :storeutils) (featurep 'storeutils) *gc-ratio* *gc-copy* *load-lock*)")).toBe(
    '(:storeutils t 25 t nil)',
  );
});

test('*max-store-size* limits each space, and nil lifts it', () => {
  const forms = `
    (gc)
    (setq *max-store-size* (+ *current-store-size* 1000000))
    (list (caught (let (list) (while t (push 1 list))))
          (caught (with-temp-buffer (insert-char ?a 50000000)))
          (progn (dotimes (_ 100) (make-list 10000 0)) 'garbage-is-fine)
          (progn (setq *max-store-size* nil) (length (make-list 1000000 0)))
          (caught (setq *max-store-size* -1)))`;
  const exceeded = (space) => `(error "ROM: MEMORY LIMIT (popmemlim) EXCEEDED (using ${space} space)")`;
  expect(store(forms)).toBe(
    `(${exceeded('heap')} ${exceeded('fixed')} garbage-is-fine 1000000 (wrong-type-argument wholenump -1))`,
  );
});

test('*min-store-size* is filled before anything is collected', () => {
  const forms = `
    (setq gc-cons-threshold 1000000 gc-cons-percentage 0.0 *gc-ratio* 1)
    (list (let ((*min-store-size* 100000000)) (collections-for 2000)) (> (collections-for 2000) 3))`;
  expect(store(forms)).toBe('(0 t)');
});

test('*current-store-size* is measured by each collection', () => {
  const forms = `
    (gc)
    (let ((before *current-store-size*))
      (setq held (make-list 1000000 0))
      (list (- *current-store-size* before) (progn (gc) (round (- *current-store-size* before) 1000000))))`;
  expect(store(forms)).toBe('(0 5)');
});

test('without *gc-copy*, an automatic collection sweeps the whole heap', () => {
  const forms = `
    (defun after-one () (add-garbage) (let ((before gcs-done)) (churn (> gcs-done before))) (hash-table-count table))
    (setq gc-cons-threshold 2000000)
    (list (after-one) (let ((*gc-copy* nil)) (after-one)))`;
  expect(store(forms)).toBe('(1 0)');
});

test('*gc-hook* runs after every collection, and gc can replace it', () => {
  const forms = `
    (setq *gc-hook* (lambda () (push 'usual held)))
    (gc) (gc :hook (lambda () (push 'given held)) :hook nil) (gc :hook nil)
    (let ((gc-cons-threshold 100000)) (churn (cddr held)))
    (list (gc :hook nil) held (caught (gc :fast t)))`;
  expect(store(forms)).toBe(
    '(nil (usual given usual) (error "Keyword argument :fast not one of (:copy :hook :verbose)"))',
  );
});

test('a higher *gc-ratio* makes collections rarer', () => {
  const forms = `
    (setq gc-cons-threshold 1000000 gc-cons-percentage 0.0)
    (list (> (let ((*gc-ratio* 1)) (collections-for 20000)) (* 2 (let ((*gc-ratio* 64)) (collections-for 20000))))
          (caught (setq *gc-ratio* 65)))`;
  expect(store(forms)).toBe('(t (args-out-of-range 65 1 64))');
});

test('*gc-time* counts automatic collections alone', () => {
  const forms = `
    (gc) (gc)
    (list *gc-time* (let ((gc-cons-threshold 100000)) (churn (> *gc-time* 0)) (> *gc-time* 0)))`;
  expect(store(forms)).toBe('(0 t)');
});

test('*gc-verbose* shows a line whose figures add up', () => {
  const forms = `${PRELUDE}
    (gc) (gc :verbose t :copy nil)
    (let ((*gc-verbose* t) (before gcs-done)) (churn (> gcs-done before)))`;
  const lines = evaluate(forms).stderr.trim().split('\n');
  const parts = lines.map((line) =>
    /^GC-(\w{4}\(.\)) TIME: \d+ MEM: (\d+) used \+ (\d+) free \+ (\d+) stack = (\d+)$/.exec(line),
  );
  expect(parts.map((part) => part[1])).toEqual(['user(N)', 'auto(C)']);
  for (const [, , used, free, stack, total] of parts) expect(+used + +free + +stack).toBe(+total);
});

test('gc-object frees what a list holds, and nothing else', () => {
  const forms = `
    (setq held (list (list 1) (list 2)))
    (dolist (item held) (puthash item t table))
    (list (entries) (gc-object held) (entries) (gc-object [1]) (gc-object nil)
          (progn (setq held (list 1)) (lock-heap) (gc-object held)) held)`;
  expect(store(forms)).toBe('(2 t 0 nil nil nil (1))');
});

test('locked objects stay until they are unlocked, and later ones do not', () => {
  const forms = `
    (setq held (list (list 1) (make-finalizer (lambda () (setq held 'finalized)))))
    (puthash (car held) t table)
    (add-garbage)
    (list (lock-heap) (hash-table-count table)
          (progn (setq held nil) (add-garbage) (entries)) held
          (progn (unlock-heap nil) (hash-table-count table))
          (progn (add-garbage) (lock-heap nil) (entries))
          (unlock-heap) (hash-table-count table) held)`;
  expect(store(forms)).toBe('(nil 1 1 nil 1 2 nil 0 finalized)');
});

test('a census of a locked heap visits little, and still finds what is new', () => {
  const forms = `
    (defun conses () (nth 2 (assq 'conses (garbage-collect))))
    (setq held (make-list 100000 0))
    (lock-heap)
    (let ((whole store--objects-traced) (before (conses)))
      (list (< (* 20 store--objects-traced) whole)
            (progn (setcar (last held) (make-list 5000 0)) (round (- (conses) before) 1000))))`;
  expect(store(forms)).toBe('(t 5)');
});

test('loading locks the heap by :lock, whose default is *load-lock*', () => {
  const file = JSON.stringify(scratch({ 'a.el': '(setq held (list 1)) (puthash held t table)' })('a.el'));
  const forms = `
    (defun locks (&rest args) (unlock-heap nil) (clrhash table) (apply #'load ${file} nil t args) (setq held nil) (entries))
    (list (locks) (locks :lock t) (progn (setq *load-lock* t) (locks)) (locks :lock nil))`;
  expect(store(forms)).toBe('(0 1 1 0)');
});
