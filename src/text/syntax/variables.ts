/** The variables that steer scanning. */
import { defvar } from '../../eval/defvar.ts';
import { CharTable } from '../../object/char-table.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';

export const commentUseSyntaxPpss = defvar('comment-use-syntax-ppss', t);
export const ignoresComments = defvar('parse-sexp-ignore-comments', nil, { type: 'boolean' });
export const looksUpProperties = defvar('parse-sexp-lookup-properties', nil, { type: 'boolean' });
export const propertizedUpTo = defvar('syntax-propertize--done', -1, { type: 'integer', local: 'when-set' });
export const wordsIncludeEscapes = defvar('words-include-escapes', nil, { type: 'boolean' });
export const multibyteSyntaxAsSymbol = defvar('multibyte-syntax-as-symbol', nil, { type: 'boolean' });
export const columnZeroStartsDefun = defvar('open-paren-in-column-0-is-defun-start', t, { type: 'boolean' });
export const wordBoundaryFunctions = defvar('find-word-boundary-function-table', () => new CharTable(nil));
export const enderCanBeEscaped = defvar('comment-end-can-be-escaped', nil, { type: 'boolean', local: 'when-set' });
export const wordCombiningCategories = defvar('word-combining-categories', nil);
export const wordSeparatingCategories = defvar('word-separating-categories', nil);
