;;; funny-man.el --- Supplies the punchline  -*- lexical-binding: t -*-

(require 'cast)

(defun funny-man-finish (change)
  "Finish the joke that CHANGE has added, if the task manager agrees."
  (let ((task (cast-propose "punchline"))
        (punchline (cast-arg "--punchline" "I forget")))
    (when (eq (cast-decision task) 'adopted)
      (cast-log "%s" punchline)
      (cast-overwrite change (plist-put (cast-data change) :punchline punchline))
      (cast-complete task "told"))))

(cast-define-component 'funny-man
  :start (lambda () (cast-subscribe '(:type "Joke" :operation add) #'funny-man-finish)))

;;; funny-man.el ends here
