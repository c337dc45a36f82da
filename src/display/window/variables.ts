/** The variables about windows. */
import { defvar } from '../../eval/defvar.ts';
import { cons } from '../../object/cons.ts';
import { list } from '../../object/list.ts';
import { LispFloat } from '../../object/number.ts';
import { intern } from '../../object/obarray.ts';
import { t } from '../../object/symbol.ts';
import { nil } from '../../object/value.ts';

const BOOLEAN = { type: 'boolean' } as const;
const INTEGER = { type: 'integer' } as const;

export const minibufferScrollWindow = defvar('minibuffer-scroll-window', nil);
export const otherWindowScrollBuffer = defvar('other-window-scroll-buffer', nil);
export const otherWindowScrollDefault = defvar('other-window-scroll-default', nil);
export const nextScreenContextLines = defvar('next-screen-context-lines', 2, INTEGER);
export const scrollPreserveScreenPosition = defvar('scroll-preserve-screen-position', nil);
export const scrollMargin = defvar('scroll-margin', 0, INTEGER);
export const maximumScrollMargin = defvar('maximum-scroll-margin', () => new LispFloat(0.25));
export const windowScrollFunctions = defvar('window-scroll-functions', nil);
export const windowPointInsertionType = defvar('window-point-insertion-type', nil);
export const windowConfigurationChangeHook = defvar('window-configuration-change-hook', nil);
export const windowRestoreKilledBufferWindows = defvar('window-restore-killed-buffer-windows', nil);
export const windowCombinationResize = defvar('window-combination-resize', nil);
export const windowCombinationLimit = defvar('window-combination-limit', intern('window-size'));
export const windowPersistentParameters = defvar('window-persistent-parameters', () =>
  list(cons(intern('clone-of'), t)),
);
defvar('temp-buffer-show-function', nil);
defvar('mode-line-in-non-selected-windows', t, BOOLEAN);
defvar('auto-window-vscroll', t, BOOLEAN);
defvar('window-buffer-change-functions', nil);
defvar('window-size-change-functions', nil);
defvar('window-selection-change-functions', nil);
defvar('window-state-change-functions', nil);
defvar('window-state-change-hook', nil);
defvar('recenter-redisplay', intern('tty'));
defvar('window-resize-pixelwise', nil, BOOLEAN);
defvar('fast-but-imprecise-scrolling', nil, BOOLEAN);
