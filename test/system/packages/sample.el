;;; sample.el --- a package with faults.  -*- lexical-binding: t -*-

;; Version: one
;; Package-Requires: ((emacs "24.1"))

;;; Code:

(defvar counter 0
  "How often <it> has run, & why.")

(defun sample/run (items)
  "Count ITEMS, naïvely."
  (when-let ((first (seq-first items)))
    (setq counter (string-search "é" first))))

(global-set-key (kbd "C-c a") #'sample/run)
