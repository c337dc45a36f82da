/** The variables of automatic composition. */
import { defvar } from '../../eval/defvar.ts';
import { CharTable } from '../../object/char-table.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';

export const autoCompositionMode = defvar('auto-composition-mode', t);
export const autoCompositionFunction = defvar('auto-composition-function', nil);
export const compositionFunctionTable = defvar('composition-function-table', () => new CharTable(nil));
defvar('compose-chars-after-function', intern('compose-chars-after'));
defvar('auto-composition-emoji-eligible-codepoints', nil);
