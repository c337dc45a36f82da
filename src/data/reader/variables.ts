/** The variables that the reader consults. */
import { defvar } from '../../eval/defvar.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';

export const standardInput = defvar('standard-input', t);
export const readCircle = defvar('read-circle', t);
export const readSymbolShorthands = defvar('read-symbol-shorthands', nil);
export const loadFileName = defvar('load-file-name', nil);
export const loadTrueFileName = defvar('load-true-file-name', nil);
export const loadForceDocStrings = defvar('load-force-doc-strings', nil);
export const unescapedCharacterLiterals = defvar('lread--unescaped-character-literals', nil);
