;;; recursion.el --- Ways to recurse without end  -*- lexical-binding: t -*-

(defun by-call (n) (if (< n 0) 0 (1+ (by-call (1+ n)))))
(defun by-tail-call (n) (by-tail-call (1+ n)))
(defun by-mapcar (n) (let ((m (1+ n))) (car (mapcar #'by-mapcar (list m)))))
(defun by-handler (n) (condition-case nil (1+ (by-handler (1+ n))) (arith-error 0)))
(defun by-clean-up (n) (unwind-protect (catch 'tag (funcall #'by-clean-up (1+ n))) (ignore)))
(defun by-rest (n &rest more) (when n (by-rest n 1 2 more)))
(defun by-apply (n) (apply #'by-apply (list n)))

(defconst recursions '(by-call by-tail-call by-mapcar by-handler by-clean-up by-rest by-apply))

(defun depths-reached ()
  (mapcar (lambda (recursion)
            (condition-case failure
                (funcall recursion 0)
              (excessive-lisp-nesting (cadr failure))))
          recursions))

(defun depths-as-source-and-byte-code ()
  (append (depths-reached)
          (progn (mapc #'byte-compile recursions)
                 (depths-reached))))
