/** The tables of facts about characters. The Lisp library fills them. */
import { defvar } from '../../eval/defvar.ts';
import { CharTable } from '../../object/char-table.ts';
import { MAX_CHAR, RAW_BYTE_BASE } from '../../object/character.ts';
import { onBoot } from '../../object/lifecycle.ts';
import { putProperty } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';

const FIRST_RAW_BYTE = RAW_BYTE_BASE + 0x80;
/** The width of an octal escape such as `\200`. */
export const OCTAL_WIDTH = 4;

export const charWidthTable = defvar('char-width-table', () => {
  const table = new CharTable(nil, 1);
  table.defaultValue = 1;
  table.setRange(0x80, 0x9f, OCTAL_WIDTH);
  table.setRange(FIRST_RAW_BYTE, MAX_CHAR, OCTAL_WIDTH);
  return table;
});

export const printableChars = defvar('printable-chars', () => {
  const table = new CharTable(nil);
  table.setRange(0x20, 0x7e, t);
  table.setRange(0xa0, FIRST_RAW_BYTE - 1, t);
  return table;
});

export const autoFillChars = defvar('auto-fill-chars', () => {
  const table = new CharTable(intern('auto-fill-chars'));
  table.set(0x20, t);
  table.set(0x0a, t);
  return table;
});

export const charScriptTable = defvar('char-script-table', () => new CharTable(intern('char-script-table'), nil, 1));
export const unicodeCategoryTable = defvar('unicode-category-table', nil);
export const translationTableVector = defvar('translation-table-vector', () => new LispVector(filledArray(16, nil)));
defvar('ambiguous-width-chars', () => new CharTable(nil));
defvar('script-representative-chars', nil);

onBoot(() => putProperty(charScriptTable.symbol, intern('char-table-extra-slots'), 1));
