;;; warm-up.el --- Use the common parts of the core once  -*- lexical-binding: t -*-

;; V8's code cache holds the functions that have run, so the build makes it after running this.

(require 'subr-x)

(defun warm-up (count)
  "Print something about COUNT."
  (with-temp-buffer
    (insert (format "%s %d\n" 'line (length (mapcar #'1+ (number-sequence 1 count)))))
    (goto-char (point-min))
    (princ (if (re-search-forward "\\w+" nil t) (match-string 0) ""))))

;;; warm-up.el ends here
