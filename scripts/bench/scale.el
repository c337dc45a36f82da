;;; scale.el --- Work whose cost should grow no faster than its size  -*- lexical-binding: t -*-

;; Each case takes a size and returns a summary, which has to be the same on GNU Emacs and on Eland.

(defvar scale-seed 1)

(defun scale-random (limit)
  "Return the next of a fixed series of numbers below LIMIT."
  (setq scale-seed (% (* scale-seed 48271) 2147483647))
  (% scale-seed limit))

(defun scale-go-anywhere ()
  (goto-char (1+ (scale-random (buffer-size)))))

(defun scale-file (_size)
  "Read, search, edit and write the file that the driver has made."
  (insert-file-contents "text")
  (let ((lines (count-lines (point-min) (point-max)))
        (numbers 0))
    (while (re-search-forward "\\<[0-9]+7\\>" nil t)
      (setq numbers (1+ numbers)))
    (goto-char (point-min))
    (while (search-forward "needle" nil t)
      (replace-match "pin and thread" t t))
    (dotimes (_ 100)
      (scale-go-anywhere)
      (insert "edit")
      (delete-char -2))
    (let ((coding-system-for-write 'utf-8))
      (write-region nil nil "copy" nil 'quiet))
    (list lines numbers (buffer-size) (file-attribute-size (file-attributes "copy")))))

(defalias 'scale-accented-file #'scale-file)

(defun scale-long-line (size)
  "Match regexps across one line of SIZE characters."
  (dotimes (_ (/ size 10))
    (insert "some text "))
  (insert "end")
  (mapcar (lambda (regexp)
            (goto-char (point-min))
            (re-search-forward regexp nil t))
          '("^[^\n]*$" "e[mn]d\\'" "[0-9]+" "\\_<end\\_>" "^.*?end" "\\(foo\\|bar\\)[a-z]")))

(defun scale-fill-and-edit (count make-one)
  "Call MAKE-ONE on COUNT places in a new text, and then make COUNT edits all over it."
  (dotimes (_ count)
    (insert "some text\n"))
  (dotimes (index count)
    (funcall make-one (1+ (* 10 index))))
  (dotimes (index count)
    (goto-char (1+ (* 10 index)))
    (insert "ab")
    (delete-char 2)))

(defun scale-overlays (count)
  (scale-fill-and-edit count (lambda (start) (overlay-put (make-overlay start (+ start 5)) 'face 'bold)))
  (let ((found 0))
    (dotimes (_ count)
      (scale-go-anywhere)
      (setq found (+ found (length (overlays-at (point))) (- (next-overlay-change (point)) (point)))))
    (remove-overlays)
    found))

(defun scale-properties (count)
  (scale-fill-and-edit count (lambda (start) (put-text-property start (+ start 5) 'number start)))
  (let ((sum 0))
    (dotimes (_ count)
      (scale-go-anywhere)
      (setq sum (+ sum (or (get-text-property (point) 'number) (next-property-change (point)) 0))))
    (list sum (length (object-intervals (buffer-string))))))

(defun scale-markers (count)
  "Keep COUNT markers through a thousand edits: each edit costs GNU Emacs time for every marker."
  (dotimes (_ count)
    (insert "some text\n"))
  (let ((markers (mapcar (lambda (index) (copy-marker (1+ (* 10 index)))) (number-sequence 0 (1- count)))))
    (dotimes (_ 1000)
      (scale-go-anywhere)
      (insert "ab")
      (delete-char -1))
    (apply #'+ markers)))

(defun scale-run (name size)
  "Print the summary of the case NAME at SIZE, its seconds, and the peak memory in kilobytes."
  (let* ((start (float-time))
         (summary (with-temp-buffer (funcall (intern (concat "scale-" name)) size)))
         (seconds (- (float-time) start)))
    (with-temp-buffer
      (insert-file-contents "/proc/self/status")
      (re-search-forward "^VmHWM:[ \t]*\\([0-9]+\\)")
      (princ (format "%S\n%f\n%s\n" summary seconds (match-string 1))))))

;;; scale.el ends here
