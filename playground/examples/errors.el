;; An error ends the run, and comes with its backtrace.

(defun average (numbers)
  (/ (apply #'+ numbers) (length numbers)))

(average '(2 4 9))

(condition-case failure
    (average '(1 two 3))
  (wrong-type-argument failure))

(average nil)
