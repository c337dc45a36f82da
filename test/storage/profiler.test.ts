import { expect, test } from 'vitest';
import { lisp } from './run.ts';

const WORK = `
  (defun spin () (let ((sum 0)) (dotimes (i 300000) (setq sum (logxor sum i))) sum))
  (defun hoard () (dotimes (_ 2000) (make-list 100 0)))
  (defun work () (spin) (hoard))
  (defun weight (log function)
    (let ((sum 0)) (maphash (lambda (stack count) (when (seq-contains-p stack function) (setq sum (+ sum count)))) log) sum))`;

test.each(['off', 'auto'])('each log blames the function at fault, with ELAND_JIT=%s', (mode) => {
  const forms = `${WORK}
    (profiler-cpu-start 100000) (profiler-memory-start) (work) (profiler-cpu-stop) (profiler-memory-stop)
    (let ((cpu (profiler-cpu-log)) (memory (profiler-memory-log)))
      (list (> (weight cpu 'spin) 0) (round (weight memory 'hoard) 1000000)))`;
  expect(lisp(forms, { env: { ELAND_JIT: mode } })).toBe('(t 8)');
});

test('profiler-report shows a call tree', () => {
  const forms = `${WORK}
    (require 'profiler)
    (let ((profiler-sampling-interval 100000)) (profiler-start 'cpu+mem))
    (work) (profiler-stop) (profiler-report)
    (mapcar (lambda (buffer)
              (with-current-buffer buffer
                (goto-char (point-min))
                (while (not (eobp)) (profiler-report-expand-entry t) (forward-line))
                (and (string-match "% +-? *work$" (buffer-string)) (substring (buffer-name) 1 4))))
            (sort (match-buffers "Profiler-Report") :key #'buffer-name))`;
  expect(lisp(forms)).toBe('("CPU" "Mem")');
});

test('a log keeps to profiler-log-size and profiler-max-stack-depth', () => {
  const forms = `
    (setq profiler-log-size 4 profiler-max-stack-depth 5)
    (profiler-memory-start)
    (dotimes (i 20) (funcall (defalias (intern (format "f%d" i)) (lambda () (make-list 50000 0)))))
    (let ((log (profiler-memory-log)) (longest 0))
      (maphash (lambda (stack _) (setq longest (max longest (length stack)))) log)
      (list (<= (hash-table-count log) 5) longest (> (gethash [Discarded\\ Samples nil] log) 0)))`;
  expect(lisp(forms)).toBe('(t 5 t)');
});
