import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { RULES } from '../../src/lint/rules/index.ts';
import { count, findings, worldWith } from './linting.ts';

const { raw } = String;
const documenting = (doc) => `(defun foo-it (size)\n  ${doc}\n  size)`;

describe("the manual's examples", () => {
  const page = fs.readFileSync(new URL('../../docs/lint.md', import.meta.url), 'utf8');
  const rows = page.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));

  function occurrences(rule, cell) {
    const example = cell.replace(/^`+|`+$/g, '').replaceAll('⏎', '\n');
    if (rule === 'file-name-length') return count(rule, '', { name: example, isClassic: true });
    if (rule === 'doc-key-count')
      return count(rule, documenting(`"${raw`\\[foo]`.repeat(cell.includes('21') ? 21 : 20)}"`));
    return count(rule, example.startsWith('"') ? documenting(example) : example, { isClassic: true });
  }

  test.each(RULES.map(({ name }) => name))('%s', (rule) => {
    const [, , , bad, good] = rows.find((row) => row[1] === `\`${rule}\``);
    expect([occurrences(rule, bad), occurrences(rule, good)]).toEqual([1, 0]);
  });
});

test('the classic rules are off by default', () => {
  expect(count('doc-star', '(defcustom foo-size 1 "The size.")')).toBe(0);
  expect(count('file-name-length', '', { name: 'foo-utilities.el' })).toBe(0);
});

test.each([
  ["'(next-line)", 0],
  ['(quote (next-line))', 0],
  ['`(a (next-line) ,(next-line) ,@(list (next-line)))', 2],
  ['"(next-line)" ; (next-line)', 0],
  ['[(next-line)]', 0],
  ['(let ((next-line 1) (a (next-line))) next-line)', 1],
  ['(lambda (next-line) 1) (defun foo (next-line) 1)', 0],
  ['(dolist (next-line lines) 1) (when-let (next-line 1) 1) (if-let* ((next-line 1) ((next-line))) 1)', 1],
  ['(cond (next-line 1) ((next-line) 2))', 1],
  ['(pcase a (`(next-line) 1)) (cl-case a ((next-line) 1) (next-line 2))', 0],
  ['(cl-flet ((next-line () 1)) (next-line)) (next-line)', 1],
  ['(cl-loop for (next-line) in a do (next-line))', 1],
  ['(cl-defmethod foo ((next-line string)) 1) (cl-defstruct foo (next-line 1))', 0],
  ['(condition-case nil 1 (next-line 2))', 0],
  ["(funcall #'next-line) (call-interactively #'next-line) (mapc #'(lambda (_) (next-line)) a)", 2],
  ['(with-temp-buffer (next-line)) (with-no-warnings (next-line))', 1],
])('code is told from data in %s', (source, expected) => {
  expect(count('interactive-only', source)).toBe(expected);
});

test.each([
  raw`(define-key m "\C-ca" 'f)`,
  raw`(define-key m "\^cA" 'f)`,
  raw`(define-key m "\003a" 'f)`,
  raw`(define-key m [?\C-c ?a] 'f)`,
  `(define-key m [3 97] 'f)`,
  `(define-key m [(control c) a] 'f)`,
  `(define-key m '[(control ?c) (?a) ?b] 'f)`,
  raw`(define-key m (vector ?\C-c ?a) 'f)`,
  `(global-set-key (kbd "C-c a") 'f)`,
  `(define-key mode-specific-map "a" 'f)`,
  `(defconst foo-key (kbd "C-c a")) (local-set-key foo-key 'f)`,
  `(defvar-keymap foo-map :doc "Keys." "C-c C-a" 'f "C-c a" 'f)`,
  `(define-keymap "C-c a" 'f)`,
  raw`(define-minor-mode foo-mode "Foo." :keymap '(("\C-ca" . f)))`,
  `(bind-key "C-c a" 'f)`,
])('%s binds a reserved key', (source) => {
  expect(count('reserved-key', source)).toBe(1);
});

test.each([
  ['reserved-key', `(define-key m "C-c a" 'f)`, 0],
  ['reserved-key', `(keymap-set m "C-c a" nil) (keymap-set m "C-c M-a" 'f) (keymap-set m "C-x C-c a" 'f)`, 0],
  ['help-key', `(keymap-set m "C-M-h" 'f) (keymap-set m "C-h" 'f) (keymap-set m "C-h x" 'f)`, 0],
  ['help-key', raw`(define-key ctl-x-map "\b" 'f)`, 1],
  ['escape-key', raw`(keymap-set m "M-ESC" 'f) (define-key m "\e" (make-sparse-keymap))`, 0],
  ['escape-key', `(keymap-set m "C-c C-[" 'f)`, 1],
  ['reserved-mouse', `(keymap-set m "M-S-<mouse-1>" 'f) (define-key m (kbd "<S-down-mouse-1>") 'f)`, 2],
  [
    'reserved-mouse',
    `(define-key m [(shift mouse-1)] 'f) (define-key m [s-mouse-1] 'f) (define-key m [S-mouse-10] 'f)`,
    1,
  ],
  ['prefix', '(defvar other-size) (define-minor-mode global-foo-mode "Foo.") (cl-defmethod seq-elt ((a foo) n) 1)', 0],
  ['primitive-redefinition', "(unless (fboundp 'take) (defun take (n list) list))", 0],
  ['primitive-redefinition', "(fset 'car #'cdr) (setf (symbol-function 'cdr) #'car)", 2],
  [
    'require-macro',
    '(define-minor-mode foo-mode "Foo.") (ert-deftest a () (should t)) (pcase a (_ (when-let (b 1) b)))',
    0,
  ],
  ['require-macro', "(eval-when-compile (require 'cl-lib)) (cl-loop repeat 1)", 0],
  ['error-reporting', '(condition-case nil (foo) (error (message "Error in foo")))', 0],
  ['error-reporting', `(message "Cannot go") (sleep-for 1) (throw 'error nil)`, 2],
  ['princ-message', '(defun foo () (with-output-to-string (princ "a"))) (princ "a" (current-buffer))', 0],
  ['lone-parenthesis', '(list 1 ; one\n)', 0],
  ['comment-semicolons', '(a) ; one\n    ; two\n  ;;;###autoload\n(b)', 0],
])('%s on %s', (rule, source, expected) => {
  expect(count(rule, source)).toBe(expected);
});

test("the project's own macros need a require, and say which of their arguments are code", () => {
  const world = worldWith({ 'bar.el': '(defmacro bar-with (spec &rest body) nil)', 'baz.el': "(require 'bar)" });
  expect(count('require-macro', '(bar-with (a))', { world })).toBe(1);
  expect(count('require-macro', "(require 'baz) (bar-with (a))", { world })).toBe(0);
  expect(count('interactive-only', '(bar-with (next-line) (next-line))', { world })).toBe(1);
});

test('comments silence rules within their reach', () => {
  const source = `(next-line) ; eland-disable-line interactive-only -- it is meant
;; eland-disable-next-line
(next-line)
;; eland-disable-next-form interactive-only
(progn
  (next-line))
(next-line) ; eland-disable-line prefx
;; eland-disable-file first-line copyright author keywords sections footer`;
  expect(findings(source).map(({ rule, line }) => `${line} ${rule}`)).toEqual(['7 interactive-only', '7 directive']);
});
