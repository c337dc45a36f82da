;;; package-lint-job.el --- List the faults of a package  -*- lexical-binding: t -*-

(require 'package-lint)

(with-current-buffer (find-file-noselect "sample.el")
  (pp (package-lint-buffer)))
