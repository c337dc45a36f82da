/** Functions on lists, vectors and tables, given arguments of any type. */
import { choices, recursive, words } from './notation.js';

export const rules = {
  'sequences-form': choices`(list <try-sequence*>)`,
  'try-sequence': choices`(condition-case e <sequence-call> (error e))`,
  atom: words`nil t 'a 'b :k 0 1 2 -1 1.0 "a" "" ?a 9007199254740993`,
  datum: recursive`<atom> | <atom> | <atom> | <sequence>`,
  sequence: recursive`
    (list <atom*>) | (list <datum*>) | (list <datum*> <datum*>) | (vector <datum*>) | (cons <datum> <datum>) | nil
    (list (cons <atom> <datum>) (cons <atom> <datum>) <datum>) | (list <small*>) | (string ?b ?a ?é)
    (bool-vector <flag*>) | (record 'r <atom*>) | (cons <atom> (cons <atom> <atom>)) | <atom>
  `,
  // The reference maps over a record by reading memory that it never set.
  'sequence-call': choices`
    (<of-sequence> <sequence>) | (<of-item-and-sequence> <datum> <sequence>)
    (<of-count-and-sequence> <small> <sequence>) | (<of-sequence-and-count> <sequence> (abs <small>))
    (<of-sequences> <sequence*>) | (<of-two> <datum> <datum>) | (<of-two> <sequence> <sequence>)
    (plist-put <sequence> <atom> <atom> <test>) | (plist-get <sequence> <atom> <test>)
    (plist-member <sequence> <atom> <test>) | (assoc <atom> <sequence> <test>) | (fillarray <sequence> <atom>)
    (<mapper> #'list (let ((r <sequence>)) (if (recordp r) nil r))) | (sort <sequence> :reverse <flag> :in-place <flag>) | (apply #'list 1 <sequence>)
    (let ((r <sequence>)) (aset r <small> <atom>) r) | (substring <sequence> <index> <index>)
    (let ((print-length <index>) (print-level <index>)) (prin1-to-string <sequence>))
    (let ((h (make-hash-table :test <table-test>))) <table-step*> <table-step*> h)
    (json-serialize <sequence>)
  `,
  'of-sequence': words`
    length safe-length proper-list-p reverse nreverse copy-sequence copy-alist copy-tree car cdr cadr last butlast
    flatten-tree delete-dups
  `,
  'of-item-and-sequence': words`memq memql member assq assoc rassq rassoc delq delete remove alist-get`,
  'of-count-and-sequence': words`nth nthcdr take ntake`,
  'of-sequence-and-count': words`elt aref length< length> length= last`,
  'of-sequences': words`append nconc vconcat concat`,
  'of-two': words`equal value<`,
  mapper: words`mapcar mapc mapcan`,
  test: words`nil #'equal #'eql`,
  'table-test': words`'eql 'equal`,
  'table-step': choices`(puthash <datum> <atom> h) | (puthash <atom> 0 h) | (remhash <atom> h)`,
};
