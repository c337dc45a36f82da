;;; setup.el --- Lets one editor run many scripts  -*- lexical-binding: t -*-

;; Both editors visit the same files, so neither may leave traces there.
(setq create-lockfiles nil
      auto-save-default nil
      auto-save-list-file-prefix nil
      dired-free-space nil
      suggest-key-bindings nil
      minibuffer-message-timeout 0.1
      blink-matching-delay 0.1)
(defvar native-comp-jit-compilation nil)
(setq native-comp-jit-compilation nil)

;; The terminal's title counts the times that all keys have been dealt with.
(defvar scripts-pauses 0)
(run-with-idle-timer
 0.15 t
 (lambda ()
   (redisplay)
   (send-string-to-terminal (format "\e]2;pause %d\e\\" (setq scripts-pauses (1+ scripts-pauses))))))

(defvar scripts-cleanups nil
  "Functions that undo what the current script has set globally.")

(defun scripts-set (variable value)
  "Set VARIABLE to VALUE for the current script."
  (let ((old (default-value variable)))
    (push (lambda () (set-default variable old)) scripts-cleanups)
    (set-default variable value)))

(defun scripts-mode (mode)
  "Turn the global MODE on for the current script."
  (push (lambda () (funcall mode -1)) scripts-cleanups)
  (funcall mode 1))

(defun scripts-reset ()
  (when isearch-mode (isearch-done))
  (mapc #'funcall scripts-cleanups)
  (setq scripts-cleanups nil kill-ring nil)
  (mapc #'delete-frame (cdr (reverse (frame-list))))
  (delete-other-windows)
  (switch-to-buffer "*scratch*")
  (let ((kill-buffer-query-functions nil))
    (dolist (buffer (buffer-list))
      (unless (string-match-p "\\` \\|\\*scratch\\|\\*Messages" (buffer-name buffer))
        (with-current-buffer buffer (set-buffer-modified-p nil))
        (kill-buffer buffer))))
  (message nil))

(define-key input-decode-map "\e[999~"
            (lambda (_prompt)
              (run-at-time 0 nil #'scripts-reset)
              (top-level)))
