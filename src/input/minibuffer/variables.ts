/** The variables of the minibuffer and of completion. */
import { defvar } from '../../eval/defvar.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';

const BOOLEAN = { type: 'boolean' } as const;

export const completionIgnoreCase = defvar('completion-ignore-case', nil, BOOLEAN);
export const completionRegexpList = defvar('completion-regexp-list', nil);
export const readBufferFunction = defvar('read-buffer-function', nil);
export const readBufferCompletionIgnoreCase = defvar('read-buffer-completion-ignore-case', nil, BOOLEAN);
export const minibufferSetupHook = defvar('minibuffer-setup-hook', nil);
export const minibufferExitHook = defvar('minibuffer-exit-hook', nil);
defvar('history-length', 100);
export const historyAddNewInput = defvar('history-add-new-input', t);
export const enableRecursiveMinibuffers = defvar('enable-recursive-minibuffers', nil, BOOLEAN);
export const minibufferCompletionTable = defvar('minibuffer-completion-table', nil);
export const minibufferCompletingFileName = defvar('minibuffer-completing-file-name', nil);
export const minibufferHelpForm = defvar('minibuffer-help-form', nil);
export const minibufferHistoryVariable = defvar('minibuffer-history-variable', 0);
export const minibufferHistoryPosition = defvar('minibuffer-history-position', nil);
export const minibufferAllowTextProperties = defvar('minibuffer-allow-text-properties', nil, BOOLEAN);
export const minibufferPromptProperties = defvar('minibuffer-prompt-properties', () => list(intern('read-only'), t));
export const readMinibufferRestoreWindows = defvar('read-minibuffer-restore-windows', t, BOOLEAN);
export const readHideChar = defvar('read-hide-char', nil);
export const useShortAnswers = defvar('use-short-answers', nil, BOOLEAN);
export const yesOrNoPrompt = defvar('yes-or-no-prompt', () => makeString('(yes or no) '));

defvar('read-expression-history', nil);
defvar('history-delete-duplicates', nil, BOOLEAN);
defvar('minibuffer-follows-selected-frame', t);
defvar('minibuffer-completion-predicate', nil);
defvar('minibuffer-completion-confirm', nil);
defvar('minibuffer-auto-raise', nil, BOOLEAN);
defvar('use-dialog-box', t, BOOLEAN);
defvar('use-file-dialog', t, BOOLEAN);
