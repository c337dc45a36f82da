;;; init.el --- Settings for a browser tab  -*- lexical-binding: t -*-

(setq inhibit-startup-screen t
      frame-background-mode 'dark)
(mapc #'frame-set-background-mode (frame-list))

;; A tab cannot run `ls', so Dired lists folders in Lisp.
(require 'ls-lisp)
(setq ls-lisp-use-insert-directory-program nil)

;; Org's links to mail, news and the web would load much, and lead nowhere.
(setq org-modules nil)

(custom-set-faces
 '(menu ((t :background "#35302a" :foreground "#a09585" :inverse-video nil)))
 '(mode-line ((t :background "#f0a35a" :foreground "#231709")))
 '(mode-line-inactive ((t :background "#35302a" :foreground "#a09585"))))
