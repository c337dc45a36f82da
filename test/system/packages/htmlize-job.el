;;; htmlize-job.el --- Turn highlighted code into a page  -*- lexical-binding: t -*-

(require 'htmlize)

(with-current-buffer (find-file-noselect "sample.el")
  (font-lock-ensure)
  (dolist (type '(css inline-css))
    (setq htmlize-output-type type)
    (princ (with-current-buffer (htmlize-buffer) (buffer-string)))))
