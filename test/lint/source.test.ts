import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findings, fixed } from './linting.ts';

const UNTIDY = `;;; bar.el --- Café

(defun foo-é (x)
  " return \`nil' for X "
  ; Café.
  (list "é" (next-line) ?\\  ;; é
        x
        )
  )
`;
const TIDY = `;;; foo.el --- Café

;;; Code:

(defun foo-é (x)
  "Return nil for X."
  ;; Café.
  (list "é" (next-line) ?\\  ; é
        x))

;;; foo.el ends here
`;

const SPELLINGS = {
  plain: (text) => Buffer.from(text),
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-16 with CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};

test.each(Object.entries(SPELLINGS))('%s changes no finding, and fixes keep it', (_name, spell) => {
  expect(findings(spell(UNTIDY))).toEqual(findings(UNTIDY));
  expect(fixed(spell(UNTIDY)).toString('latin1')).toBe(spell(TIDY).toString('latin1'));
});

test('a stray byte does not turn UTF-8 into Latin-1', () => {
  const stray = Buffer.concat([Buffer.from(`${UNTIDY};; `), Buffer.of(0xe9)]);
  expect(findings(stray).slice(0, -1)).toEqual(findings(UNTIDY).slice(0, -1));
  expect(fixed(stray).includes(Buffer.of(0x20, 0xe9))).toBe(true);
});

test('a declared coding may have a backslash as the second byte of a character', () => {
  const bytes = Buffer.from(';; -*- coding: shift_jis -*-\n(list "\x95\x5c"\n)\n;;; foo.el ends here\n', 'latin1');
  expect(fixed(bytes).toString('latin1')).toContain('(list "\x95\x5c")\n');
});

test.each([
  ['(a)\n  (b (c)', 2, 3],
  ['(a))', 1, 4],
  ['(a]', 1, 3],
  ['"😀" "b', 1, 5],
  ['(a . b c)', 1, 8],
  ['?ab', 1, 1],
  ['"a\\u12"', 1, 3],
  ['#<buffer>', 1, 1],
  ['#x1g', 1, 1],
  ["(a ')", 1, 4],
])('%j has a syntax error at %i:%i', (source, line, column) => {
  expect(findings(source)).toMatchObject([{ rule: 'syntax', line, column }]);
});

test('all of the read syntax passes', () => {
  const source = String.raw`(?( ?\) ?\C-\M-; ?\N{SNOWMAN} #s(a) #1=(a . #1#) #:a ## #&3"a" #("a" 0 1 (a b)) #24r1k 1.e3 a\ b #[a])`;
  expect(findings(source).map(({ rule }) => rule)).not.toContain('syntax');
});

test('nesting is refused only past the limit', () => {
  const rulesAt = (depth) => findings('(a '.repeat(depth) + ')'.repeat(depth)).map(({ rule }) => rule);
  expect(rulesAt(1000)).not.toContain('limit');
  expect(rulesAt(1001)).toEqual(['limit']);
});

test('no text crashes the linter, and fixing twice is fixing once', () => {
  const atoms = fc.constantFrom(
    ...'defun defvar defcustom defalias cl-defmethod define-key kbd let cl-flet if-let require setq princ provide'.split(
      ' ',
    ),
    ...['a', 'nil', '1', '?\\ ', '" doc "', '"\\\n"', '"\\C-c"', '\n', '; c\n', ' ;;; c\n', "'a", '[a]', ',a', '. a'],
  );
  const { form } = fc.letrec((tie) => ({
    form: fc
      .array(fc.oneof({ maxDepth: 3 }, atoms, atoms, tie('form')), { maxLength: 5 })
      .map((items) => `(${items.join(' ')})`),
  }));
  const isStable = (text) => fixed(fixed(text)).equals(fixed(text)) && findings(text, { isClassic: true }).length > 0;
  fc.assert(fc.property(form, isStable), { seed: 7, numRuns: 1500 });
});
