import path from 'node:path';
import { expect, test } from 'vitest';
import { evaluate, lisp, ROOT, run, scratch } from './run.ts';

const EXAMPLE = path.join(ROOT, 'examples/primitives/text.mjs');
const example = (forms, env = {}) => lisp(forms, { args: ['--primitives', EXAMPLE], env });

test('a primitive has its arity, its interactive spec and its docstring', () => {
  const forms = `
    (list (text-graphemes "né👍🏽") (text-join "a" "b" "c") (caught (text-graphemes)) (caught (text-graphemes 1))
          (mapcar #'func-arity '(text-insert-number text-join text-first)) (subr-primitive-p (symbol-function 'text-join))
          (with-temp-buffer (let ((current-prefix-arg 12345)) (call-interactively #'text-insert-number)) (buffer-string))
          (help-split-fundoc (documentation 'text-join) 'text-join))`;
  expect(example(forms)).toBe(
    '(("n" "é" "👍🏽") "a, b, and c" (wrong-number-of-arguments text-graphemes 0) (wrong-type-argument stringp 1) ' +
      '((1 . 2) (0 . many) (0 . unevalled)) t "12,345" ("(text-join &rest WORDS)" . "Join WORDS as an English sentence would."))',
  );
});

test('a variable keeps to its type, and the primitive sees its binding', () => {
  const forms = `
    (list (let ((text-grapheme-limit 1)) (text-graphemes "ab")) (caught (setq text-grapheme-limit "x"))
          (let ((text-join-with-or 5)) (list text-join-with-or (text-join "a" "b"))) (car (memq 'text-join-with-or byte-boolean-vars))
          (documentation-property 'text-grapheme-limit 'variable-documentation))`;
  expect(example(forms)).toBe(
    '(("a") (wrong-type-argument integerp "x") (t "a or b") text-join-with-or "The most graphemes to return.")',
  );
});

test.each(['off', 'eager'])('unevaluated arguments see their scope, with ELAND_JIT=%s and in byte code', (mode) => {
  const forms = `
    (let ((source '(lambda (x) (list (text-first (progn (setq x (concat x "!")) "") x (error "Too far"))
                                     x (catch 'out (text-first (throw 'out 1) "no"))))))
      (list (funcall (eval source t) "a") (funcall (let ((lexical-binding t)) (byte-compile source)) "b")))`;
  expect(example(forms, { ELAND_JIT: mode })).toBe('(("a!" "a!" 1) ("b!" "b!" 1))');
});

test('an exception is a Lisp error, and a module cannot stop an exit of Lisp', () => {
  const file = scratch({
    'a.cjs': `module.exports = ({ defun, call }) => {
      defun('fail', {}, () => { throw new Error('Oops'); });
      defun('swallow', { min: 1 }, (fn) => { try { call(fn); } catch { return 'swallowed'; } });
    };`,
  });
  const forms = "(list (caught (fail)) (catch 'out (swallow (lambda () (throw 'out 1)))) (text-join))";
  expect(lisp(forms, { args: ['--primitives', file('a.cjs'), '--primitives', EXAMPLE] })).toBe(
    '((js-error "Oops") 1 "")',
  );
});

test.each([
  ["defun('car', {}, () => 1)", 'car is built in already'],
  [
    "defun('f', { min: 2, max: 1 }, () => 1)",
    'The max of f must be "many", "unevalled", or a whole number from its min on',
  ],
  ["defun('f', { max: 'many', doc: 'Do.' }, () => 1)", 'The doc of f must end in a line like "usage: (f ARGS...)"'],
  ["defvar('v', 1.5, { type: 'integer' })", 'The value of v must be an integer'],
])('%s is refused', (declaration, cause) => {
  const file = scratch({ 'a.cjs': `module.exports = ({ defun, defvar }) => ${declaration};` })('a.cjs');
  const stderr = `eland: Cannot load the primitives in ${file}: ${cause}\n`;
  expect(evaluate('1', { args: ['--primitives', file] })).toEqual({ stdout: '', stderr, status: 1 });
});

test('an image keeps the variables of a module, and advice on its primitives', () => {
  const image = scratch()('my.image');
  const form = "(progn (setq text-join-with-or t) (advice-add 'text-join :filter-return #'upcase))";
  expect(run(['dump', '--primitives', EXAMPLE, '--eval', form, '-o', image]).status).toBe(0);
  expect(lisp('(text-join "a" "b")', { args: ['--dump-file', image, '--primitives', EXAMPLE] })).toBe('"A OR B"');
});
