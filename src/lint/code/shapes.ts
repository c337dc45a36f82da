/**
 * Which arguments of a special form or macro are code. A shape has a letter for each argument, and its
 * last letter stands for all the rest:
 *
 *   c  code                                 d  data, or not known
 *   v  a variable that gets bound           a  an argument list
 *   s  one binding: (VARIABLE CODE...)      b  a list of bindings
 *   i  the bindings of `if-let`             f  a list of local functions
 *   k  a clause of code, as in `cond`       p  a clause that starts with a pattern
 */
import { declared, type Definition } from './definitions.ts';

function shapes(shape: string, names: string): [string, string][] {
  return names.split(' ').map((name) => [name, shape]);
}

export const SHAPES: ReadonlyMap<string, string> = new Map([
  ...shapes('d', 'quote declare declare-function rx rx-define cl-defstruct defclass cl-declaim cl-declare'),
  ...shapes('c', 'when unless push pop setf setq-local setq-default setopt cl-incf cl-decf cl-pushnew cl-assert'),
  ...shapes('c', 'should should-not should-error thread-first thread-last with-memoization cl-return'),
  ...shapes('dc', 'defcustom defface defgroup defvar-keymap cl-block cl-return-from with-suppressed-warnings'),
  ...shapes('dc', 'rx-let cl-eval-when ignore-error define-minor-mode easy-menu-define cl-the easy-mmode-defmap'),
  ...shapes('dddc', 'define-derived-mode define-globalized-minor-mode define-global-minor-mode'),
  ...shapes('bc', 'let let* letrec dlet pcase-let pcase-let* cl-letf cl-letf* cl-symbol-macrolet lexical-let'),
  ...shapes('bkc', 'cl-do cl-do*'),
  ...shapes('dbc', 'named-let'),
  ...shapes('ic', 'if-let if-let* when-let when-let* and-let* while-let'),
  ...shapes('sc', 'dolist dotimes cl-dolist cl-dotimes seq-doseq pcase-dolist'),
  ...shapes('ac', 'lambda pcase-lambda cl-destructuring-bind cl-multiple-value-bind seq-let'),
  ...shapes('dac', 'defun defmacro defsubst cl-defun cl-defmacro cl-defsubst define-inline iter-defun ert-deftest'),
  ...shapes('dac', 'defun* defmacro* cl-defgeneric define-advice defadvice'),
  ...shapes('fc', 'cl-flet cl-flet* cl-labels cl-macrolet flet labels macrolet'),
  ...shapes('k', 'cond'),
  ...shapes('cp', 'pcase pcase-exhaustive cl-case cl-ecase cl-typecase cl-etypecase case ecase'),
  ...shapes('vcp', 'condition-case condition-case-unless-debug'),
]);

const CODE_SPECIFICATIONS = /^(?:form|body|def-form|def-body|place|gv-place)$/;
const CODE_PARAMETERS = /^(?:body\w*|forms?|expr\w*|exp|cond\w*|test|then|else|val|value|place)$/;

/** The shape of a macro, from its Edebug specification, or else from the names of its parameters. */
export function shapeOfMacro(macro: Definition): string {
  const specification = declared(macro, 'debug');
  if (specification?.name === 't') return 'c';
  const isFlat = specification?.kind === 'list' && specification.items.every((item) => item.kind !== 'vector');
  const items = (isFlat ? specification : macro.parameters)?.items ?? [];
  const pattern = isFlat ? CODE_SPECIFICATIONS : CODE_PARAMETERS;
  const letters = items.filter(({ name }) => !name.startsWith('&')).map(({ name }) => (pattern.test(name) ? 'c' : 'd'));
  return letters.join('') || 'd';
}

/** The likely shape of a form whose head is defined in no file that is known. */
export function guessShape(name: string): string {
  if (/(?:^|-)let\*?$/.test(name)) return 'bc';
  if (/(?:^|-)def(?:un|macro|method|test|ine-[a-z-]+)$/.test(name)) return 'ddc';
  if (/(?:^|-)lambda$/.test(name)) return 'ac';
  return /(?:^|-)(?:case|match)$/.test(name) ? 'cp' : 'c';
}
