(require 'cl-lib)

(cl-defstruct animal name weight)

(cl-defgeneric introduce (thing)
  (format "just %S" thing))

(cl-defmethod introduce ((thing animal))
  (format "%s, %d kg" (animal-name thing) (animal-weight thing)))

(mapcar #'introduce (list (make-animal :name "Eland" :weight 940) 42))

(defun simplify (expression)
  (pcase expression
    ((or `(+ 0 ,x) `(* 1 ,x)) (simplify x))
    (`(* 0 ,_) 0)
    (`(,operator . ,args) (cons operator (mapcar #'simplify args)))
    (_ expression)))

(simplify '(- (+ 0 (* 1 x)) (* 0 y)))

(macroexpand-all '(cl-loop for n below 10 when (cl-oddp n) collect n))
