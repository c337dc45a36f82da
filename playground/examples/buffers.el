;; Sort, align and fill with the commands that you know from Emacs.

(with-temp-buffer
  (insert "\nkudu = 270\neland = 940\ndik-dik = 6\nwildebeest = 290\n")
  (sort-lines nil (point-min) (point-max))
  (let ((indent-tabs-mode nil))
    (align-regexp (point-min) (point-max) "\\(\\s-*\\)="))
  (buffer-string))

(with-temp-buffer
  (setq fill-column 36)
  (insert "The eland is the largest antelope, and the slowest, "
          "yet it can keep up a trot for hours.")
  (fill-paragraph)
  (buffer-string))

;; Major modes know how to indent.
(with-temp-buffer
  (insert "\n(defun greet (name)\n(when name\n(upcase name)))\n")
  (emacs-lisp-mode)
  (indent-region (point-min) (point-max))
  (substring-no-properties (buffer-string)))

;; Files live in memory.
(with-temp-file "/tmp/herd.txt" (insert "eland\nkudu\n"))
(file-attribute-size (file-attributes "/tmp/herd.txt"))
