import { expect, test } from 'vitest';
import { lisp } from './run.ts';

const PURE = '(defun pure (object) (let ((purify-flag t)) (purecopy object)))';

test('equal data is shared, and takes its bytes once', () => {
  const forms = `${PURE}
    (let* ((before pure-bytes-used) (first (pure (list "a" [1.5] 2))) (between pure-bytes-used))
      (list (eq first (pure (list "a" [1.5] 2))) (= between pure-bytes-used) (> between before)
            (eq (cdr first) (cdr (pure (list 'other [1.5] 2))))))`;
  expect(lisp(forms)).toBe('(t t t t)');
});

test('a marker is refused, and a long or circular list does no harm', () => {
  const forms = `${PURE}
    (list (cadr (caught (pure (list (point-marker))))) (length (pure (make-list 10000 1)))
          (car (caught (pure '#1=(1 . #1#)))))`;
  expect(lisp(forms)).toBe('("Attempt to copy a marker to pure storage" 10000 circular-list)');
});

test.each(['off', 'eager'])('no write gets through, with ELAND_JIT=%s', (mode) => {
  const forms = `${PURE}
    (let ((table (make-hash-table :purecopy t)) accepted)
      (puthash 1 2 table)
      (pcase-dolist (\`(,object . ,writes)
                     \`(((3 2) (setcar x 0) (setcdr x 0) (nreverse x) (nconc x x) (sort x #'<) (delq 2 x) (plist-put x 3 0))
                       ([3 2] (aset x 0 0) (fillarray x 0) (nreverse x) (sort x #'<))
                       (#s(r 1) (aset x 1 0))
                       ("ab" (aset x 0 ?x) (aset x 0 ?ā) (fillarray x ?x) (clear-string x) (put-text-property 0 1 'a 1 x))
                       (,table (puthash 1 3 x) (remhash 1 x) (clrhash x))))
        (dolist (write writes)
          (dolist (make (list (lambda (form) (eval form t)) #'byte-compile))
            (let* ((copy (pure object)) (failure (caught (funcall (funcall make \`(lambda (x) ,write)) copy))))
              (unless (and (equal (cadr failure) "Attempt to modify read-only object")
                           (equal (prin1-to-string copy) (prin1-to-string object)))
                (push write accepted))))))
      accepted)`;
  expect(lisp(forms, { env: { ELAND_JIT: mode } })).toBe('nil');
});
