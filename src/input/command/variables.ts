/** The variables of the command loop and of keyboard macros. */
import { defvar } from '../../eval/defvar.ts';
import { list } from '../../object/list.ts';
import { intern } from '../../object/obarray.ts';
import { makeString } from '../../object/string.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';

export const thisCommand = defvar('this-command', nil);
export const realThisCommand = defvar('real-this-command', nil);
export const thisOriginalCommand = defvar('this-original-command', nil);
export const lastCommand = defvar('last-command', nil);
export const realLastCommand = defvar('real-last-command', nil);
export const lastRepeatableCommand = defvar('last-repeatable-command', nil);
export const currentMinibufferCommand = defvar('current-minibuffer-command', nil);
export const prefixArg = defvar('prefix-arg', nil);
export const currentPrefixArg = defvar('current-prefix-arg', nil);
export const lastPrefixArg = defvar('last-prefix-arg', nil);
export const commandHistory = defvar('command-history', nil);
export const markEvenIfInactive = defvar('mark-even-if-inactive', t);
export const inhibitMouseEventCheck = defvar('inhibit-mouse-event-check', nil, { type: 'boolean' });
export const mouseLeaveBufferHook = defvar('mouse-leave-buffer-hook', nil);
export const preCommandHook = defvar('pre-command-hook', nil);
export const postCommandHook = defvar('post-command-hook', nil);
defvar('post-select-region-hook', nil);
export const delayedWarningsList = defvar('delayed-warnings-list', nil);
export const disablePointAdjustment = defvar('disable-point-adjustment', nil);
export const globalDisablePointAdjustment = defvar('global-disable-point-adjustment', nil);
export const commandErrorFunction = defvar('command-error-function', intern('command-error-default-function'));
defvar('internal--top-level-message', () => makeString('Back to top level'));

export const executingKbdMacro = defvar('executing-kbd-macro', nil);
export const executingKbdMacroIndex = defvar('executing-kbd-macro-index', 0, { type: 'integer' });
export const definingKbdMacro = defvar('defining-kbd-macro', nil);
export const lastKbdMacro = defvar('last-kbd-macro', nil);
export const kbdMacroTerminationHook = defvar('kbd-macro-termination-hook', nil);

defvar('command-debug-status', nil);
defvar('select-active-regions', t);
defvar('saved-region-selection', nil);
defvar('selection-inhibit-update-commands', () => list(intern('handle-switch-frame'), intern('handle-select-window')));
