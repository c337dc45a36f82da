/** Strings of every representation: unibyte, raw bytes, beyond 16 bits, beyond Unicode, with properties. */
import { choices, recursive, stringOf, words } from './notation.js';

export const rules = {
  'strings-form': choices`(funcall (lambda (s u) (list <try-string*>)) <string-literal> <string-literal>)`,
  'try-string': choices`
    (condition-case e (let ((r <string>)) (list r (multibyte-string-p r))) (error e))
    (condition-case e <about-strings> (error e))
  `,
  letter: [..."aabbcAB019  -_.,/'éÉßσΣǆжЖ日本😀", '\\n', '\\t', '\\u0301'],
  byte: words`a b A \0 \r \n \e \177 \200 \251 \303 \342 \377`,
  char: words`?a ?b ?A ?- ?\s ?\n ?\t ?é ?ß ?Σ ?日 ?😀 0 200 #x200000 #x3fffc3`,
  text: stringOf('letter', 9),
  bytes: stringOf('byte', 6),
  'string-literal': choices`
    (copy-sequence <text>) | (copy-sequence <text>) | (copy-sequence <bytes>) | (string <char*>)
    (propertize <text> <property> <property-value>)
  `,
  property: words`'face 'p 'q`,
  'property-value': words`'bold 1 2 nil`,
  index: words`0 0 1 1 2 3 5 -1 -2 nil`,
  flag: words`nil t`,
  coding: words`
    'utf-8 'utf-8-dos 'utf-8-emacs 'utf-8-with-signature 'utf-16 'utf-16le 'latin-1 'latin-1-mac 'windows-1251
    'shift_jis 'euc-jp 'big5 'gbk 'iso-2022-jp 'iso-2022-7bit 'emacs-mule 'raw-text 'binary 'us-ascii 'undecided
  `,
  string: recursive`
    <string-literal> | s | u | (concat <string*>) | (concat <string> (list <char>) (vector <char>))
    (substring <string> <index> <index>) | (substring-no-properties <string> <index>)
    (<string-function> <string>) | (<string-function> <string>) | (make-string (abs <small>) <char>)
    (format "<directive>" <string>) | (format "%s<directive>" <string> <string>)
    (format "%c%3c" <char> <char>)
    (mapconcat #'identity (list <string*>) <string>) | (string-replace "a" <string> <string>)
    (let ((r (copy-sequence <string>))) (aset r (abs <small>) <char>) r)
    (let ((r (copy-sequence <string>))) (put-text-property 1 (length r) <property> <property-value> r) r)
    (encode-coding-string (string-to-multibyte (substring-no-properties <string>)) <coding>)
    (decode-coding-string (encode-coding-string <text> <coding>) <coding>) | (decode-coding-string (remove ?\r <bytes>) <coding>)
    (truncate-string-to-width <string> (abs <small>)) | (string-pad <string> 6) | (prin1-to-string <string>)
    (base64-encode-string <string>) | (read (prin1-to-string <string>)) | (symbol-name (make-symbol <string>))
    (with-temp-buffer (set-buffer-multibyte <flag>) (insert <string*>) (buffer-string))
  `,
  'string-function': words`
    upcase downcase capitalize upcase-initials reverse string-trim regexp-quote string-to-multibyte
    string-to-unibyte string-as-unibyte string-as-multibyte file-name-nondirectory directory-file-name
  `,
  directive: words`%s %s %S %5s %-5s %.2s %6.3s %%%s é%s`,
  'about-strings': choices`
    (<string-measure> <string>) | (<string-relation> <string> <string>) | (aref <string> <small>)
    (compare-strings <string> <index> <index> <string> <index> <index> <flag>) | (append <string> nil)
    (split-string <string> "[ a]" <flag>) | (assoc-string <string> (list <string*>) <flag>)
    (prin1-to-string (intern <text>)) | (json-serialize (vector <string>))
    (try-completion (substring-no-properties <string>) (list <text> <text> <text>))
    (detect-coding-string (encode-coding-string <text> <coding>) t) | (md5 <string> nil nil 'utf-8-emacs)
    (sort (list <string*>) #'string<) | (key-description (vector <char*>))
  `,
  'string-measure': words`length string-bytes string-width string-to-char string-to-number object-intervals`,
  'string-relation': words`
    equal equal-including-properties string= string< value< string-version-lessp string-distance string-search
    string-prefix-p
  `,
};
