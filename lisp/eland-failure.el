;;; eland-failure.el --- Describe why a test failed, and where  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; A description is a plist of :message, :file and :line, and where they
;; are known :expected, :actual and :backtrace.  Loaded code has no
;; positions, so a place is found by reading the test's file again and
;; looking for the form that failed.

;;; Code:

(require 'ert)
(require 'backtrace)
(require 'subr-x)

(declare-function buttercup-spec-description "ext:buttercup")
(declare-function buttercup-spec-parent "ext:buttercup")
(declare-function buttercup-suite-description "ext:buttercup")
(declare-function buttercup-spec-failure-description "ext:buttercup")
(declare-function buttercup-spec-failure-stack "ext:buttercup")

(defconst eland-failure--comparisons
  '(equal eq eql = string= string-equal equal-including-properties cl-equalp)
  "The functions whose two arguments are worth a diff.")

(defconst eland-failure--most-frames 8
  "How many calls of a backtrace are shown.")

(defvar eland-failure--sources nil
  "For each file that has been read, its name, a buffer and its forms.")

;;;; Printing

(defun eland-failure--brief (value)
  "Return VALUE as text on one line, cut short if it is long."
  (let ((print-length 12)
        (print-level 6)
        (print-escape-newlines t))
    (truncate-string-to-width (prin1-to-string value) 200 nil nil t)))

(defun eland-failure--spread (value)
  "Return VALUE as text to be compared line by line."
  (let* ((print-length nil)
         (print-level nil)
         (print-circle t)
         (print-escape-newlines nil)
         (text (prin1-to-string value)))
    (cond ((or (stringp value) (< (length text) 60)) text)
          ((or (vectorp value) (proper-list-p value))
           (concat (substring text 0 1)
                   (mapconcat (lambda (item)
                                (string-replace "\n" "\n " (eland-failure--spread item)))
                              value "\n ")
                   (substring text -1)))
          (t text))))

(defun eland-failure--comparison (expected actual)
  "Return the part of a description that compares EXPECTED with ACTUAL."
  ;; A value that contains itself has no end to spread out.
  (ignore-errors
    (list :expected (eland-failure--spread expected)
          :actual (eland-failure--spread actual))))

(defun eland-failure--backtrace (calls)
  "Return a vector that shows the innermost of CALLS, which are lists."
  (let ((own (seq-take-while
              (lambda (call)
                (not (string-match-p "\\`\\(?:handler-bind-1\\|ert--run\\|eland-test-\\|buttercup--funcall\\|load\\'\\|eval-buffer\\)"
                                     (symbol-name (car call)))))
              (seq-filter (lambda (call) (symbolp (car call))) calls))))
    (vconcat (mapcar #'eland-failure--brief
                     (seq-take (seq-remove (lambda (call) (memq (car call) '(signal apply funcall)))
                                           own)
                               eland-failure--most-frames)))))

(defun eland-failure--calls (frames)
  "Return the calls of functions among the backtrace FRAMES, as lists."
  (mapcar (lambda (frame)
            (cons (backtrace-frame-fun frame) (backtrace-frame-args frame)))
          (seq-filter #'backtrace-frame-evald frames)))

;;;; Finding places

(defun eland-failure--source (file)
  "Return a buffer with FILE's text, consed to its forms with positions."
  (with-memoization (alist-get file eland-failure--sources nil nil #'equal)
    (with-current-buffer (generate-new-buffer " *eland-source*" t)
      (let (forms)
        (ignore-errors
          (insert-file-contents file)
          (while t
            (push (read-positioning-symbols (current-buffer)) forms)))
        (cons (current-buffer) (nreverse forms))))))

(defun eland-failure--find (tree test)
  "Return the lists in TREE that start with a symbol and pass TEST, in order."
  (let ((symbols-with-pos-enabled t)
        (seen (make-hash-table :test #'eq))
        (pending (list tree))
        found)
    (while pending
      (let ((form (pop pending)))
        (when (and (consp form) (not (gethash form seen)) (proper-list-p form))
          (puthash form t seen)
          (when (and (symbol-with-pos-p (car form)) (funcall test form))
            (push form found))
          (setq pending (append form pending)))))
    (nreverse found)))

(defun eland-failure--find-call (tree calls)
  "Return the first form in TREE that may be the innermost possible of CALLS."
  (seq-some (lambda (call)
              (car (eland-failure--find tree (lambda (form) (eq (car form) (car call))))))
            calls))

(defun eland-failure--place (file form)
  "Return the part of a description that places FORM, if any, in FILE."
  (list :file file
        :line (and form
                   (with-current-buffer (car (eland-failure--source file))
                     (line-number-at-pos (symbol-with-pos-pos (car form)))))))

;;;; ERT

(defun eland-failure--find-assertion (definition assertion result)
  "Return the form in DEFINITION that is the failed ASSERTION of RESULT."
  (let* ((same (eland-failure--find definition (lambda (form) (equal form assertion))))
         (turns (seq-count (lambda (record) (equal (car record) assertion))
                           (ert-test-result-should-forms result))))
    (or (nth (max 0 (1- turns)) same)
        (car same)
        ;; A macro may have made the assertion from parts that are in the file.
        (seq-some (lambda (part)
                    (and (consp part)
                         (car (eland-failure--find definition (lambda (form) (equal form part))))))
                  (cons (cadr assertion) (cdr-safe (cadr assertion)))))))

(defun eland-failure--of-assertion (assertion details)
  "Describe the failed ASSERTION, of which ERT has the plist DETAILS."
  (let* ((form (plist-get details :form))
         (compares (and (eq (car assertion) 'should)
                        (memq (car-safe form) eland-failure--comparisons)
                        (length= form 3)))
         (lines (list (eland-failure--brief assertion))))
    (pcase-dolist (`(,key . ,label) '((:fail-reason . "Reason") (:condition . "Signaled")
                                      (:form . "Called") (:value . "Value")
                                      (:explanation . "Explanation")))
      (when (and (plist-member details key)
                 (not (and compares (memq key '(:form :value))))
                 (or (eq key :value) (plist-get details key)))
        (push (format "%s: %s" label (eland-failure--brief (plist-get details key))) lines)))
    `(:message ,(string-join (nreverse lines) "\n")
               ,@(when compares
                   ;; The operand that is written as a constant is the expected one.
                   (if (and (macroexp-const-p (nth 1 (cadr assertion)))
                            (not (macroexp-const-p (nth 2 (cadr assertion)))))
                       (eland-failure--comparison (nth 1 form) (nth 2 form))
                     (eland-failure--comparison (nth 2 form) (nth 1 form)))))))

(defun eland-failure-of-ert (test result file)
  "Describe the unexpected RESULT of the ERT TEST, which was run for FILE."
  (let* ((file (string-remove-suffix "c" (or (ert-test-file-name test) file)))
         (named (eland-failure--find (cdr (eland-failure--source file))
                                     (lambda (form) (eq (cadr form) (ert-test-name test)))))
         (definition (or (seq-find (lambda (form) (eq (bare-symbol (car form)) 'ert-deftest)) named)
                         (car named))))
    (if (not (ert-test-result-with-condition-p result))
        `(:message ,(if (ert-test-passed-p result)
                        "The test passed, but is expected to fail"
                      "The test was left by a non-local exit")
                   ,@(eland-failure--place file definition))
      (pcase (ert-test-result-with-condition-condition result)
        (`(ert-test-failed (,(and assertion `(,(or 'should 'should-not 'should-error) . ,_)) . ,details))
         (append (eland-failure--of-assertion assertion details)
                 (eland-failure--place
                  file (or (eland-failure--find-assertion definition assertion result) definition))))
        (condition
         (let ((calls (eland-failure--calls (ert-test-result-with-condition-backtrace result))))
           `(:message ,(error-message-string condition)
                      :backtrace ,(eland-failure--backtrace calls)
                      ,@(eland-failure--place
                         file (or (eland-failure--find-call definition calls) definition)))))))))

;;;; Buttercup

(defun eland-failure--of-expectation (text)
  "Return the comparison that TEXT, from a failed expectation, tells of."
  (when (string-match "to be [`‘]\\(?:equal\\|eq\\)['’] to [`‘]" text)
    (ignore-errors
      (let ((expected (read-from-string text (match-end 0))))
        (and (string-match "but instead it was [`‘]" text (cdr expected))
             (eland-failure--comparison (car expected)
                                        (car (read-from-string text (match-end 0)))))))))

(defun eland-failure-of-spec (spec file)
  "Describe the failure of the Buttercup SPEC, which was run for FILE."
  (let* ((find (lambda (tree description)
                 (eland-failure--find tree (lambda (form) (equal (cadr form) description)))))
         (forms (cdr (eland-failure--source file)))
         (suite (buttercup-suite-description (buttercup-spec-parent spec)))
         (definition (car (funcall find (or (funcall find forms suite) forms)
                                   (buttercup-spec-description spec))))
         (cause (buttercup-spec-failure-description spec)))
    (if (stringp cause)
        (let* ((quoted (string-replace "’" "'" cause))
               (expectation
                (car (eland-failure--find
                      definition
                      (lambda (form)
                        (and (eq (car form) 'expect)
                             (let ((print-symbols-bare t))
                               (string-search (format "%S'" (cadr form)) quoted))))))))
          `(:message ,cause
                     ,@(eland-failure--of-expectation quoted)
                     ,@(eland-failure--place file (or expectation definition))))
      (let ((calls (mapcar #'cdr (seq-filter #'car-safe (reverse (buttercup-spec-failure-stack spec))))))
        `(:message ,(pcase cause
                      (`(error ,(and condition (pred consp))) (error-message-string condition))
                      (_ (eland-failure--brief cause)))
                   :backtrace ,(eland-failure--backtrace calls)
                   ,@(eland-failure--place
                      file (or (eland-failure--find-call definition calls) definition)))))))

;;;; Loading

(defun eland-failure-while-loading (failure)
  "Describe the error FAILURE, from a handler that runs where it was signaled."
  (let* ((frames (cddr (backtrace-get-frames #'eland-failure-while-loading)))
         (reading (seq-find (lambda (frame) (eq (backtrace-frame-fun frame) 'eval-buffer)) frames))
         (buffer (and reading (car (backtrace-frame-args reading)))))
    (list :message (error-message-string failure)
          :backtrace (eland-failure--backtrace (eland-failure--calls frames))
          :file (and (buffer-live-p buffer) (nth 2 (backtrace-frame-args reading)))
          :line (and (buffer-live-p buffer)
                     (with-current-buffer buffer
                       (save-excursion
                         (with-syntax-table emacs-lisp-mode-syntax-table
                           (let ((parse-sexp-ignore-comments t))
                             (ignore-errors (backward-sexp))))
                         (line-number-at-pos)))))))

(provide 'eland-failure)

;;; eland-failure.el ends here
