;; Calc is Emacs's computer algebra system.

(require 'calc)
(setq calc-display-working-message nil)

(calc-eval "30!")
(calc-eval "expand((a + b)^4)")
(calc-eval "integ(x^2 exp(x), x)")
(calc-eval "solve([x + y = 10, x - y = 4], [x, y])")
(calc-eval "inv([[1, 2], [3, 4]])")
(calc-eval '("sqrt(2)" calc-internal-prec 50))
