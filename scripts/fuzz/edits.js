/** Series of edits to a buffer that has markers, overlays and properties, and all that they leave behind. */
import { choices, stringOf, words } from './notation.js';

const STATE = `(list (buffer-string) (point) (point-min) (point-max) (marker-position m) (marker-position n)
  (overlay-start o) (overlay-end o) (overlay-start v) (overlay-end v) (position-bytes (point)) (reverse changes))`;

const FORM = `(let (changes m n o v)
  (insert <lines> <lines>) (goto-char <position>)
  (setq m (copy-marker <position>) n (copy-marker <position> t)
        o (make-overlay <region> nil <flag> <flag>) v (make-overlay <region> nil <flag> <flag>))
  (add-hook 'before-change-functions (lambda (&rest args) (push args changes)) nil t)
  (add-hook 'after-change-functions (lambda (&rest args) (push args changes)) nil t)
  (buffer-enable-undo)
  (list <try-edit*> <try-edit*> ${STATE} <ending>))`;

// The reference mixes up positions when it transposes multibyte text, or inserts a buffer into itself.
export const rules = {
  'edits-form': [FORM.replace(/\s*\n\s*/g, ' ')],
  'try-edit': choices`
    (condition-case e (progn <edit> (point)) (error e)) | (condition-case e (progn <edit> (point)) (error e))
    (condition-case e <query> (error e))
  `,
  ending: choices`
    (prin1-to-string (seq-remove (lambda (entry) (markerp (car-safe entry))) buffer-undo-list))
    (let ((inhibit-read-only t)) (widen) (primitive-undo 1 buffer-undo-list) (list (buffer-string) (point) (+ m 0)))
  `,
  position: ({ below }) => String(1 + below(12)),
  region: choices`<position> <position>`,
  'line-letter': [...'aabcAB   .(é日😀', '\\n', '\\n', '\\t'],
  'plain-lines': stringOf('line-letter', 14),
  lines: choices`<plain-lines> | (concat <plain-lines> "words\nhere") | (propertize <plain-lines> <attribute>)`,
  attribute: choices`
    'face 'bold | 'p 1 | 'p 2 | 'q 1 | 'p nil | 'rear-nonsticky t | 'front-sticky t | 'front-sticky '(p)
    'rear-nonsticky '(p face) | 'field 'f | 'invisible t | 'display "xy"
  `,
  edit: choices`
    (<inserter> <lines>) | (<inserter> <lines> ?日) | (insert-char ?é <small> <flag>)
    (delete-region <region>) | (delete-char <small>) | (goto-char <position>) | (goto-char <position>)
    (<motion> <small>) | (<motion> <small>) | (move-to-column (abs <small>) <flag>) | (indent-to <position>)
    (narrow-to-region <region>) | (widen) | (<region-command> <region>) | (<word-command> <small>)
    (put-text-property <region> <attribute>) | (add-text-properties <region> (list <attribute> <attribute>))
    (set-text-properties <region> (list <attribute>)) | (remove-text-properties <region> '(p nil face nil))
    (add-face-text-property <region> 'italic <flag>) | (move-overlay o <region>) | (overlay-put v <attribute>)
    (let ((buffer-read-only t)) <simple-edit>) | (overlay-put o 'evaporate t)
    (set-marker m <position>) | (subst-char-in-region <region> ?a ?b)
    (insert (buffer-substring <region>))
    (insert (with-temp-buffer (insert "some plain words here") (transpose-regions <region> <region>) (buffer-string)))
    (and (re-search-forward "[ab]+\\|\n" nil t) (replace-match <plain-lines> <flag> t))
    (save-excursion <simple-edit*>) | (save-restriction (narrow-to-region <region>) <simple-edit>)
    (combine-change-calls (point-min) (point-max) <simple-edit>) | (self-insert-command 2 ?x)
    (translate-region <region> (make-translation-table '((?a . ?é) (?日 . ?b))))
  `,
  'simple-edit': choices`(insert <lines>) | (delete-region <region>) | (goto-char <position>)`,
  inserter: words`insert insert insert-and-inherit insert-before-markers insert-before-markers-and-inherit`,
  motion: words`forward-char forward-line forward-word beginning-of-line end-of-line`,
  'region-command': words`upcase-region downcase-region capitalize-region delete-and-extract-region untabify`,
  'word-command': words`upcase-word capitalize-word kill-word transpose-chars`,
  query: choices`
    (<at-position> <position>) | (<at-point>) | (<of-region> <region>) | (<line-end> <small>)
    (<property-change> <position> 'p nil <limit>) | (<property-at> <position> 'p)
    (next-property-change <position> nil <limit>) | (previous-property-change <position> nil <limit>)
    (text-property-any <region> 'p 1) | (text-property-not-all <region> 'p nil) | (length (overlays-in <region>))
    (length (overlays-at <position>)) | (constrain-to-field <position> <position> <flag> <flag>)
    (compare-buffer-substrings nil <region> nil <region>)
  `,
  limit: words`nil <position>`,
  'at-position': words`
    char-after char-before text-properties-at position-bytes byte-to-position line-number-at-pos field-beginning
    field-end next-overlay-change previous-overlay-change next-char-property-change invisible-p
  `,
  'at-point': words`bolp eolp bobp eobp current-column current-indentation following-char preceding-char`,
  'of-region': words`buffer-substring count-lines`,
  'line-end': words`pos-bol pos-eol line-beginning-position line-end-position`,
  'property-change': words`
    next-single-property-change previous-single-property-change next-single-char-property-change
    previous-single-char-property-change
  `,
  'property-at': words`get-text-property get-char-property get-pos-property`,
};
