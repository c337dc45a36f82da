import { describe, expect, test } from 'vitest';
import { evaluate, lisp } from './run.ts';

describe('garbage-collect', () => {
  test('counts what is live, to the object', () => {
    const forms = `
      (defvar held nil)
      (defun growth (kind make)
        (setq held nil)
        (let ((before (nth 2 (assq kind (garbage-collect)))))
          (setq held (funcall make))
          (* 100 (round (- (nth 2 (assq kind (garbage-collect))) before) 100))))
      (defun many (make) (lambda () (let ((all (make-vector 1000 nil))) (dotimes (i 1000) (aset all i (funcall make i))) all)))
      (growth 'conses (many #'list))
      (list (growth 'conses (many #'list))
            (growth 'floats (many #'float))
            (growth 'symbols (many (lambda (_) (make-symbol "s"))))
            (growth 'strings (many #'number-to-string))
            (growth 'string-bytes (lambda () (make-string 5000 ?é)))
            (growth 'vectors (many #'vector))
            (growth 'vector-slots (lambda () (make-vector 7000 0)))
            (growth 'intervals (lambda () (let ((s (make-string 3000 ?a))) (dotimes (i 3000) (put-text-property i (1+ i) 'n i s)) s)))
            (growth 'buffers (lambda () (dotimes (_ 100) (generate-new-buffer "b"))))
            (growth 'floats (lambda () (let ((table (make-hash-table))) (dotimes (i 2000) (puthash i (float i) table)) table))))`;
    expect(lisp(forms)).toBe('(1000 1000 1000 1000 10000 1000 7000 3000 100 2000)');
  });

  test.each([
    ['conses', '(list i)'],
    ['floats', '(+ i 0.5)'],
    ['symbols', '(make-symbol "")'],
  ])('gives the size that %s really have', (kind, make) => {
    const forms = `
      (defvar held (make-vector 700000 nil))
      (defun fill (count) (dotimes (i count) (aset held i ${make})))
      (fill 1000) ; The code that this and the census bring in is not to be measured.
      (garbage-collect) (garbage-collect)
      (let ((before store--current-size))
        (fill 700000)
        (let ((size (nth 1 (assq '${kind} (garbage-collect)))))
          (/ (* 8 (- store--current-size before)) (* size 700000.0))))`;
    expect(Math.abs(Number(lisp(forms)) - 1)).toBeLessThan(0.15);
  });

  test('keeps its totals, and announces itself on request', () => {
    const { stdout, stderr } = evaluate(`
      (list gcs-done gc-elapsed (let ((garbage-collection-messages t)) (garbage-collect) gcs-done) (> gc-elapsed 0))`);
    expect(stdout).toBe('(0 0.0 1 t)');
    expect(stderr).toBe('Garbage collecting...\nGarbage collecting...done\n');
  });

  test('frees the markers that Lisp has dropped', () => {
    const forms = `
      (let ((table (make-hash-table :weakness 'key :test 'eq)))
        (dotimes (i 1000) (puthash (point-marker) i table))
        (garbage-collect)
        (< (hash-table-count table) 10))`;
    expect(lisp(forms)).toBe('t');
  });
});

describe('automatic collections', () => {
  test('follow gc-cons-threshold, and run the hook with collection inhibited', () => {
    const forms = `
      (setq gc-cons-percentage 0.0)
      (let* ((runs 0)
             (post-gc-hook (list (lambda () (setq runs (1+ runs)) (make-list 100000 0))))
             (usual (collections-for 2500))
             (often (let ((gc-cons-threshold 1000000)) (setq post-gc-hook nil) (collections-for 2500)))
             (gc-cons-threshold 100000))
        (setq post-gc-hook (list (lambda () (setq runs (+ 1 runs (collections-for 100))) (setq post-gc-hook nil))))
        (churn (> runs 0))
        (list usual (<= 6 often 11) runs))`;
    expect(lisp(forms)).toBe('(0 t 1)');
  });

  test('raise gc-cons-threshold to its floor', () => {
    expect(lisp('(setq gc-cons-threshold 5) (garbage-collect) gc-cons-threshold')).toBe('10000');
  });

  test('are spaced by gc-cons-percentage of the live data', () => {
    const forms = `
      (defvar held (make-list 250000 0))
      (garbage-collect)
      (setq gc-cons-threshold 1000000)
      (list (let ((gc-cons-percentage 2.0)) (collections-for 2500))
            (let ((gc-cons-percentage 0.01)) (> (collections-for 2500) 5)))`;
    expect(lisp(forms)).toBe('(0 t)');
  });

  test('come to weak tables and finalizers', () => {
    const forms = `
      (defvar finalized nil)
      (setq store--ratio 1)
      (let ((table (make-hash-table :weakness 'key)))
        (dotimes (i 20000) (puthash (list i) i table))
        (churn (< (hash-table-count table) 10))
        (make-finalizer (lambda () (setq finalized t)))
        (churn finalized)
        (list (< (hash-table-count table) 10) finalized))`;
    expect(lisp(forms)).toBe('(t t)');
  });

  test('bound the garbage in weak tables, beyond their share of the time', () => {
    const forms = `
      (setq gc-cons-threshold 2000000 gc-cons-percentage 0.0)
      (let ((table (make-hash-table :weakness 'key)) (most 0))
        (dotimes (i 300000) (puthash (list i) i table) (setq most (max most (hash-table-count table))))
        (< most 150000))`;
    expect(lisp(forms)).toBe('t');
  });

  test('can be brought forward by garbage-collect-maybe', () => {
    const forms = '(make-list 50000 0) (list (garbage-collect-maybe 2) (garbage-collect-maybe 100) gcs-done)';
    expect(lisp(forms)).toBe('(nil t 1)');
  });
});

describe.each(['off', 'eager'])('with ELAND_JIT=%s', (mode) => {
  const env = { ELAND_JIT: mode };

  test('each kind of weak table keeps what it should', () => {
    const forms = `
      (defvar key (list 'key))
      (defvar value (list 'value))
      (defun fill (weakness)
        (let ((table (make-hash-table :weakness weakness :test 'eq)))
          (puthash key (list 1) table) (puthash (list 2) value table) (puthash (list 3) (list 4) table)
          (puthash value key table)
          table))
      (let ((tables (mapcar #'fill '(key value key-or-value key-and-value))))
        (garbage-collect)
        (mapcar (lambda (table) (let (keys) (maphash (lambda (k _) (push (car k) keys)) table) keys)) tables))`;
    expect(lisp(forms, { env })).toBe('((value key) (value 2) (value 2 key) (value))');
  });

  test('a finalizer runs once, when only finalizers reach it', () => {
    const forms = `
      (defvar ran nil)
      (defvar held (make-finalizer (lambda () (push 'held ran))))
      (defun drop ()
        (let ((data (list 'self)) self)
          (setq self (make-finalizer (lambda () (push (list (car data) (type-of self)) ran)))))
        (let ((inner (make-finalizer (lambda () (push 'inner ran)))))
          (make-finalizer (lambda () (push (type-of inner) ran))))
        nil)
      (drop)
      (garbage-collect)
      (list (prog1 (reverse ran) (setq ran nil) (garbage-collect)) ran
            (progn (setq held nil) (garbage-collect) ran))`;
    expect(lisp(forms, { env })).toBe('(((self finalizer) inner finalizer) nil (held))');
  });
});

describe('figures', () => {
  test('the counters grow by what is made', () => {
    const forms = `
      (defmacro made (counter form) \`(let ((before ,counter)) ,form (/ (- ,counter before) 1000)))
      (list (made cons-cells-consed (make-list 3000 0))
            (made floats-consed (dotimes (i 2000) (float i)))
            (made vector-cells-consed (make-vector 4000 0))
            (made symbols-consed (dotimes (_ 1000) (make-symbol "s")))
            (made string-chars-consed (make-string 5000 ?a))
            (made strings-consed (dotimes (i 1000) (string ?a)))
            (made intervals-consed (let ((s (make-string 1000 ?a))) (dotimes (i 1000) (put-text-property i (1+ i) 'n i s))))
            (made (car (memory-use-counts)) (make-list 3000 0)))`;
    expect(lisp(forms)).toBe('(3 2 4 1 5 1 1 3)');
  });

  test('memory-limit grows with the process, and malloc-trim gives memory back', () => {
    const forms = `
      (defvar held nil)
      (let ((before (memory-limit)))
        (setq held (make-bool-vector 2400000000 nil))
        (list (> (memory-limit) (+ before 200000)) (progn (setq held nil) (malloc-trim))))`;
    expect(lisp(forms)).toBe('(t t)');
  });

  test('malloc-info and internal-stack-stats write to standard error', () => {
    const { stderr } = evaluate('(malloc-info) (internal-stack-stats)');
    expect(stderr).toMatch(
      /^<malloc version="1">\n<total type="used" size="[1-9][^]*<\/malloc>\n[1-9]\d* stack frames/,
    );
  });

  test('memory-report names the largest variable', () => {
    const report = lisp(
      '(defvar hoard (make-list 300000 0)) (memory-report) (buffer-substring-no-properties 1 (point-max))',
    );
    expect(report).toMatch(/Overall Object Memory Usage[^]*Largest Variables\n\n +\d+(\.\d)? MiB +hoard/);
  });
});
