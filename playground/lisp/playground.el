;;; playground.el --- Evaluate a text one form at a time  -*- lexical-binding: t -*-

(defconst playground--longest-result 20000)

(defvar playground--source (generate-new-buffer " *playground*")
  "The text that is being evaluated, with point before the next form.")

(defvar playground--form nil
  "The form that was read last.")

(defvar playground--environment nil
  "The lexical environment of the text's top level.")

(defun playground-begin (text)
  "Make TEXT the source of the forms to come."
  (setq playground--environment (list t))
  (with-current-buffer playground--source
    (erase-buffer)
    (set-syntax-table emacs-lisp-mode-syntax-table)
    (save-excursion (insert text))))

(defun playground-read ()
  "Read the next form, and return the start of its text, or nil at the end."
  (with-current-buffer playground--source
    (forward-comment (buffer-size))
    (unless (eobp)
      (let ((start (point)))
        (setq playground--form
              (condition-case failure
                  (read (current-buffer))
                (end-of-file
                 (error "The form on line %d is not closed" (line-number-at-pos start)))
                (invalid-read-syntax
                 (error "Invalid syntax on line %d: %s" (line-number-at-pos) (cadr failure)))))
        (buffer-substring-no-properties start (min (point) (+ start 200)))))))

(defun playground--print (value)
  "Return VALUE as text, on several lines if it is a long list."
  (let* ((print-circle (not (proper-list-p value)))
         (text (prin1-to-string value)))
    (cond ((length> text playground--longest-result)
           (concat (substring text 0 playground--longest-result) "…"))
          ((and (consp value) (< 44 (length text) 2000))
           (let ((fill-column 44))
             (string-trim-right (pp-to-string value))))
          (t text))))

(defun playground-evaluate ()
  "Evaluate the form that was read last, and return its value as text."
  ;; As in a file, a bare `defvar' holds for the forms after it.
  (when (and (eq (car-safe playground--form) 'defvar) (length= playground--form 2))
    (push (cadr playground--form) playground--environment))
  (playground--print (eval playground--form playground--environment)))

;;; playground.el ends here
