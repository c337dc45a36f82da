;;; warm-up.el --- Use the common parts of the core once  -*- lexical-binding: t -*-

;; V8's code cache holds the functions that have run, so the build makes it after running this.
;; Each of them lengthens every start a little, and saves compiling it in the runs that need it.

;; A collection would change V8's flags, under which it would refuse the cache.
(setq gc-cons-threshold most-positive-fixnum)

(require 'subr-x)
(require 'cl-lib)

(defconst warm-up-file load-file-name)

(cl-defstruct warm-up-item name)
(cl-defmethod warm-up-name ((item warm-up-item)) (warm-up-item-name item))

(defun warm-up-data (count)
  "Work on lists, strings and tables, for COUNT turns, which has the loop compiled."
  (let ((table (make-hash-table :test #'equal)))
    (dotimes (number count)
      (let ((text (format "%d, é %s" number (* number 0.5))))
        (puthash (split-string text ",") (warm-up-name (make-warm-up-item :name text)) table)
        (catch 'done
          (condition-case nil
              (when (string-match "[0-9]+" (concat (upcase text) (substring text 1))) (throw 'done nil))
            (error nil)))))
    (sort (mapcar #'prin1-to-string (hash-table-keys table)) #'string<)))

(defun warm-up-text ()
  "Read, fontify, indent, edit and write some Lisp."
  (with-temp-buffer
    (insert-file-contents warm-up-file)
    (emacs-lisp-mode)
    (font-lock-ensure)
    (indent-region (point-min) (point-max))
    (goto-char (point-min))
    (save-restriction
      (narrow-to-region (point) (progn (forward-word 20) (line-end-position)))
      (when (re-search-backward "\\_<\\w+" nil t) (replace-match "[\\&]")))
    (write-region nil nil (make-temp-file (expand-file-name "warm-up")) nil 'quiet)
    (md5 (buffer-substring 1 100))))

;; Org uses about as much of the core as most packages together.
(defun warm-up-org ()
  "Export a little Org."
  (require 'ox-ascii)
  (org-export-string-as "* Title\n- *item*\n\n| 1 |\n" 'ascii t))

(defun warm-up ()
  "Do a little of what most programs do."
  (princ (list (length (warm-up-data 5000)) (warm-up-text) (warm-up-org)))
  (byte-compile '(lambda (items) (dolist (item items) (message "%s" item)))))

;;; warm-up.el ends here
