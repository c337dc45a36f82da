/** The variables that control loading. */
import { defvar } from '../../eval/defvar.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { nil } from '../../object/value.ts';

export const loadPath = defvar('load-path', nil);
defvar('source-directory', nil);
export const loadSuffixes = defvar('load-suffixes', () => list(makeString('.elc'), makeString('.el')));
export const loadFileRepSuffixes = defvar('load-file-rep-suffixes', () => list(makeString('')));
export const loadInProgress = defvar('load-in-progress', nil);
export const loadHistory = defvar('load-history', nil);
export const loadReadFunction = defvar('load-read-function', intern('read'));
export const loadSourceFileFunction = defvar('load-source-file-function', nil);
export const loadPreferNewer = defvar('load-prefer-newer', nil, { type: 'boolean' });
export const forceLoadMessages = defvar('force-load-messages', nil, { type: 'boolean' });
export const preloadedFileList = defvar('preloaded-file-list', nil);
export const userInitFile = defvar('user-init-file', nil);
export const lexicalBinding = defvar('lexical-binding', nil, { local: 'when-set' });
export const evalBufferList = defvar('eval-buffer-list', nil);
export const dynamicVariables = defvar('macroexp--dynvars', nil);
export const values = defvar('values', nil, { special: false });
export const bytecompVersionRegexp = defvar('bytecomp-version-regexp', () =>
  makeString('^;;;.\\(?:in Emacs version\\|bytecomp version FSF\\)'),
);

defvar('module-file-suffix', nil);
defvar('dynamic-library-suffixes', () => list(makeString('.so'), makeString('')));
defvar('load-convert-to-unibyte', nil);
defvar('load-dangerous-libraries', nil, { type: 'boolean' });
defvar('load-no-native', nil, { type: 'boolean' });
