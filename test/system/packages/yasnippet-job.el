;;; yasnippet-job.el --- Expand a snippet, fill it in and undo  -*- lexical-binding: t -*-

(require 'yasnippet)

(switch-to-buffer "snippets")
(emacs-lisp-mode)
(yas-minor-mode)
(yas-define-snippets
 'emacs-lisp-mode
 '(("def" "(defun ${1:name} (${2:argument})\n\"Use ${2:$(upcase yas-text)} in $1, `(+ 1 2)` times.\"\n$0)" "defun")))
(dolist (keys '("def TAB" "greet TAB" "whom TAB" "(princ SPC whom)" "C-_"))
  (execute-kbd-macro (kbd keys))
  (print (list (buffer-substring-no-properties (point-min) (point-max)) (point))))
