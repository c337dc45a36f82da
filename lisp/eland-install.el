;;; eland-install.el --- Install a project's dependencies  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; The request lists what the project requires.  Whatever is neither part
;; of Emacs nor on the project's load path is installed by package.el in
;; the project's own folder.  The archives are asked only then.

;;; Code:

(require 'package)
(require 'eland-link)

(defun eland-install--missing-p (name version load-folders)
  "Return non-nil if VERSION of the package NAME is not at hand.
A library of that name in LOAD-FOLDERS will do, whatever its version."
  (not (or (package-installed-p name version)
           (locate-file (symbol-name name) load-folders '(".el" ".elc")))))

(defun eland-install--fetch (name version)
  "Install VERSION or later of the package NAME."
  (let ((offer (car (alist-get name package-archive-contents))))
    (cond ((null offer)
           (error "No archive has the package %s (tried %s)"
                  name (mapconcat #'cdr package-archives ", ")))
          ((version-list-< (package-desc-version offer) version)
           (error "The project needs %s %s, but the archives have only %s"
                  name (package-version-join version)
                  (package-version-join (package-desc-version offer)))))
    (package-install offer 'dont-select)
    (eland-link-send :installed (package-desc-full-name offer))))

(defun eland-install--run (request)
  "Install what is missing of the requirements in REQUEST."
  (let (missing)
    (dolist (requirement (plist-get request :requirements))
      (let ((name (intern (plist-get requirement :name)))
            (version (version-to-list (plist-get requirement :version))))
        (when (eland-install--missing-p name version (plist-get request :loadPath))
          (when (eq name 'emacs)
            (error "The project needs Emacs %s, and Eland is Emacs %s"
                   (package-version-join version) emacs-version))
          (push (cons name version) missing))))
    (when missing
      (eland-link-send :missing (mapconcat (lambda (entry) (symbol-name (car entry))) missing ", "))
      (package-refresh-contents)
      (pcase-dolist (`(,name . ,version) missing)
        (unless (package-installed-p name version)
          (eland-install--fetch name version))))))

(defun eland-install-main ()
  "Install what `eland test' asks for."
  (let ((request (eland-link-receive)))
    (setq package-user-dir (plist-get request :packages)
          package-gnupghome-dir (expand-file-name "gnupg" package-user-dir)
          package-directory-list nil)
    (when-let* ((archives (plist-get request :archives)))
      (setq package-archives (mapcar (lambda (entry) (cons (car entry) (cadr entry))) archives)))
    (condition-case failure
        (progn
          (package-initialize)
          (eland-install--run request)
          (eland-link-send :done t))
      (error (eland-link-send :error (error-message-string failure))))))

(provide 'eland-install)

;;; eland-install.el ends here
