;;; storeutils.el --- Control of the store and its collector  -*- lexical-binding: t -*-

;; Copyright (C) 2026 The Eland contributors

;; Author: The Eland contributors
;; Keywords: internal

;; SPDX-License-Identifier: GPL-3.0-or-later

;;; Commentary:

;; The interface of Poplog's STOREUTILS module, under its own names.  The store is all the memory
;; that Eland has in use, and sizes are in words of 8 bytes.  docs/storage.md says where the
;; JavaScript engine allows only an approximation.

;;; Code:

(defvaralias '*max-store-size* 'store--max-size
  "The number of words that the store may grow to, or nil for no limit.
Growing further signals a MEMORY LIMIT error.")

(defvaralias '*min-store-size* 'store--min-size
  "How many words the store may fill before it is collected automatically.")

(defvaralias '*current-store-size* 'store--current-size
  "The number of words in use after the last garbage collection.")

(defvaralias '*gc-copy* 'store--copy
  "Whether garbage collections may move objects.
With nil, each one marks and sweeps the whole heap in place, which is slower.")

(defvaralias '*gc-hook* 'store--hook
  "A function to call without arguments after each garbage collection, or nil.")

(defvaralias '*gc-ratio* 'store--ratio
  "How heavily the time of garbage collections weighs, from 1 to 64.
The room between automatic collections expands until they take no more
than one part in this many of the time.")

(defvaralias '*gc-time* 'store--time
  "The processor time of automatic collections, in hundredths of a second.")

(defvaralias '*gc-verbose* 'store--verbose
  "Whether each garbage collection shows its time and the size of the store.")

(defvar *load-lock* nil
  "Whether the heap is locked after each file is loaded.
This is the default for the `:lock' argument of `load'.")

(defun gc (&rest keys)
  "Collect garbage now, and return nil.
KEYS give values of `*gc-copy*', `*gc-hook*' and `*gc-verbose*' for this
collection alone.

\(fn &key COPY HOOK VERBOSE)"
  (let ((*gc-copy* *gc-copy*)
        (*gc-hook* *gc-hook*)
        (*gc-verbose* *gc-verbose*))
    (storeutils--set-keys keys)
    (garbage-collect)
    nil))

(defun storeutils--set-keys (keys)
  "Set the variables that the keyword arguments KEYS of `gc' stand for.
Of two values for one keyword, the first counts."
  (when keys
    (let ((variable (alist-get (car keys) '((:copy . *gc-copy*) (:hook . *gc-hook*) (:verbose . *gc-verbose*)))))
      (unless variable
        (error "Keyword argument %S not one of (:copy :hook :verbose)" (car keys)))
      (unless (cdr keys)
        (error "Keyword argument %S has no value" (car keys)))
      (storeutils--set-keys (cddr keys))
      (set variable (cadr keys)))))

(defun gc-object (object)
  "Give up the storage of OBJECT, and return whether that was possible.
It is for a list that is neither pure nor locked.  Its cells are emptied,
so neither the list nor a tail of it may be used afterwards."
  (store--release object))

(defun lock-heap (&rest do-gc)
  "Treat every object that exists now as in use, until `unlock-heap'.
Collect garbage first, unless DO-GC is given and nil.  Return nil.

\(fn &optional (DO-GC t))"
  (when (storeutils--collects-p 'lock-heap do-gc)
    (gc))
  (store--lock))

(defun unlock-heap (&rest do-gc)
  "Let the objects that `lock-heap' has locked be collected again.
Then collect garbage, unless DO-GC is given and nil.  Return nil.

\(fn &optional (DO-GC t))"
  (let ((collects (storeutils--collects-p 'unlock-heap do-gc)))
    (store--unlock)
    (when collects
      (gc))))

(defun storeutils--collects-p (function arguments)
  "Return whether ARGUMENTS of FUNCTION ask for a collection."
  (when (cdr arguments)
    (signal 'wrong-number-of-arguments (list function (length arguments))))
  (or (null arguments) (car arguments)))

(defvar storeutils--lock-is-given nil
  "Whether a `load' is running whose `:lock' argument overrides `*load-lock*'.")

(defun storeutils--load (load file &rest arguments)
  "Call LOAD on FILE and ARGUMENTS, which may end in `:lock' and a flag.
With that flag, lock the heap once the file has been loaded."
  (let ((given (memq :lock arguments)))
    (if (/= (length given) 2)
        (apply load file arguments)
      (let ((loaded (let ((storeutils--lock-is-given t))
                      (apply load file (butlast arguments 2)))))
        (when (and loaded (cadr given))
          (lock-heap))
        loaded))))

(defun storeutils--lock-after-load (_file)
  "Lock the heap if `*load-lock*' asks for that."
  (when (and *load-lock* (not storeutils--lock-is-given))
    (lock-heap)))

(advice-add 'load :around #'storeutils--load)
(add-hook 'after-load-functions #'storeutils--lock-after-load 90)

(unless *gc-ratio*
  (setq *gc-ratio* 25))

(when (zerop *current-store-size*)
  (setq *current-store-size* (store--size)))

(provide 'storeutils)
(provide :storeutils)

;;; storeutils.el ends here
