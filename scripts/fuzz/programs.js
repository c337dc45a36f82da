/** Control flow, closures and dynamic binding, as source and as byte code: what the compilers have to get right. */
import { choices, recursive, words } from './notation.js';

const FORM = `(progn (defvar fuzz-level 0) (defvar fuzz-trace nil) (setq fuzz-level 0 fuzz-trace nil)
  (let* ((source '(lambda (a b) (let ((c 1)) (list <expression*> a b c))))
         (f <preparation>))
    (list (catch 'x (catch 'y (condition-case e (funcall f <small> <argument>) (error (car e)))))
          fuzz-level fuzz-trace)))`;

export const rules = {
  'programs-form': [FORM.replace(/\s*\n\s*/g, ' ')],
  preparation: choices`
    (eval source t) | (eval source t) | (eval source nil)
    (byte-compile (eval source t))
  `,
  argument: words`<small> <small> 2.5 9007199254740991`,
  variable: words`a b c fuzz-level`,
  leaf: words`<variable> <variable> <small>`,
  tag: words`'x 'y`,
  expression: recursive`
    <leaf> | (<simple-operator> <expression> <expression>) | (setq <variable> <expression>)
    (if <condition> <expression> <expression>) | (cond (<condition> <expression>) (<condition> <expression*>) (t 0))
    (<sequencer> <expression*>) | (<binder> ((a <expression>) (<inner-variable> <expression>)) <expression*>)
    (let ((k 0)) (while (and (< (setq k (1+ k)) 4) <condition>) <expression*>) k)
    (catch <tag> <expression*>) | (if <condition> (throw <tag> <expression>) 0)
    (condition-case nil <expression> (<condition-name> <expression>)) | (/ <expression> <leaf>)
    (condition-case c <expression> (error 7) (:success <expression>))
    (unwind-protect <expression> (push <expression> fuzz-trace)) | (car (push <expression> fuzz-trace))
    (funcall (lambda (b &optional k) <expression*>) <expression>) | (apply #'+ <expression> (list <expression*>))
    (let ((g (lambda () <expression>))) <expression> (funcall g) (funcall g))
    (let (gs) (dolist (b '(1 2)) (push (lambda () <expression>) gs)) (apply #'+ (mapcar #'funcall gs)))
    (pcase <expression> (0 <expression>) (1 <expression>) ((or 2 3) 5) (_ <expression>))
    (handler-bind ((error (lambda (_) (push fuzz-level fuzz-trace)))) <expression>)
    (save-excursion <expression>) | (symbol-value 'fuzz-level) | (set 'fuzz-level <expression>)
  `,
  condition: recursive`
    (< <leaf> <leaf>) | (<comparison> <expression> <expression>) | (eql <expression> <leaf>) | (not <condition>)
    (and <condition*>) | (or <condition*>)
  `,
  'simple-operator': words`+ - + - max`,
  sequencer: words`progn prog1 and or`,
  binder: words`let let*`,
  'inner-variable': words`b c fuzz-level`,
  'condition-name': words`error arith-error void-variable`,
};
