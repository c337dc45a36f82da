/** The variables that steer code conversion. */
import { defvar } from '../../eval/defvar.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';
import { filledArray, LispVector } from '../../object/vector.ts';

const BOOLEAN = { type: 'boolean' } as const;

export const codingSystemList = defvar('coding-system-list', nil);
export const codingSystemAlist = defvar('coding-system-alist', nil);
export const codingCategoryList = defvar('coding-category-list', nil);

export const codingSystemForRead = defvar('coding-system-for-read', nil);
export const codingSystemForWrite = defvar('coding-system-for-write', nil);
export const lastCodingSystemUsed = defvar('last-coding-system-used', nil);
defvar('locale-coding-system', nil);
export const defaultProcessCodingSystem = defvar('default-process-coding-system', nil);
export const inheritProcessCodingSystem = defvar('inherit-process-coding-system', nil, BOOLEAN);
export const selectSafeCodingSystemFunction = defvar('select-safe-coding-system-function', nil);
export const codingSystemRequireWarning = defvar('coding-system-require-warning', nil, BOOLEAN);
defvar('last-code-conversion-error', nil);

export const fileCodingSystemAlist = defvar('file-coding-system-alist', nil);
export const processCodingSystemAlist = defvar('process-coding-system-alist', nil);
export const networkCodingSystemAlist = defvar('network-coding-system-alist', nil);

export const inhibitEolConversion = defvar('inhibit-eol-conversion', nil, BOOLEAN);
export const inhibitIsoEscapeDetection = defvar('inhibit-iso-escape-detection', nil, BOOLEAN);
export const inhibitNullByteDetection = defvar('inhibit-null-byte-detection', nil, BOOLEAN);
export const latinExtraCodeTable = defvar('latin-extra-code-table', () => new LispVector(filledArray(256, nil)));
defvar('disable-ascii-optimization', nil, BOOLEAN);
defvar('charset-revision-table', nil);

export const enableCharacterTranslation = defvar('enable-character-translation', t);
export const standardTranslationTableForDecode = defvar('standard-translation-table-for-decode', nil);
export const standardTranslationTableForEncode = defvar('standard-translation-table-for-encode', nil);
export const translationTableForInput = defvar('translation-table-for-input', nil);

export const eolMnemonics = {
  unix: defvar('eol-mnemonic-unix', () => makeString(':')),
  dos: defvar('eol-mnemonic-dos', () => makeString('\\')),
  mac: defvar('eol-mnemonic-mac', () => makeString('/')),
  undecided: defvar('eol-mnemonic-undecided', () => makeString(':')),
};
