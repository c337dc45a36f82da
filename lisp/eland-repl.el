;;; eland-repl.el --- Evaluate forms for eland repl  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; The command edits the input; this answers its requests to evaluate,
;; complete and describe, each with one event that has :done.

;;; Code:

(require 'eland-link)

(defvar eland-interrupt-file)

(defconst eland-repl--most-frames 20
  "How many calls of a backtrace are shown.")

(defvar eland-repl--buffer (get-buffer-create "*scratch*")
  "The buffer that the last evaluation left current.")

(defvar eland-repl--special '(t)
  "The lexical environment, with the variables that were declared special.")

(defun eland-repl--show (value)
  "Return VALUE as text, spread over lines if it is long."
  (let* ((print-circle t)
         (print-escape-newlines nil)
         (text (prin1-to-string value)))
    (if (and (< 70 (length text) 50000) (not (stringp value)))
        (string-trim-right (pp-to-string value))
      text)))

(defun eland-repl--backtrace ()
  "Return a vector of the calls between the user's form and this handler."
  (let ((print-length 10)
        (print-level 4)
        (print-escape-newlines t)
        (count 0)
        lines)
    (catch 'outermost
      (mapbacktrace
       (lambda (evaluated function arguments _flags)
         (cond ((eq function 'eland-repl--evaluate-text) (throw 'outermost nil))
               ;; The first two are this function and the handler.
               ((or (not evaluated) (<= (setq count (1+ count)) 2)) nil)
               ((<= count (+ 3 eland-repl--most-frames))
                (push (truncate-string-to-width
                       (prin1-to-string (cons (if (symbolp function) function 'lambda) arguments))
                       160 nil nil t)
                      lines))))
       #'eland-repl--backtrace))
    (let ((hidden (- count 3 eland-repl--most-frames)))
      (vconcat (nreverse (cdr lines))
               (and (> hidden 0) (list (format "... and %d more" hidden)))))))

(defun eland-repl--evaluate-text (text)
  "Evaluate the forms in TEXT, and send each value."
  (let ((position 0))
    (while (string-match-p "^[ \t\f]*[^ \t\n\f;]" (substring text position))
      (pcase-let ((`(,form . ,end) (read-from-string text position)))
        (setq position end)
        (when (and (eq (car-safe form) 'defvar) (length= form 2))
          (push (cadr form) eland-repl--special))
        (let ((value (eval form eland-repl--special)))
          (with-no-warnings
            (set '*** (bound-and-true-p **))
            (set '** (bound-and-true-p *))
            (set '* value))
          (eland-link-send :value (eland-repl--show value)))))))

(defun eland-repl--evaluate (text)
  "Evaluate the forms in TEXT, and return the event that ends the request."
  (let (calls)
    (when (buffer-live-p eland-repl--buffer)
      (set-buffer eland-repl--buffer))
    (prog1 (condition-case failure
               (handler-bind ((error (lambda (_) (setq calls (eland-repl--backtrace)))))
                 (let ((inhibit-quit nil)
                       (inhibit-interaction t))
                   (catch 'top-level
                     (eland-repl--evaluate-text text))
                   nil))
             (quit (list :error "Quit"))
             (error (list :error (error-message-string failure) :backtrace calls)))
      (setq eland-repl--buffer (current-buffer)))))

(defun eland-repl--complete (prefix functions-only)
  "Return the names that start with PREFIX, of functions if FUNCTIONS-ONLY."
  (let ((completion-ignore-case nil))
    (vconcat (sort (all-completions
                    prefix obarray
                    (lambda (symbol)
                      (or (fboundp symbol)
                          (and (not functions-only)
                               (or (boundp symbol) (featurep symbol) (facep symbol))))))))))

(defun eland-repl--describe (name)
  "Return the documentation of the symbol called NAME, or nil if it has none."
  (let ((symbol (intern-soft name))
        parts)
    (when (and symbol (fboundp symbol))
      (let* ((text (documentation symbol))
             (split (help-split-fundoc text symbol)))
        (push (format "%s\n\n%s"
                      (or (car split)
                          (help--make-usage symbol (help-function-arglist symbol t)))
                      (or (if split (cdr split) text) "Not documented."))
              parts)))
    (when (and symbol (boundp symbol))
      (push (format "%s is a variable, with the value %s\n\n%s" name
                    (let ((print-length 10)
                          (print-level 4))
                      (prin1-to-string (symbol-value symbol)))
                    (or (documentation-property symbol 'variable-documentation)
                        "Not documented."))
            parts))
    (and parts (mapconcat #'substring-no-properties (nreverse parts) "\n\n"))))

(defun eland-repl--answer (request)
  "Carry out REQUEST, and return the event that ends it."
  (let ((text (plist-get request :text)))
    (pcase (plist-get request :action)
      ("evaluate" (eland-repl--evaluate text))
      ("load" (eland-repl--evaluate (prin1-to-string `(load ,(expand-file-name text) nil t))))
      ("complete" (list :names (eland-repl--complete text (plist-get request :isCall))))
      ("describe" (if-let* ((documentation (eland-repl--describe text)))
                      (list :text documentation)
                    (list :error (format "%s is neither a function nor a variable" text)))))))

(defun eland-repl-main ()
  "Answer the requests of `eland repl'."
  (let ((inhibit-quit t)
        (settings (eland-link-receive)))
    (eland-link-set-up settings)
    (setq eland-interrupt-file (plist-get settings :interruptFile)
          lexical-binding t)
    (while-let ((request (eland-link-receive)))
      (setq quit-flag nil)
      (apply #'eland-link-send :done t
             (condition-case failure
                 (eland-repl--answer request)
               (error (list :error (error-message-string failure))))))))

(provide 'eland-repl)

;;; eland-repl.el ends here
