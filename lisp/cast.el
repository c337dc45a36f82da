;;; cast.el --- Write components for eland cast in Lisp  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: GPL-3.0-or-later

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: lisp, tools

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; A LISP component is a file that calls `cast-define-component'.  It has an
;; Eland of its own, so its state is ordinary variables and buffers.
;;
;; Data is what `json-serialize' takes: plists, vectors, strings, numbers,
;; t, :false and :null.  An address is an id, which is in the component's own
;; subarchitecture, or a plist with :id and :subarchitecture, as entries and
;; changes are.
;;
;; Lisp does one thing at a time.  Events are handled when the :run function
;; has returned, or is in `cast-sleep'.  Timers and process filters run
;; whenever the component has nothing else to do.

;;; Code:

(declare-function cast--exchange "ext:eland" (line wait-ms))

(define-error 'cast-error "CAST error")
(define-error 'cast-exists "Entry exists" 'cast-error)
(define-error 'cast-missing "No such entry or task" 'cast-error)
(define-error 'cast-consistency "Entry has changed" 'cast-error)
(define-error 'cast-locked "Entry is locked" 'cast-error)
(define-error 'cast-not-locked "Entry is not locked" 'cast-error)
(define-error 'cast-forbidden "Not allowed in this role" 'cast-error)
(define-error 'cast-stopped "Component is stopping" 'cast-error)

(defvar cast-id nil "This component's id.")
(defvar cast-subarchitecture nil "The name of this component's subarchitecture, or nil.")

(defvar cast--args nil "The arguments, as a plist with keys such as :--log.")
(defvar cast--definitions nil "Alist of the names and hooks of the components that are loaded.")
(defvar cast--hooks nil "The hooks of the component that runs.")
(defvar cast--handlers (make-hash-table) "The function of each subscription.")
(defvar cast--last-id 0 "The last number given to a request or a subscription.")
(defvar cast--inbox nil "Requests to this component that have yet to be served, oldest first.")
(defvar cast--stopping nil "Whether the request to stop has arrived.")

(defconst cast--poll-ms 20 "How often timers and processes get a turn, if there are any.")

;;;; The protocol

(defun cast--transfer (message wait-ms)
  "Send MESSAGE, unless it is nil, and wait at most WAIT-MS for one in return.
Return that if it is a reply.  A request is put in the inbox."
  (let* ((line (cast--exchange (and message (decode-coding-string (json-serialize message) 'utf-8-unix t))
                               wait-ms))
         (received (and line (json-parse-string line :object-type 'plist)))
         (method (plist-get received :method)))
    (when (equal method "exit")
      (kill-emacs 0))
    (when (equal method "stop")
      (setq cast--stopping t))
    (if (not method)
        received
      (setq cast--inbox (nconc cast--inbox (list received)))
      nil)))

(defun cast--call (method &rest params)
  "Ask for METHOD with the plist PARAMS, and return the result."
  (let* ((id (setq cast--last-id (1+ cast--last-id)))
         (reply (cast--transfer (list :id id :method method :params params) 60000)))
    (while (not (eql (plist-get reply :id) id))
      (setq reply (cast--transfer nil 60000)))
    (let* ((failure (plist-get reply :error))
           (condition (and failure (intern-soft (concat "cast-" (plist-get failure :code))))))
      (when failure
        (signal (if (get condition 'error-conditions) condition 'cast-error)
                (list (plist-get failure :message)))))
    (let ((result (plist-get reply :result)))
      (unless (memq result '(:null :false))
        result))))

(defun cast--idle (seconds)
  "Wait at most SECONDS for a request, and give timers and processes their turn."
  (let ((busy (or timer-list (process-list)))
        (wait-ms (ceiling (* 1000 seconds))))
    (cast--transfer nil (if busy (min wait-ms cast--poll-ms) wait-ms))
    (when busy
      (accept-process-output nil 0))))

(defun cast--run-hook (key &rest args)
  "Call the component's function for KEY, if it has one, with ARGS."
  (let ((hook (plist-get cast--hooks key)))
    (when hook
      (apply hook args))))

(defun cast--dispatch (method params)
  "Do what the request METHOD with PARAMS asks for."
  (pcase method
    ("configure"
     (setq cast-id (plist-get params :id)
           cast-subarchitecture (let ((name (plist-get params :subarchitecture))) (and (stringp name) name))
           cast--args (plist-get params :args))
     (cast--run-hook :configure))
    ("start" (cast--run-hook :start))
    ("run" (cast--run-hook :run))
    ("stop" (cast--run-hook :stop))
    ("change" (funcall (gethash (plist-get params :subscription) cast--handlers #'ignore)
                       (plist-get params :change)))
    ("proposal" (funcall (or (plist-get cast--hooks :proposal) (error "A task manager needs a :proposal function"))
                         params))
    ("taskEnded" (cast--run-hook :task-ended params))))

(defun cast--serve-next ()
  "Serve the oldest request in the inbox."
  (let ((request (pop cast--inbox)))
    (cast--transfer
     (append (list :id (plist-get request :id))
             (condition-case failure
                 (progn (cast--dispatch (plist-get request :method) (plist-get request :params))
                        (list :result :null))
               (error (list :error (list :code "failed" :message (error-message-string failure))))))
     0)))

(defun cast--main (file name)
  "Load FILE, and be its component NAME for ever.
An empty NAME is the file's own component."
  (load file nil t t)
  (let ((wanted (if (equal name "") (file-name-base file) name)))
    (setq cast--hooks
          (cdr (or (assq (intern wanted) cast--definitions)
                   (and (equal name "") (length= cast--definitions 1) (car cast--definitions))
                   (error "%s does not define the component %s" file wanted)))))
  (while t
    (if cast--inbox
        (cast--serve-next)
      (cast--idle 60))))

;;;; Being a component

(defun cast-define-component (name &rest hooks)
  "Define the class of components NAME, a symbol, by the plist HOOKS.
The functions under :configure, :start, :run and :stop take no arguments.
A task manager also has :proposal, which gets a plist with :task, :source,
:name and :data, and may have :task-ended, which gets one with :state and
:outcome in place of :data.  An error that escapes from any is a crash."
  (declare (indent 1))
  (let ((rest hooks))
    (while rest
      (unless (memq (car rest) '(:configure :start :run :stop :proposal :task-ended))
        (error "A component has no hook %S" (car rest)))
      (setq rest (cddr rest))))
  (setf (alist-get name cast--definitions) hooks)
  name)

(defun cast-arg (key &optional default)
  "Return the value of the argument KEY, such as \"--log\", or else DEFAULT."
  (or (plist-get cast--args (intern (concat ":" key))) default))

(defun cast-sleep (seconds)
  "Handle events for SECONDS.  Return t, or at once nil if told to stop."
  (let ((end (+ (float-time) seconds)))
    (cast--transfer nil 0)
    (while (and (not cast--stopping)
                (progn (if cast--inbox
                           (cast--serve-next)
                         (cast--idle (max 0 (- end (float-time)))))
                       (< (float-time) end))))
    (not cast--stopping)))

(defun cast--log (level format args)
  "Write FORMAT with ARGS to the log at LEVEL."
  (cast--transfer (list :method "log" :params (list :level level :text (apply #'format format args))) 0)
  nil)

(defun cast-print (format &rest args)
  "Write FORMAT with ARGS to the log."
  (cast--log "print" format args))

(defun cast-log (format &rest args)
  "Write FORMAT with ARGS to the log, if the component has --log or --debug."
  (cast--log "log" format args))

(defun cast-debug (format &rest args)
  "Write FORMAT with ARGS to the log, if the component has --debug."
  (cast--log "debug" format args))

(defun cast-shutdown (&optional status)
  "Stop the whole system, which exits with STATUS or 0."
  (cast--call "shutdown" :status (or status 0)))

;;;; Working memory

(defun cast--name (value)
  "Return VALUE as the protocol wants it: a symbol as its name, and nil as null."
  (cond ((null value) :null)
        ((symbolp value) (symbol-name value))
        (t value)))

(defun cast--call-at (method address &rest params)
  "Ask for METHOD on the entry at ADDRESS, with PARAMS."
  (let ((place (if (listp address) address (list :id address))))
    (apply #'cast--call method
           :id (cast--name (plist-get place :id))
           :subarchitecture (cast--name (plist-get place :subarchitecture))
           params)))

(defun cast-add (type data &optional address)
  "Add an entry of TYPE with DATA at ADDRESS, and return its address.
Where ADDRESS gives no id, a new one is made."
  (cast--call-at "add" address :type (cast--name type) :data data))

(defun cast-overwrite (address data)
  "Put DATA in the entry at ADDRESS, and return its new version.
Signal `cast-consistency' unless this component has seen the last version."
  (cast--call-at "overwrite" address :data data))

(defun cast-delete (address)
  "Delete the entry at ADDRESS."
  (cast--call-at "delete" address))

(defun cast-get (address)
  "Return the entry at ADDRESS.
It is a plist with :id, :subarchitecture, :type, :version and :data."
  (cast--call-at "get" address))

(defun cast-data (address)
  "Return the data of the entry at ADDRESS."
  (plist-get (cast-get address) :data))

(defun cast-exists-p (address)
  "Return t if there is an entry at ADDRESS."
  (cast--call-at "exists" address))

(defun cast-query (type &optional subarchitecture limit)
  "List at most LIMIT entries of TYPE in SUBARCHITECTURE, the newest first."
  (append (cast--call "query" :type (cast--name type) :subarchitecture (cast--name subarchitecture)
                      :limit (or limit :null))
          nil))

(defun cast-lock (address &optional level)
  "Lock the entry at ADDRESS, waiting until no other component has it locked.
LEVEL is `overwrite' (the default), `delete' or `read'.  Each also guards
against what those before it do."
  (cast--call-at "lock" address :level (cast--name level)))

(defun cast-try-lock (address &optional level)
  "Like `cast-lock' of ADDRESS at LEVEL, but return nil rather than wait."
  (cast--call-at "lock" address :level (cast--name level) :wait :false))

(defun cast-unlock (address)
  "Undo the last lock on the entry at ADDRESS."
  (cast--call-at "unlock" address))

(defun cast-subscribe (filter function)
  "Call FUNCTION with each change that matches FILTER, and return the subscription.
FILTER is a plist with any of :operation (`add', `overwrite' or `delete'),
:source, :id, :subarchitecture, :type and :scope (`local' or `global').
A change is a plist with the first five of those, and :version."
  (let ((subscription (setq cast--last-id (1+ cast--last-id))))
    (cast--call "subscribe" :subscription subscription
                :filter (mapcar (lambda (item) (if (keywordp item) item (cast--name item))) filter))
    (puthash subscription function cast--handlers)
    subscription))

(defun cast-unsubscribe (subscription)
  "End SUBSCRIPTION."
  (remhash subscription cast--handlers)
  (cast--call "unsubscribe" :subscription subscription))

;;;; Tasks

(defun cast-propose (name &optional data)
  "Propose a task called NAME, with DATA, and return it."
  (cast--call "propose" :name (cast--name name) :data (or data :null)))

(defun cast-decision (task &optional no-wait)
  "Wait for the decision on TASK, and return `adopted' or `rejected'.
With NO-WAIT, return `waiting' if there is none yet."
  (intern (cast--call "decision" :task task :wait (if no-wait :false t))))

(defun cast-complete (task &optional outcome)
  "Tell the task manager that the adopted TASK is done, with the data OUTCOME."
  (cast--call "complete" :task task :outcome (or outcome :null)))

(defun cast-retract (task)
  "Withdraw TASK."
  (cast--call "retract" :task task))

(defun cast-decide (task state)
  "As a task manager, give TASK the STATE `adopted' or `rejected'.
Return nil if it is no longer waiting."
  (cast--call "decide" :task task :state (cast--name state)))

(provide 'cast)

;;; cast.el ends here
