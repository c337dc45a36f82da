;;; eland-dump.el --- The Lisp side of "eland dump"  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: internal

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; A run has been through Emacs's start-up, and so has taken on settings from its surroundings.
;; This sees to it that each run of the image takes them from its own.

;;; Code:

(defvar eland-dump--settings nil
  "The options that start-up evaluates, each with the value that it gave them.")

(defvar eland-dump--load-path nil
  "The `load-path' that the run started with.")

(defvar eland-dump--folders nil
  "The folders that the image adds to `load-path', as bytes.")

(defun eland-dump--restore-folders ()
  "Put `eland-dump--folders' on `load-path'."
  (setq load-path (append eland-dump--folders load-path)))

(defun eland-dump-begin ()
  "Note the state of the run before anything is loaded."
  (setq eland-dump--load-path (copy-sequence load-path)
        eland-dump--settings (mapcar (lambda (option) (cons option (default-value option)))
                                     (get 'custom-delayed-init-variables 'preloaded-value))))

(defun eland-dump--prepare ()
  "Make the run fit to be dumped, and return the name of the file to write."
  (setq custom-delayed-init-variables nil)
  (dolist (setting (reverse eland-dump--settings))
    (when (equal (default-value (car setting)) (cdr setting))
      (push (car setting) custom-delayed-init-variables)))
  (dolist (folder (reverse load-path))
    (when (and folder (not (member folder eland-dump--load-path)))
      (push (encode-coding-string (expand-file-name folder) 'utf-8) eland-dump--folders)))
  (when eland-dump--folders
    (add-hook 'after-pdump-load-hook #'eland-dump--restore-folders -90))
  (setq eland-dump--settings nil
        eland-dump--load-path nil)
  (with-current-buffer (messages-buffer)
    (let ((inhibit-read-only t))
      (erase-buffer)))
  (pop command-line-args-left))

(defun eland-dump-image ()
  "Write an image to the file that is next on the command line."
  (dump-emacs-portable (eland-dump--prepare)))

(defun eland-dump-executable ()
  "Write an executable image to the file that is next on the command line."
  (dump-emacs (eland-dump--prepare) nil))

(provide 'eland-dump)

;;; eland-dump.el ends here
