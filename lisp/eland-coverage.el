;;; eland-coverage.el --- Count how often each line runs  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; Edebug knows which arguments of each macro are code, and where they
;; are in the file.  So it reads the files that are measured, and its
;; stop points are then replaced by counters.

;;; Code:

(require 'edebug)

(defvar eland-coverage--files nil
  "For each measured file, its name and then its counters.
A counter is a vector of a count, a line, and a function's name or \"\".")

(defvar eland-coverage--file nil
  "The element of `eland-coverage--files' for the file that is being read.")

(defvar eland-coverage--counters (make-hash-table)
  "The counters, by their numbers.")

(defun eland-coverage--count (number)
  "Add one to the counter with NUMBER."
  (let ((counter (gethash number eland-coverage--counters)))
    (aset counter 0 (1+ (aref counter 0)))))

(defun eland-coverage--counting (position function)
  "Return a form that counts a visit to POSITION, or a call of FUNCTION there."
  (let ((counter (vector 0 (line-number-at-pos position t) (or function "")))
        (number (hash-table-count eland-coverage--counters)))
    (puthash number counter eland-coverage--counters)
    (push counter (cdr eland-coverage--file))
    `(eland-coverage--count ,number)))

(defun eland-coverage--convert (form owner seen)
  "Return FORM, from the definition of OWNER, with counters for stop points.
The hash table SEEN has the conses that have been converted."
  (pcase form
    (`(edebug-enter ',name ,_ #'(lambda nil . ,body))
     (let ((label (symbol-name name)))
       `(progn ,@(unless (string-match-p "edebug-anon\\|@" label)
                   (list (eland-coverage--counting (car (get name 'edebug)) label)))
               ,@(eland-coverage--convert body name seen))))
    (`(edebug-after ,before ,after ,inner)
     (let* ((data (get owner 'edebug))
            (offset (aref (nth 2 data) (if (consp before) (cadr before) after))))
       `(progn ,(eland-coverage--counting (+ (car data) offset) nil)
               ,(eland-coverage--convert inner owner seen))))
    ((pred vectorp)
     (unless (gethash form seen)
       (puthash form t seen)
       (dotimes (index (length form))
         (aset form index (eland-coverage--convert (aref form index) owner seen))))
     form)
    (_
     (let ((tail form))
       (while (and (consp tail) (not (gethash tail seen)))
         (puthash tail t seen)
         (setcar tail (eland-coverage--convert (car tail) owner seen))
         (setq tail (cdr tail))))
     form)))

(defun eland-coverage--instrument ()
  "Read the form after point with counters, or return nil if Edebug cannot."
  (let ((edebug-all-defs t)
        (edebug-all-forms nil)
        (edebug-new-definition-function #'ignore)
        (inhibit-message t))
    (ignore-errors
      (eland-coverage--convert (edebug-read-and-maybe-wrap-form) nil
                               (make-hash-table :test #'eq)))))

(defun eland-coverage--read (read &optional stream)
  "Read a form from STREAM with READ, adding counters if its file is measured."
  (let ((eland-coverage--file (and (bufferp stream)
                                   (assoc load-true-file-name eland-coverage--files))))
    (if (not eland-coverage--file)
        (funcall read stream)
      (with-current-buffer stream
        (unless (eq (syntax-table) emacs-lisp-mode-syntax-table)
          (delay-mode-hooks (emacs-lisp-mode)))
        (forward-comment (buffer-size))
        (let* ((start (point))
               (form (funcall read stream))
               (counted (save-excursion
                          (goto-char start)
                          (eland-coverage--instrument))))
          (eval (eland-coverage--counting start nil) t)
          (or counted form))))))

(defun eland-coverage-start (files)
  "Measure FILES whenever they are loaded from now on."
  (setq eland-coverage--files (mapcar #'list files))
  (add-function :around load-read-function #'eland-coverage--read))

(defun eland-coverage-report ()
  "Return a vector with the counters of each measured file that was loaded."
  (vconcat (mapcar (lambda (entry)
                     (list :file (car entry) :counters (vconcat (cdr entry))))
                   (seq-filter #'cdr eland-coverage--files))))

(provide 'eland-coverage)

;;; eland-coverage.el ends here
