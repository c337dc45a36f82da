;;; driver.el --- evaluate the forms of a .forms file  -*- lexical-binding: t -*-

;; Runs unchanged on GNU Emacs and on Eland.  Each result is one line of ASCII on standard error,
;; which is not buffered, so the first form without a line is the one that crashed or hung.

(defun forms-driver--print (value)
  "Return VALUE as text, whatever a form has done to the printer's settings."
  (let ((float-output-format nil))
    (prin1-to-string value nil '(t (escape-newlines . t) (escape-control-characters . t) (escape-nonascii . t)))))

(defun forms-driver--evaluate (source)
  "Return the printed value of the form in SOURCE, or the error that it signals."
  (with-temp-buffer
    (condition-case failure
        (eval (car (read-from-string source)) t)
      (:success (forms-driver--print failure))
      (t (concat "signal: " (forms-driver--print failure))))))

(defun forms-driver--to-ascii (text)
  "Return TEXT with each character but printable ASCII as its code between two control characters."
  (mapconcat (lambda (char) (if (<= ?\s char ?~) (string char) (format "\2%x\3" char))) text ""))

(defun forms-driver-run (index source)
  "Evaluate SOURCE, the form numbered INDEX, and report its result."
  (let ((result (forms-driver--to-ascii (forms-driver--evaluate source))))
    (princ (format "\n\1%d %s\n" index result) #'external-debugging-output)))
