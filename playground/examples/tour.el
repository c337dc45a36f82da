;; This is Emacs's own library. Change anything, then press Run.

(defun fibonacci (n)
  "Return the Nth Fibonacci number."
  (named-let next ((n n) (a 0) (b 1))
    (if (zerop n) a (next (1- n) b (+ a b)))))

(fibonacci 200)

(seq-group-by #'length '("gnu" "eland" "kudu" "oryx" "bongo"))

;; Buffers, regexps and the editing commands are all here.
(with-temp-buffer
  (insert "the quick brown fox")
  (goto-char (point-min))
  (re-search-forward (rx word-start "quick"))
  (transpose-words 1)
  (capitalize-region (point-min) (point-max))
  (buffer-string))

;; Libraries arrive when they are first needed.
(calc-eval "factor(x^2 - 5 x + 6)")

(message "Hello from Emacs %s" emacs-version)
