;;; org-exporter.el --- One of a pool that exports Org to HTML  -*- lexical-binding: t -*-

;;; Commentary:

;; Every exporter hears of every job, and the one that gets its lock does it.
;; An exporter that crashes loses the lock, and looks for open jobs when it
;; has been restarted.

;;; Code:

(require 'cast)
(require 'ox-html)

(defun org-exporter-export (org)
  "Return a plist with the :html of the text ORG, or with an :error."
  (condition-case failure
      (let ((inhibit-message t)
            (org-export-use-babel nil)
            (org-html-htmlize-output-type nil))
        (list :html (org-export-string-as org 'html)))
    (error (list :error (error-message-string failure)))))

(defun org-exporter-try (job)
  "Do the job at the address JOB, unless another exporter has it."
  ;; The publisher deletes a job as soon as it is done.
  (ignore-error cast-missing
    (when (cast-try-lock job)
      (let* ((data (cast-data job))
             (name (plist-get data :name))
             (org (plist-get data :org)))
        (when org
          (cast-log "%s" name)
          (cast-overwrite job (append (list :name name) (org-exporter-export org)))))
      (cast-unlock job))))

(cast-define-component 'org-exporter
  :start (lambda () (cast-subscribe '(:type "OrgJob" :operation add) #'org-exporter-try))
  :run (lambda () (mapc #'org-exporter-try (cast-query "OrgJob"))))

;;; org-exporter.el ends here
