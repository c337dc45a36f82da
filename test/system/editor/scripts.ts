/** Scripts of keys. After each step, the two screens must be the same. C-g drops what was typed ahead, so it is a step of its own. */

const open = (file) => `C-x C-f ${file} RET`;
const run = (form) => `M-: \`(progn ${form} nil)\` RET`;
const overlay = (from, to, properties) =>
  `(let ((o (make-overlay ${from} ${to}))) (cl-loop for (k v) on '(${properties}) by #'cddr do (overlay-put o k v)))`;

export const SCRIPTS = {
  typing: [`${open('short.txt')} \`Hello, \` C-e RET more DEL DEL`],
  'killing and yanking': [`${open('short.txt')} C-k C-k M-d C-n C-n C-y M-y`],
  undo: [`${open('short.txt')} abc C-n C-k C-_`, 'C-_ C-_ C-_'],
  'special keys': [`${open('many.txt')} <down> <down> <end> <left> <delete> <next> <next> <prior> <up> <home> <right>`],
  'prefix arguments': [`${open('short.txt')} C-u 1 2 * M-3 C-f C-u C-u -`],
  'echoed keys': ['C-x', 'C-g'],
  'keyboard macros': [`${open('many.txt')} <f3> C-a \`> \` C-n`, '<f4> C-u 5 <f4>'],
  region: [`${open('many.txt')} M-f C-SPC C-n C-n C-n M-f`, 'C-x C-x C-w'],
  rectangles: [`${open('many.txt')} C-n C-n C-x SPC C-n C-n C-n C-u 6 C-f`, 'C-x r t `| ` RET'],
  filling: [`${open('long.txt')} C-n C-n M-q`],
  paste: [`${open('short.txt')} \`\x1b[200~pasted (text\r\twith tab\x1b[201~\``],
  errors: [`${open('short.txt')} C-b`, 'C-x C-q x', 'C-c z'],
  'scrolling by screens': [`${open('many.txt')} C-v C-v`, 'M-v', 'M->', 'C-v'],
  'scrolling by lines': [`${open('many.txt')} C-u 2 1 C-n`, 'C-u 3 C-v', 'C-u 9 C-p'],
  recentering: [`${open('many.txt')} M-g g 100 RET`, 'C-l C-l', 'M-r M-r M-r'],
  'conservative scrolling': [
    `${open('many.txt')} ${run('(setq-local scroll-conservatively 101 scroll-margin 3)')} C-u 2 5 C-n`,
    'C-u 1 8 C-p',
    'C-v',
  ],
  splits: [`${open('many.txt')} C-x 2 C-v C-x 3 C-x o M->`, 'C-x o C-x ^ C-M-v', 'C-x 0 C-x +', 'C-x 1'],
  'narrow windows': [`${open('long.txt')} C-x 3 C-n C-n`, 'C-e', 'C-x o C-u 1 5 C-x }'],
  isearch: [`${open('many.txt')} C-s gamma`, 'C-s C-s C-s', 'x', 'DEL RET'],
  'regexp isearch': [`${open('many.txt')} M-> C-M-r ^2[0-9]5`, 'C-r RET'],
  'query-replace': [`${open('many.txt')} M-% beta RET BETA RET`, 'y n y', '!'],
  occur: [`${open('many.txt')} M-s o ^1.5 RET`, 'M-g n M-g n'],
  'M-x': ['M-x forward-s TAB', 'TAB', 'en TAB', 'C-g'],
  'file completion': ['C-x C-f co TAB TAB', 'M-<down>', 'C-g'],
  'a growing minibuffer': [`M-: \`"${'wide '.repeat(40)}"\``, 'RET', 'C-f'],
  icomplete: [`${run("(scripts-mode 'fido-vertical-mode)")} C-x C-f code`, 'C-n', 'C-g'],
  'buffer list': [`${open('short.txt')} x ${open('code.el')} C-x b RET C-x k`, 'RET', 'C-g'],
  'help on a variable': ['C-h v fill-column RET', 'C-x o TAB', 'q'],
  'help on a key': ['C-h k C-f', 'C-h c C-x C-s'],
  dired: ['C-x d folder RET', 'm d', 'C-p C-p RET'],
  'org folding': [`${open('notes.org')}`, '<backtab>', 'C-n TAB C-n C-n', 'C-e', '<backtab> <backtab>'],
  'org tables': [`${open('notes.org')} C-s \`| one\` RET TAB TAB longer TAB 3 TAB`],
  'org indentation': [
    `${open('notes.org')} M-x org-indent-mode RET ${run('(org-indent-add-properties 1 (point-max))')}`,
  ],
  'a shell': [`${run('(setenv "PS1" "> ")')} M-x shell RET`, "`printf 'a\\033[31mb\\033[0m\\n'; seq 3` RET"],
  'shell commands': ['M-! `seq 3` RET', 'M-! `seq 30` RET'],
  'Lisp font-lock': [`${open('code.el')} C-n C-n`, 'C-v C-v', '`"open`'],
  'C font-lock': [`${open('code.c')} ${run('(setq show-trailing-whitespace t)')}`],
  'Python font-lock': [`${open('code.py')} M-> \`def f():\` RET pass`],
  diffs: [open('change.diff')],
  whitespace: [`${open('code.c')} M-x whitespace-mode RET`],
  'CJK text': [`${open('cjk.txt')} C-u 5 C-f C-n C-n`, 'C-n C-n C-n 日本語', 'C-x x t', 'C-p C-p C-e'],
  'escape sequences': [open('escapes.txt')],
  'the right edge': [`${open('edge.txt')} C-n C-n C-e`, 'C-n C-n', 'C-x x t M-<'],
  'long lines': [`${open('long.txt')} C-u 3 0 C-f C-u 9 C-n`, 'C-v C-v', 'M-v C-p', 'M->'],
  truncation: [`${open('long.txt')} C-x x t C-n C-e`, 'M-b M-b C-n', 'C-a', run('(scroll-left 10 t)')],
  'word wrap': [
    `${open('long.txt')} M-x visual-line-mode RET C-n C-n C-e`,
    `${run('(setq wrap-prefix "  > ")')} C-n C-a`,
  ],
  'line numbers': [
    `${open('long.txt')} M-x display-line-numbers-mode RET C-u 5 C-f C-n C-n`,
    'M->',
    `${run("(setq display-line-numbers 'relative)")} C-p C-p`,
    'C-x x t',
    'C-e',
  ],
  'overlay strings': [
    `${open('short.txt')} ${run(`(require 'cl-lib) ${overlay(5, 8, 'before-string "<" after-string ">\\nnext" face highlight')} ${overlay(15, 19, 'display "FOUR!"')}`)}`,
    'C-n C-n',
    'C-f C-p',
  ],
  'display specifications': [
    `${open('short.txt')} ${run(`(require 'cl-lib) (set-window-margins nil 4 3) ${overlay(4, 5, 'display (space :align-to 20)')} ${overlay(15, 16, 'display ((margin left-margin) "L")')} ${overlay(20, 24, 'invisible t')}`)} M-f C-f`,
  ],
  'outline and selective display': [
    `${open('code.el')} C-u 3 C-x $ C-u 6 C-n`,
    'C-x $ M-x hs-minor-mode RET M-x hs-hide-all RET',
  ],
  'header and mode lines': [
    `${open('many.txt')} ${run(`(setq header-line-format '("%b %l:%c %I " (:propertize "%p" face bold) (10 " %*") "|") mode-line-format '("%[%m%] %n %o %q %P " (:eval (error "No")) "%-"))`)} C-v`,
    'C-x n w C-v',
  ],
  'tab bar and tab line': [`${open('short.txt')} ${run("(scripts-mode 'tab-bar-mode) (tab-line-mode)")}`],
  'current line and fill column': [
    `${open('code.py')} M-x hl-line-mode RET M-x display-fill-column-indicator-mode RET C-n C-n`,
  ],
  frames: ['C-x 5 2', `${open('short.txt')} C-x 5 o`, 'C-x 5 o', 'C-x 5 0'],
  menus: [
    `${open('short.txt')} M-: \`(x-popup-dialog t '("Title" ("a" . 1) "plain" ("bb" . 2)))\` RET`,
    '<down> <down> RET',
  ],
  'the menu bar': [`${open('short.txt')} <f10>`, '<down> <down>', '<left> <left>', '<down> RET'],
  mouse: [
    `${open('many.txt')} ${run("(scripts-mode 'xterm-mouse-mode)")} \`\x1b[<0;12;8M\x1b[<0;12;8m\``,
    '`\x1b[<65;12;8M`',
  ],
  'a forced start': [
    `${open('many.txt')} ${run('(set-window-start nil 2000)')}`,
    `C-x 2 ${run('(set-window-start nil 1)')}`,
  ],
  'scrolling that keeps point in place': [
    `${open('many.txt')} ${run('(setq-local scroll-preserve-screen-position t)')} C-u 5 C-n C-f C-f C-v`,
    'M-v',
    `${run('(setq-local scroll-step 3)')} C-u 2 2 C-n`,
  ],
  compositions: [
    'C-x b p RET M-x emacs-lisp-mode RET M-x prettify-symbols-mode RET `(lambda (x) x)`',
    'C-a C-f C-f',
    `${open('cjk.txt')} M-g g 3 RET C-f C-f`,
  ],
  questions: [
    `${open('short.txt')} x C-x s`,
    'q M-: `(read-passwd "Word: ")` RET abc',
    'RET M-: `(read-key-sequence "Keys: ")` RET C-x',
    'C-f',
  ],
  'keymap prompts': [
    `${open('short.txt')} ${run(`(local-set-key "\\C-cq" '(keymap "Pick" (?b "bold" . ignore) (?i "other" . ignore)))`)} C-c q`,
    'b',
  ],
  edebug: [`${open('code.el')} C-n C-n C-u C-M-x M-: \`(sample-1 1 t)\` RET`, 'SPC SPC', 'q'],
  'face remapping': [`${open('code.el')} ${run(`(face-remap-add-relative 'default :background "blue")`)}`],
  'mouse highlighting': [
    `C-x d folder RET ${run("(scripts-mode 'xterm-mouse-mode)")}`,
    '`\x1b[<35;47;5M`',
    '`\x1b[<0;7;1M\x1b[<0;7;1m`',
    'C-g',
  ],
  'recursive edits': [`${open('short.txt')} M-x recursive-edit RET`, 'C-M-c'],
  'input methods': [`${open('short.txt')} C-x RET C-\\ latin-1-postfix RET e' a\` SPC`],
  'screen positions': [
    `${open('long.txt')} C-u 1 0 0 C-f M-: \`(list (posn-x-y (posn-at-point)) (window-end nil t) (pos-visible-in-window-p 400 nil t) (count-screen-lines) (posn-point (posn-at-x-y 5 5)) (window-text-pixel-size nil 1 500))\` RET`,
  ],
};
