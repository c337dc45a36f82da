/** The files that the scripts edit. */
import fs from 'node:fs';
import path from 'node:path';

const WORDS = 'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda'.split(' ');

const words = (count, seed = 0) =>
  Array.from({ length: count }, (_, at) => WORDS[(at * 7 + seed) % WORDS.length]).join(' ');
const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at + 1)}\n`).join('');

const FILES = {
  'short.txt': 'one two three\nfour five six\n\nseven eight nine\n',
  'many.txt': lines(300, (number) => `${number} ${words(number % 9, number)}`),
  'long.txt': lines(40, (number) => `${number} ${words((number * 13) % 60, number)}`),
  'edge.txt': `${lines(6, (number) => 'x'.repeat(76 + number))}${'y'.repeat(75)}\ttab\tmore\n\tindented\n${'z'.repeat(78)}\x01end`,
  'cjk.txt': `${'漢字かな交じり文'.repeat(8)}\na${'한국어'.repeat(20)}\ne\u0301a\u0308 combining, caf\u00e9\u00a0nbsp\u200bzero\n全角\ttab 😀 end\n`,
  'escapes.txt': 'red \x1b[31mnot red\x1b[0m \x1b]2;title\x07 \x00 \x7f \u009b31m \f\nend\n',
  'code.el': `;;; code.el --- sample  -*- lexical-binding: t -*-\n\n${lines(
    20,
    (number) =>
      `(defun sample-${number} (list &optional flag)\n  "Return \`list' number ${number}."\n  (when flag ; a comment\n    (let ((x :key))\n      (message "%s" x))))\n`,
  )}`,
  'code.c': '#include <stdio.h>\n\n/* A comment. */\nint main(void)\n{\n\tprintf("%d\\n", 42);   \n\treturn 0;\n}\n',
  'code.py':
    'import os\n\nclass Thing:\n    def run(self, n=1):\n        """Run."""\n        return [x for x in range(n)]  # all\n',
  'notes.org':
    '#+title: Notes\n* First\nSome *bold* and /slanted/ text, a [[file:short.txt][link]].\n** TODO Inner\n- [ ] item\n- [X] done\n* Second :tag:\n| a | b |\n|-\n| one | 22 |\n* Third\n#+begin_src emacs-lisp\n(setq x "y")\n#+end_src\n',
  'change.diff': '--- a/x\n+++ b/x\n@@ -1,3 +1,3 @@\n same\n-old line\n+new line\n same\n',
  'folder/a.txt': 'a\n',
  'folder/b.el': 'nil\n',
  'folder/inner/c.txt': 'c\n',
};

export function writeFiles(folder) {
  for (const [name, text] of Object.entries(FILES)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}
