;;; preview.el --- Export Org text for the preview  -*- lexical-binding: t -*-

;; Org's links to mail, news and the web would take long to load.
(defvar org-modules nil)

(require 'ox-html)

(defun preview-export (text)
  "Return the Org document TEXT as an HTML page without styles."
  (let ((org-html-doctype "html5")
        (org-html-head-include-default-style nil)
        (org-html-htmlize-output-type nil)
        (org-html-postamble nil)
        (org-export-use-babel nil)
        (org-export-with-broken-links 'mark))
    (substring-no-properties (org-export-string-as text 'html))))

;; The first export loads the rest of what exporting needs.
(preview-export "* Start")

;;; preview.el ends here
