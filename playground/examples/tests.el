(require 'ert)

(defun palindromep (text)
  (let ((letters (downcase (replace-regexp-in-string "[^[:alpha:]]" "" text))))
    (equal letters (reverse letters))))

(ert-deftest ignores-case-and-punctuation ()
  (should (palindromep "No lemon, no melon!")))

(ert-deftest refuses-other-text ()
  (should-not (palindromep "Eland")))

;; The report appears under *Messages*.
(ert-stats-completed-expected (ert-run-tests-batch t))
