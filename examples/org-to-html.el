;;; org-to-html.el --- Export an Org file as a web page  -*- lexical-binding: t -*-

;; Usage: eland --script examples/org-to-html.el [FILE.org] > page.html
;; Without a file, it exports the note beside it.

(require 'ox-html)

(let ((file (or (pop argv) (expand-file-name "note.org" (file-name-directory load-file-name))))
      (org-html-htmlize-output-type nil)
      (org-html-postamble nil))
  (unless (file-readable-p file)
    (message "Cannot read %s" file)
    (kill-emacs 1))
  (with-current-buffer (find-file-noselect file)
    (org-mode)
    (let ((inhibit-message t))
      (org-table-recalculate-buffer-tables))
    (princ (org-export-as 'html))))

;;; org-to-html.el ends here
