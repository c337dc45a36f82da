/** Parsing and motion over broken code, with the comments and strings of several languages. */
import { choices, stringOf, words } from './notation.js';

export const rules = {
  'syntax-form': [
    '(with-syntax-table (make-syntax-table) <language> (insert <code> <code>) ' +
      '(let ((parse-sexp-ignore-comments <flag>)) (list <try-syntax*> <try-syntax*>)))',
  ],
  language: choices`
    (modify-syntax-entry ?\; "<") (modify-syntax-entry ?\n ">") (modify-syntax-entry ?' "'")
    (modify-syntax-entry ?/ ". 124b") (modify-syntax-entry ?* ". 23") (modify-syntax-entry ?\n "> b")
    (modify-syntax-entry ?\( "()1n") (modify-syntax-entry ?\) ")(4n") (modify-syntax-entry ?* ". 23n")
    (modify-syntax-entry ?' "\"") (modify-syntax-entry ?\; "!") (modify-syntax-entry ?/ "|")
  `,
  code: stringOf('code-token', 14),
  'code-token': [...words`a bc é - ( ( ) ) [ ] \" ' ; \\ /* */ // (* *) \n \n`, ' ', ' '],
  place: ({ below }) => `(min (point-max) ${1 + below(30)})`,
  'try-syntax': choices`(condition-case e (list (goto-char <place>) <syntax-call> (point)) (error e))`,
  'syntax-call': choices`
    (scan-lists (point) <small> <depth>) | (scan-sexps (point) <small>) | (forward-comment <small>)
    (parse-partial-sexp 1 (point)) | (parse-partial-sexp 1 (point) <target-depth> <flag> nil <comment-stop>)
    (parse-partial-sexp (point) (point-max) <target-depth> nil (parse-partial-sexp 1 (point)) <comment-stop>)
    (forward-word <small>) | (backward-prefix-chars) | (skip-syntax-forward <classes>)
    (skip-syntax-backward <classes>)
  `,
  depth: words`0 0 1 -1`,
  'target-depth': words`nil nil 0 1 -1`,
  'comment-stop': words`nil t 'syntax-table`,
  classes: words`"w" "w_" "^w" "-." "^()"`,
};
