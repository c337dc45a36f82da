;;; eland-test.el --- Run one file of tests for eland test  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; The request names a file of ERT or Buttercup tests.  Events say when
;; each test starts and how it ends.  The command keeps the time: it
;; ends this process if a test takes too long, and starts another that
;; skips the tests that have had their turn.

;;; Code:

(require 'ert)
(require 'eland-link)

;; Most runs need none of these, and loading them takes longer than most tests.
(let ((failure (expand-file-name "eland-failure.el" (file-name-directory load-file-name)))
      (coverage (expand-file-name "eland-coverage.el" (file-name-directory load-file-name))))
  (autoload 'eland-failure-while-loading failure)
  (autoload 'eland-failure-of-ert failure)
  (autoload 'eland-failure-of-spec failure)
  (autoload 'eland-coverage-start coverage)
  (autoload 'eland-coverage-report coverage))

(defvar buttercup-reporter)
(defvar buttercup-color)
(defvar buttercup-suites)
(declare-function buttercup-run "ext:buttercup")
(declare-function buttercup-mark-skipped "ext:buttercup")
(declare-function buttercup-spec-full-name "ext:buttercup")
(declare-function buttercup-spec-status "ext:buttercup")

(defvar eland-test--request nil
  "What the command has asked for.")

(defvar eland-test--seen 0
  "How many tests have matched the filter so far.")

(defun eland-test--wanted-p (name)
  "Return non-nil if the test called NAME, the next in order, is to be run."
  (let ((case-fold-search nil))
    (and (string-match-p (or (plist-get eland-test--request :filter) "") name)
         (> (setq eland-test--seen (1+ eland-test--seen))
            (plist-get eland-test--request :skip)))))

(defun eland-test--load-source (operation &rest arguments)
  "Do OPERATION with ARGUMENTS, but load a source file for a compiled one."
  (let ((inhibit-file-name-handlers
         (cons #'eland-test--load-source inhibit-file-name-handlers))
        (inhibit-file-name-operation operation))
    (apply operation (substring (car arguments) 0 -1) (cdr arguments))))

(put 'eland-test--load-source 'operations '(file-exists-p load))

(defun eland-test--load (file)
  "Load FILE and what must come before it.
Return nil, or a description of the error that stopped it."
  (catch 'eland-test--failed
    (handler-bind ((error (lambda (failure)
                            (throw 'eland-test--failed
                                   (eland-failure-while-loading failure)))))
      (string-match-p (or (plist-get eland-test--request :filter) "") "")
      (when (plist-get eland-test--request :buttercup)
        (require 'buttercup))
      ;; Some files end by running their own tests.
      (cl-letf (((symbol-function 'ert-run-tests-batch-and-exit) #'ignore)
                ((symbol-function 'ert-run-tests-batch) #'ignore))
        (dolist (library (plist-get eland-test--request :load))
          (load library nil t t))
        (load file nil t t))
      nil)))

(defun eland-test--ert-tests (file)
  "Return the ERT tests to run for FILE.
Those of other files that it loads are run with those files."
  (let ((others (remove file (plist-get eland-test--request :testFiles))))
    (seq-filter (lambda (test)
                  (let ((home (ert-test-file-name test)))
                    (and (not (member (and home (file-name-with-extension home "el")) others))
                         (eland-test--wanted-p (symbol-name (ert-test-name test))))))
                (ert-select-tests t t))))

(defun eland-test--run-ert (tests file)
  "Run TESTS, which come from FILE, and report each."
  (ert-run-tests
   `(member ,@tests)
   (lambda (event &optional _statistics test result)
     (pcase event
       ('test-started
        (eland-link-send :event "start" :name (symbol-name (ert-test-name test))))
       ('test-ended
        (eland-link-send :event "over")
        (apply #'eland-link-send :event "end"
               (cond ((ert-test-skipped-p result) '(:status "skipped"))
                     ((ert-test-result-expected-p test result) '(:status "passed"))
                     (t `(:status "failed"
                                  :failure ,(eland-failure-of-ert test result file))))))))))

(defun eland-test--select-specs ()
  "Return the Buttercup specs to run, and have the others skipped."
  (let (specs)
    (when (bound-and-true-p buttercup-suites)
      (buttercup-mark-skipped
       (lambda (spec)
         (not (and (eland-test--wanted-p (buttercup-spec-full-name spec))
                   (push spec specs))))))
    specs))

(defun eland-test--run-specs (specs file)
  "Run the Buttercup SPECS, which come from FILE, and report each."
  (let ((buttercup-color nil)
        (buttercup-reporter
         (lambda (event spec)
           (pcase (and (memq spec specs) event)
             ('spec-started
              (eland-link-send :event "start" :name (buttercup-spec-full-name spec)))
             ('spec-done
              (eland-link-send :event "over")
              (apply #'eland-link-send :event "end"
                     (pcase (buttercup-spec-status spec)
                       ('passed '(:status "passed"))
                       ('pending '(:status "skipped"))
                       (_ `(:status "failed"
                                    :failure ,(eland-failure-of-spec spec file))))))))))
    (buttercup-run t)))

(defun eland-test-main ()
  "Run the tests that `eland test' asks for."
  (let* ((request (setq eland-test--request (eland-link-receive)))
         (file (plist-get request :file))
         (covered (plist-get request :cover)))
    (setq backtrace-on-error-noninteractive nil)
    (eland-link-set-up request)
    (when-let* ((compiled (plist-get request :bypass)))
      (push (cons (concat "\\`" (regexp-opt compiled) "\\'") #'eland-test--load-source)
            file-name-handler-alist))
    (when covered
      (eland-coverage-start covered))
    (if-let* ((failure (eland-test--load file)))
        (eland-link-send :event "unloadable" :failure failure)
      (let* ((tests (eland-test--ert-tests file))
             (specs (eland-test--select-specs)))
        (eland-link-send :event "loaded" :count (+ (length tests) (length specs)))
        (when tests
          (eland-test--run-ert tests file))
        (when specs
          (eland-test--run-specs specs file))))
    (eland-link-send :event "done" :coverage (and covered (eland-coverage-report)))))

(provide 'eland-test)

;;; eland-test.el ends here
