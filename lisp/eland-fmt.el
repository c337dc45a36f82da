;;; eland-fmt.el --- Indent files for eland fmt  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; The first request says how the project's forms indent.  Each later
;; one has a file's name and text, and is answered with the blanks that
;; its lines should start with.  None of the project's code is run.

;;; Code:

(require 'eland-link)

(defvar eland-fmt--displaced nil
  "The indentation that symbols had before this file's variables set it.")

(defun eland-fmt--keep (indent-point state)
  "Leave the line at INDENT-POINT, with the parser's STATE, where it is."
  (goto-char indent-point)
  (list (current-indentation) (nth 1 state)))

(defun eland-fmt--declare (symbol indentation)
  "Give SYMBOL the INDENTATION of a `declare' form.
A function of the project's cannot be run, so its forms stay as they are."
  (put symbol 'lisp-indent-function
       (if (or (integerp indentation)
               (memq indentation '(nil defun lisp-indent-defform)))
           indentation
         #'eland-fmt--keep)))

(defun eland-fmt--declare-locally (form)
  "Obey FORM, from a local variable, where it says how a symbol indents."
  (pcase form
    (`(progn . ,(and forms (pred proper-list-p)))
     (mapc #'eland-fmt--declare-locally forms))
    (`(,(or 'put 'function-put) (,(or 'quote 'function) ,(and symbol (pred symbolp)))
       'lisp-indent-function ,(or `',value value))
     (push (cons symbol (get symbol 'lisp-indent-function)) eland-fmt--displaced)
     (eland-fmt--declare symbol value))))

(defun eland-fmt--screen-variables ()
  "Take the local variables that would run code out of those to be set."
  (let (kept)
    (dolist (entry file-local-variables-alist)
      (pcase (car entry)
        ('eval (eland-fmt--declare-locally (cdr entry)))
        ('mode nil)
        (variable
         (when (or (safe-local-variable-p variable (cdr entry))
                   (equal entry '(lisp-indent-function . common-lisp-indent-function)))
           (push entry kept)))))
    (setq file-local-variables-alist (nreverse kept))))

(defun eland-fmt--margins ()
  "Return a vector of the blanks that start each line of the buffer."
  (let (margins)
    (goto-char (point-min))
    (while (not (eobp))
      (push (buffer-substring-no-properties
             (point) (progn (skip-chars-forward " \t") (point)))
            margins)
      (forward-line))
    (vconcat (nreverse margins))))

(defun eland-fmt--indent (file text)
  "Return the blanks that the lines of TEXT, from FILE, should start with."
  (with-temp-buffer
    (insert text)
    (setq default-directory (file-name-directory file))
    (delay-mode-hooks (emacs-lisp-mode))
    (goto-char (point-min))
    (setq indent-tabs-mode (and (re-search-forward "^\t+ *[(;]" nil t) t))
    (let ((eland-fmt--displaced nil)
          (lines (count-lines (point-min) (point-max))))
      (unwind-protect
          (let ((buffer-file-name file)
                (enable-local-variables :all)
                (enable-local-eval t)
                (before-hack-local-variables-hook '(eland-fmt--screen-variables))
                (inhibit-message t))
            (hack-local-variables 'no-mode)
            (let ((inhibit-read-only t))
              (indent-region (point-min) (point-max))))
        (pcase-dolist (`(,symbol . ,indentation) eland-fmt--displaced)
          (put symbol 'lisp-indent-function indentation)))
      (unless (= lines (count-lines (point-min) (point-max)))
        (error "Indenting changed the number of lines")))
    (eland-fmt--margins)))

(defun eland-fmt-main ()
  "Answer the requests of `eland fmt'."
  (pcase-dolist (`(,name ,indentation) (plist-get (eland-link-receive) :indentations))
    (let ((symbol (intern name))
          (value (if (stringp indentation) (intern indentation) indentation)))
      (unless (equal value (get symbol 'lisp-indent-function))
        (eland-fmt--declare symbol value))))
  (while-let ((request (eland-link-receive)))
    (condition-case failure
        (eland-link-send :margins (eland-fmt--indent (plist-get request :file)
                                                     (plist-get request :text)))
      (error (eland-link-send :error (error-message-string failure))))))

(provide 'eland-fmt)

;;; eland-fmt.el ends here
