;; GNU's byte compiler runs unchanged. Its warnings appear under *Messages*.

(defun sum-to (limit)
  (let ((total 0) (unused 1))
    (dotimes (n limit total)
      (setq total (+ total n)))))

(byte-compile 'sum-to)

(with-temp-buffer
  (disassemble 'sum-to (current-buffer))
  (substring-no-properties (buffer-string)))
