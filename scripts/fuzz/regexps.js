/** Regexps, well formed and not, on strings and in buffers. */
import { choices, recursive, stringOf, words } from './notation.js';

export const rules = {
  'regexps-form': choices`(let ((case-fold-search <flag>) (s <subject>)) (list <try-regexp*>))`,
  'try-regexp': choices`(condition-case e <regexp-use> (error e))`,
  'regexp-use': choices`
    (and (<string-matcher> <regexp> s <match-start>) (match-data))
    (and (string-match <regexp> s) (replace-match <replacement> <flag> <flag> s))
    (replace-regexp-in-string <regexp> <replacement> s <flag>) | (split-string s <regexp>)
    (string-match <broken-regexp> s) | (progn <fill-buffer> (list <buffer-search*>))
  `,
  // The second insertion leaves the gap inside the text.
  'fill-buffer': choices`(erase-buffer) (insert s) (goto-char <position>) (insert "a") (goto-char <position>)`,
  'buffer-search': choices`
    (and (<searcher> <regexp> nil <flag-or-move> <repeat>) (list (point) (match-data t)))
    (and (<searcher> <regexp> <position> t) (match-data t)) | (and (looking-at <regexp>) (match-data t))
    (and (looking-back <regexp> nil <flag>) (match-data t)) | (<text-searcher> <short-subject> nil t <repeat>)
    (and (re-search-forward <regexp> nil t) (list (replace-match <replacement> <flag>) (buffer-string) (point)))
    (<skipper> <char-spec>)
  `,
  'string-matcher': words`string-match string-match string-match posix-string-match`,
  searcher: words`re-search-forward re-search-forward re-search-backward posix-search-forward`,
  'text-searcher': words`search-forward search-backward`,
  skipper: words`skip-chars-forward skip-chars-backward`,
  'char-spec': words`"a-c" "^a" "[:alpha:]" "^[:space:]é" "a\\-" "^" "c-a" "é-日"`,
  'flag-or-move': words`t 'move`,
  repeat: words`nil nil nil 2 -1`,
  'match-start': words`nil nil nil 1 -2`,
  subject: stringOf('subject-letter', 14),
  'short-subject': stringOf('subject-letter', 2),
  'subject-letter': [...'aaaabbbcAB1  -_(éÉ日😀', '\\n'],
  replacement: words`"" "x" "xy-z" "\\&\\&" "[\\1]" "É\\\\"`,
  regexp: words`"<pattern>"`,
  pattern: recursive`
    <piece> | <piece><piece> | <piece><piece><piece> | <piece><pattern> | <pattern>\\|<pattern>
  `,
  piece: words`<unit> <unit> <unit><quantifier> <unit><quantifier> <anchor>`,
  unit: recursive`
    <single> | <single> | <single> | \\(<pattern>\\) | \\(?:<pattern>\\) | \\(<single>+\\)<single>?\\1
  `,
  single: words`a a a b b c A é 日 😀 \n . . [<members>] [^<members>] \\w \\W \\s- \\S_ \\s( \\cl \\Cj`,
  members: words`<member> <member><member> ]<member> <member>-`,
  member: words`
    a b a-c A-Z à-ÿ 日 \n [:alpha:] [:alnum:] [:upper:] [:lower:] [:space:] [:punct:] [:word:] [:digit:]
    [:nonascii:] [:blank:] [:graph:]
  `,
  quantifier: words`* * + + ? *? +? ?? \\{2\\} \\{,2\\} \\{1,3\\} \\{2,\\} \\{0\\}`,
  anchor: [...words`^ $ \\' \\b \\B \\< \\> \\_< \\_> \\=`, '\\\\`'],
  'broken-regexp': stringOf('regexp-token', 6),
  'regexp-token': words`a b * + ? ^ $ [ ] - [: :] \\( \\(?: \\(?2: \\(? \\) \\| \\{ \\} 1 , \\1 \\2 \\_ \\s \\`,
};
