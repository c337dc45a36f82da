;; Hot code is compiled to JavaScript while it runs.

(defun count-primes (limit)
  (let ((composite (make-vector limit nil))
        (count 0))
    (dotimes (n limit count)
      (when (and (> n 1) (not (aref composite n)))
        (setq count (1+ count))
        (let ((multiple (* n n)))
          (while (< multiple limit)
            (aset composite multiple t)
            (setq multiple (+ multiple n))))))))

(let* ((start (float-time))
       (count (count-primes 5000000)))
  (format "%d primes in %.2f s" count (- (float-time) start)))
