;; GNU's byte compiler runs unchanged. Its warnings appear under *Messages*.

(defun sum-to (limit)
  (let ((total 0) (unused 1))
    (dotimes (n limit)
      (setq total (+ total n)))
    total))

(type-of (byte-compile 'sum-to))

(with-temp-buffer
  (disassemble 'sum-to (current-buffer))
  (substring-no-properties (buffer-string)))
