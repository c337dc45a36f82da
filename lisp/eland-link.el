;;; eland-link.el --- Talk to the eland command  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; The subcommands of `eland' run their Lisp in a child.  A request is
;; a line of JSON on standard input.  An event is a line of JSON on
;; standard output, after a token that tells it from other output.

;;; Code:

(defconst eland-link--token
  (prog1 (getenv "ELAND_LINK_TOKEN")
    (setenv "ELAND_LINK_TOKEN"))
  "What every event starts with.")

(defun eland-link-receive ()
  "Return the next request as a plist, or nil if there are no more."
  (when-let* ((line (ignore-error end-of-file
                      (let ((inhibit-interaction nil))
                        (read-from-minibuffer "")))))
    (json-parse-string line :object-type 'plist :array-type 'list
                       :null-object nil :false-object nil)))

(defun eland-link--unicode (text)
  "Return TEXT with an escape for each character that JSON cannot hold."
  (let ((text (string-to-multibyte text)))
    (save-match-data
      (replace-regexp-in-string
       "[^\0-\ud7ff\ue000-\U0010ffff]"
       (lambda (match)
         (let ((char (aref match 0)))
           (if (>= char #x3fff80)
               (format "\\%o" (logand char #xff))
             (format "\\x%x" char))))
       text t t))))

(defun eland-link--prepare (value)
  "Return VALUE in the form that `json-serialize' takes.
A list is a plist, whose entries that are nil are left out."
  (cond ((stringp value) (eland-link--unicode value))
        ((vectorp value) (vconcat (mapcar #'eland-link--prepare value)))
        ((consp value)
         (let (entries)
           (while value
             (let ((key (pop value))
                   (entry (pop value)))
               (when entry
                 (push key entries)
                 (push (eland-link--prepare entry) entries))))
           (nreverse entries)))
        (t value)))

(defun eland-link-send (&rest event)
  "Send EVENT, a plist, to the command."
  (let ((line (json-serialize (eland-link--prepare event))))
    (send-string-to-terminal (concat eland-link--token line "\n"))
    (flush-standard-output)))

(defun eland-link-set-up (request)
  "Make the project's libraries and dependencies loadable, as REQUEST says."
  (when-let* ((folder (plist-get request :packages)))
    (defvar package-directory-list)
    (setq package-user-dir folder
          package-directory-list nil)
    (package-activate-all))
  (setq load-path (append (plist-get request :loadPath)
                          load-path
                          (plist-get request :lastLoadPath))))

(provide 'eland-link)

;;; eland-link.el ends here
