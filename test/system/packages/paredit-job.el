;;; paredit-job.el --- Edit lists by their structure  -*- lexical-binding: t -*-

(require 'paredit)

(switch-to-buffer "lists")
(emacs-lisp-mode)
(paredit-mode)
(dolist (keys '("(let SPC ((a SPC 1)) C-j (f SPC a SPC \"x\"" "C-}" "C-)" "M-b M-(" "M-s" "M-S" "M-J" "M-;" "C-a C-k"))
  (condition-case failure
      (execute-kbd-macro (kbd keys))
    (error (print failure)))
  (print (list (buffer-substring-no-properties (point-min) (point-max)) (point))))
