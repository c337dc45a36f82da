;;; missing.el --- Print which entries of etc/DOC are defined, and how  -*- lexical-binding: t -*-

(with-temp-buffer
  (insert-file-contents (expand-file-name "DOC" doc-directory))
  (let (area)
    (while (re-search-forward "\^_\\([SFV]\\)\\(.+?\\)\\(?:\\.o\\)?$" nil t)
      (let ((kind (match-string 1))
            (symbol (intern (match-string 2))))
        (cond ((equal kind "S") (setq area symbol))
              ((and (equal kind "F") (subr-primitive-p (symbol-function symbol)))
               (princ (format "%s primitive %s %S%s\n" area symbol (func-arity symbol)
                              (if (commandp symbol) " command" ""))))
              ((and (equal kind "V") (boundp symbol))
               (princ (format "%s variable %s %s%s%s\n" area symbol
                              (if (special-variable-p symbol) "special" "plain")
                              (if (local-variable-if-set-p symbol) " local" "")
                              (if (memq symbol byte-boolean-vars) " boolean" "")))))))))

;;; missing.el ends here
