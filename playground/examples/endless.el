;; Lisp runs in a worker, so the page stays alive. Press Stop.

(let ((inhibit-quit t)
      (turns 0))
  (while t
    (when (zerop (% turns 50000000))
      (message "Still going after %d turns" turns))
    (setq turns (1+ turns))))
