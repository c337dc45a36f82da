;;; audience-member.el --- Reacts to jokes  -*- lexical-binding: t -*-

(require 'cast)

(defun audience-member-react (change)
  "React to the joke that CHANGE has added."
  (let ((reaction (cast-arg "--reaction" "...")))
    (cast-log "%s" reaction)
    (cast-add "Reaction" (plist-put (cast-data change) :reaction reaction))))

(cast-define-component 'audience-member
  :start (lambda () (cast-subscribe '(:type "Joke" :operation add) #'audience-member-react)))

;;; audience-member.el ends here
